package roadcast.benchmarks.internal.breakdown;

import java.util.List;
import java.util.Map;

/**
 * A model's forecasts at a {@link ForecastSample}.
 *
 * @param detailed for each of its nodes: forecasts, and any lower and upper bounds, as
 *     [which][step][origin]
 * @param overview for each of its overview's nodes: the forecasts at one step, by origin
 */
public record Traces(List<PackedSeries> detailed, Map<Integer, PackedSeries> overview) {}
