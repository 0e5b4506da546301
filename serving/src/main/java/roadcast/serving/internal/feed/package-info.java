/**
 * Readings as they arrive, and the history that they make. Start at {@code ReadingHistory}. It
 * calls no other package of this module.
 */
@NullMarked
package roadcast.serving.internal.feed;

import org.jspecify.annotations.NullMarked;
