/** Define a neural model of your own, with no backward pass. Start at {@link NetworkModel}. */
@NullMarked
package roadcast.models.network;

import org.jspecify.annotations.NullMarked;
