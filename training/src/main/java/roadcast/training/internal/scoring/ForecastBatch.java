package roadcast.training.internal.scoring;

import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.models.Predictions;
import roadcast.models.internal.lookback.Distribution;
import roadcast.training.PointForecast;

/**
 * One target's forecasts from some origins, with what its intervals and scores go by.
 *
 * @param readings with that target as their first feature
 * @param recent the few steps before each origin
 */
public record ForecastBatch(Readings readings, Windows recent, Distribution forecasts) {
  public Predictions point(PointForecast which) {
    return which == PointForecast.MEAN ? forecasts.mean() : forecasts.point();
  }
}
