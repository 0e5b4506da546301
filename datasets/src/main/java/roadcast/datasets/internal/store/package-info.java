/**
 * A dataset as one Arrow IPC file with a row per node.
 *
 * <p>It uses Arrow's format classes alone. Arrow's vectors would copy the readings into an
 * allocator that needs JVM flags.
 */
@NullMarked
package roadcast.datasets.internal.store;

import org.jspecify.annotations.NullMarked;
