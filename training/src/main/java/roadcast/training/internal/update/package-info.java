/**
 * A new run that goes on from a stored one, on newer readings; start at {@code RunUpdater}. It may
 * call {@code pipeline}, and all that that may.
 */
@NullMarked
package roadcast.training.internal.update;

import org.jspecify.annotations.NullMarked;
