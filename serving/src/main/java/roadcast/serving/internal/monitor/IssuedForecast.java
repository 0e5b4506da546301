package roadcast.serving.internal.monitor;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.models.Predictions;
import roadcast.serving.internal.feed.ReadingHistory;
import roadcast.training.PointForecast;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.intervals.TrafficState;
import roadcast.training.internal.scoring.TargetForecast;

/**
 * What is kept of a forecast until its readings have come. A null is a level that validation was
 * too short for.
 *
 * @param origin the step of its first value
 * @param usual the intervals whose coverage is measured
 * @param wide those outside which a reading is a surprise
 * @param odds those of congestion, at the nodes that are {@code free} before the origin
 */
record IssuedForecast(
    long origin,
    Predictions point,
    Intervals.@Nullable Bounds usual,
    Intervals.@Nullable Bounds wide,
    @Nullable Predictions odds,
    BitSet free) {
  static final double USUAL = 90;
  static final double WIDE = 99;

  static IssuedForecast of(
      long origin, TargetForecast forecast, RunNorms norms, ReadingHistory history) {
    TravelTimeIndex index = norms.index();
    BitSet free = new BitSet();
    for (int node = 0; index != null && node < norms.nodes().size(); node++) {
      free.set(node, index.index(node, history.value(node, origin - 1)) < TrafficState.SLOWS);
    }
    boolean calibrated = forecast.reaches(USUAL);
    return new IssuedForecast(
        origin,
        forecast.point(PointForecast.MEDIAN),
        calibrated ? forecast.bounds(USUAL) : null,
        forecast.reaches(WIDE) ? forecast.bounds(WIDE) : null,
        index == null || !calibrated ? null : CongestionOdds.of(forecast, index),
        free);
  }

  boolean covers(long step) {
    return step >= origin && step < origin + point.horizon();
  }

  /** One of its layers at a node, and at a step of the history. */
  float at(Predictions layer, int node, long step) {
    return layer.get(node, 0, (int) (step - origin));
  }
}
