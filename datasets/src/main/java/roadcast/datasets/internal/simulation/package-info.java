/**
 * Synthetic road networks and their traffic, from a seed. Start at {@code Simulator}. It may call
 * settings and support.
 */
@NullMarked
package roadcast.datasets.internal.simulation;

import org.jspecify.annotations.NullMarked;
