/**
 * The search for each node's best correlated nodes, which serves learned graphs and networks'
 * inputs. Start at {@link CorrelationGraph}. It calls {@code linalg}.
 */
@NullMarked
package roadcast.models.internal.correlation;

import org.jspecify.annotations.NullMarked;
