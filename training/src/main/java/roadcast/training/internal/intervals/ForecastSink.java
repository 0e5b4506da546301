package roadcast.training.internal.intervals;

import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.models.internal.lookback.Distribution;

/** Takes one target's forecasts, batch by batch. */
public interface ForecastSink {
  /**
   * Adds forecasts from consecutive origins, whose targets are among the readings.
   *
   * @param recent the {@link Intervals#HISTORY} steps before each origin
   */
  void add(Readings readings, Windows recent, Distribution forecasts);
}
