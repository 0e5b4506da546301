/** A dataset with its settings, split and scaling, and the small tools that all modules share. */
@NullMarked
package roadcast.datasets.internal;

import org.jspecify.annotations.NullMarked;
