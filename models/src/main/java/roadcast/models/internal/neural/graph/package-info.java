/** Puts hand-written layers into a Deeplearning4j {@code ComputationGraph}. */
@NullMarked
package roadcast.models.internal.neural.graph;

import org.jspecify.annotations.NullMarked;
