/**
 * Prediction intervals: {@code Calibration} makes them from validation errors, as an {@code
 * ErrorModel} or as {@code ConformalQuantiles}, and {@code CoverageSums} scores them. It calls no
 * other package of training.
 */
@NullMarked
package roadcast.training.internal.intervals;

import org.jspecify.annotations.NullMarked;
