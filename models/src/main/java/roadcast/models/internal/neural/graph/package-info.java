/**
 * A network as a graph of named operators, and the builder behind a definition. Start at {@link
 * LayerGraph}. It calls {@code layers}.
 */
@NullMarked
package roadcast.models.internal.neural.graph;

import org.jspecify.annotations.NullMarked;
