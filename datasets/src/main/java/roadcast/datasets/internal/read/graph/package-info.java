/**
 * Makes the road graph. Start at {@code GraphFile} for a matrix, an edge list or a table of nodes
 * or links. Within read, it may call series, rows and source.
 */
@NullMarked
package roadcast.datasets.internal.read.graph;

import org.jspecify.annotations.NullMarked;
