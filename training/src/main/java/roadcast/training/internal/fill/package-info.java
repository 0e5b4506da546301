/**
 * Readings with their gaps estimated, as a table; start at {@code FillWriter}. It may call {@code
 * update}, and all that that may.
 */
@NullMarked
package roadcast.training.internal.fill;

import org.jspecify.annotations.NullMarked;
