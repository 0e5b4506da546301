/** A dataset as a whole, with its settings, split and scaling. Not public API. */
@NullMarked
package roadcast.datasets.internal;

import org.jspecify.annotations.NullMarked;
