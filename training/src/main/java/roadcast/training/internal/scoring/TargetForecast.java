package roadcast.training.internal.scoring;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.Windows;
import roadcast.models.Predictions;
import roadcast.models.internal.lookback.Distribution;
import roadcast.training.PointForecast;
import roadcast.training.internal.intervals.Intervals;

/** One target's forecasts from one origin. Steps count from 0. It keeps none of the readings. */
public final class TargetForecast {
  /** The levels whose bounds are kept, since a service can be asked for any number of them. */
  private static final int MOST_LEVELS = 16;

  private final List<String> nodes;
  private final Timeline future;
  private final Windows recent;
  private final Distribution forecasts;
  private final Predictions means;
  private final Intervals intervals;
  private final @Nullable LocalDateTime[] lastObserved;
  private final Map<Double, Intervals.Bounds> boundsByLevel = new ConcurrentHashMap<>();

  /** From a batch of the one origin that follows its readings. */
  public TargetForecast(ForecastBatch batch, Intervals intervals) {
    Readings readings = batch.readings();
    this.intervals = intervals;
    nodes = readings.nodes();
    future = readings.timeline().from(readings.steps());
    recent = batch.recent();
    forecasts = batch.forecasts();
    means = forecasts.mean();
    lastObserved = new LocalDateTime[nodes.size()];
    for (int node = 0; node < nodes.size(); node++) {
      int step = readings.steps() - 1;
      while (step >= 0 && Float.isNaN(readings.value(0, node, step))) {
        step--;
      }
      lastObserved[node] = step < 0 ? null : readings.timeline().time(step);
    }
  }

  public List<String> nodes() {
    return nodes;
  }

  /** Its step 0 is the origin. */
  public Timeline future() {
    return future;
  }

  public int horizon() {
    return means.horizon();
  }

  public boolean hasMean() {
    return forecasts.hasQuantiles();
  }

  public Predictions point(PointForecast which) {
    return which == PointForecast.MEAN ? means : forecasts.point();
  }

  /** Whether validation was long enough for a level in percent. */
  public boolean reaches(double level) {
    return intervals.reaches(level);
  }

  /** The intervals at a level in percent. */
  public Intervals.Bounds bounds(double level) {
    if (boundsByLevel.size() > MOST_LEVELS) {
      boundsByLevel.clear();
    }
    return boundsByLevel.computeIfAbsent(level, each -> intervals.around(recent, forecasts, each));
  }

  /** The time of a node's last reading; null if it had none. */
  public @Nullable LocalDateTime lastObserved(int node) {
    return lastObserved[node];
  }
}
