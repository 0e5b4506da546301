/**
 * Forecasts that another tool has made, read and checked against a benchmark's origins. Start at
 * {@link roadcast.benchmarks.internal.outside.OutsideForecasts}. It calls the readers of {@code
 * datasets}, and {@code breakdown}.
 */
@NullMarked
package roadcast.benchmarks.internal.outside;

import org.jspecify.annotations.NullMarked;
