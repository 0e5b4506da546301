/** What several stages of a run share. Not public API. */
@NullMarked
package roadcast.training.internal;

import org.jspecify.annotations.NullMarked;
