/**
 * The folder of {@code --state}: a snapshot, and a journal of the requests since. Start at {@code
 * StateFolder}. It stores the types of {@code feed}.
 */
@NullMarked
package roadcast.serving.internal.state;

import org.jspecify.annotations.NullMarked;
