package roadcast.training.internal.intervals;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Congestion;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.settings.Peak;
import roadcast.models.Predictions;
import roadcast.models.internal.lookback.Distribution;
import roadcast.training.IntervalScores;

/**
 * Calibrates quantiles that are wrong in known ways, on one half of some series, and checks the
 * other.
 */
class ConformalQuantilesTest {
  private static final int NODES = 12;
  private static final int STEPS = 4000;
  private static final int UNDERRATED = 5;
  private static final float[] NORMAL = {-1.645f, -0.6745f, 0, 0.6745f, 1.645f};
  private static final float[] SPEEDS = {60, 40, 20};
  private static final Timeline HOURLY =
      Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(1));
  private static final List<String> NAMES =
      IntStream.range(0, NODES).mapToObj(node -> "n" + node).toList();

  private final Readings readings = readings();
  private final DailyProfile profile = DailyProfile.of(readings);

  /** Free for 100 steps, then slowing for 50 and congested for 50. */
  private static int state(int step) {
    return Math.max(0, step % 200 / 50 - 1);
  }

  /** The noise is 0.4 in free traffic, and more in the others and at one node. */
  private static Readings readings() {
    SplittableRandom random = new SplittableRandom(1);
    float[][] values = new float[STEPS][NODES];
    for (int step = 0; step < STEPS; step++) {
      for (int node = 0; node < NODES; node++) {
        double noise = 0.4 * (1 + state(step)) * (node == UNDERRATED ? 2 : 1);
        values[step][node] = (float) random.nextGaussian(SPEEDS[state(step)], noise);
      }
    }
    return Readings.of(HOURLY, NAMES, values);
  }

  private Windows recent(int from, int to) {
    return Windows.cut(
        readings, IntStream.range(from, to).toArray(), Intervals.HISTORY, profile, 3);
  }

  /** The right medians, and the same spread everywhere. */
  private static Distribution forecasts(Windows recent, float spread) {
    List<Predictions> layers = new ArrayList<>();
    for (float score : NORMAL) {
      Predictions layer = new Predictions(NODES, recent.size(), 1);
      for (int node = 0; node < NODES; node++) {
        for (int window = 0; window < recent.size(); window++) {
          layer.set(node, window, 0, SPEEDS[state(recent.origin(window))] + spread * score);
        }
      }
      layers.add(layer);
    }
    return new Distribution(layers);
  }

  /** As a run would store and load them. */
  private Intervals calibrated(int end, float spread) {
    Windows recent = recent(10, end);
    Calibration calibration =
        new Calibration(readings, profile, 0, Optional.of(Congestion.FALLS), 1, recent.size());
    calibration.add(readings, recent, forecasts(recent, spread));
    return Intervals.of(calibration.finish().toState());
  }

  private IntervalScores scores(Intervals intervals, float spread) {
    Windows recent = recent(STEPS / 2, STEPS);
    CoverageSums sums = new CoverageSums(intervals, Peak.DEFAULTS, NAMES, intervals.index());
    sums.add(readings, recent, forecasts(recent, spread));
    return sums.scores().orElseThrow();
  }

  @Test
  void holdTheirLevelInEachStateAndAtAnUnderratedNode() {
    IntervalScores scores = scores(calibrated(STEPS / 2, 4), 4);

    IntervalScores.ByState states = requireNonNull(scores.byState());
    assertThat(List.of(states.free(), states.slowing(), states.congested()))
        .allSatisfy(state -> assertThat(state.coverage()).isCloseTo(90, within(2.0)));
    assertThat(states.congested().width()).isGreaterThan(2.5 * states.free().width());
    // Uncorrected, intervals of half the width that it needs would hold about 63%.
    assertThat(scores.byNode().get(UNDERRATED).coverage()).isGreaterThan(85);
  }

  @Test
  void quantilesThatCoincideStillGiveIntervals() {
    IntervalScores scores = scores(calibrated(STEPS / 2, 0), 0);

    assertThat(scores.all().coverage()).isCloseTo(90, within(2.0));
    assertThat(scores.all().width()).isLessThan(4);
  }

  @Test
  void everyLevelHoldsTheLowerOnesEvenWhereAGroupIsTooSmallForIt() {
    // 2,280 errors reach 99.9%, and no group's do.
    Intervals intervals = calibrated(200, 1);
    Windows recent = recent(200, 400);
    Distribution forecasts = forecasts(recent, 1);

    Intervals.Bounds inner = new Intervals.Bounds(forecasts.point(), forecasts.point());
    for (double level : new double[] {1, 50, 80, 90, 99, 99.6, 99.7, 99.8, 99.9}) {
      Intervals.Bounds outer = intervals.around(recent, forecasts, level);
      for (int window = 0; window < recent.size(); window++) {
        assertThat(outer.lower().get(0, window, 0)).isBetween(0f, inner.lower().get(0, window, 0));
        assertThat(outer.upper().get(0, window, 0))
            .isBetween(inner.upper().get(0, window, 0), 100f);
      }
      inner = outer;
    }
    assertThat(calibrated(11, 1).reaches(90)).isFalse();
  }

  @Test
  void aScoreIsTheNormalQuantileAtEachOfTheModelsAndHasAnInverse() {
    // Below the median, gaps of 1 and 3; above, of 2 and 2. The least reach is 8 above.
    float[] cell = {1, 3, 0, 2, 2, 8};

    assertThat(QuantileScale.score(cell, 0, 0, -4)).isCloseTo(-1.645f, within(1e-3f));
    assertThat(QuantileScale.score(cell, 0, 0, 2)).isCloseTo(0.6745f, within(1e-3f));
    assertThat(QuantileScale.score(cell, 0, 1, 8)).isCloseTo(1.645f, within(1e-3f));
    for (float error : new float[] {-30, -2, -0.5f, 0, 1, 5, 30}) {
      float score = QuantileScale.score(cell, 0, 1, error);
      assertThat(QuantileScale.error(cell, 0, 1, score)).isCloseTo(error, within(1e-4f));
    }
  }
}
