/**
 * What MLflow is told of a finished benchmark as a whole. Its single runs are followed by
 * training's {@code FitTracker}. It may call breakdown, comparison and report.
 */
@NullMarked
package roadcast.benchmarks.internal.tracking;

import org.jspecify.annotations.NullMarked;
