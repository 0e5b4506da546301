/** Synthetic road networks and their traffic, from a seed. docs/data.md gives the method. */
@NullMarked
package roadcast.datasets.internal.simulation;

import org.jspecify.annotations.NullMarked;
