package roadcast.training;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Congestion;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.store.ArrowStore;

/** Intervals through the public API, on series whose noise is known. */
class IntervalsTest {
  private static final Timeline HOURLY =
      Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(1));
  private static final List<String> NODES = List.of("calm", "rough", "jams");

  @TempDir static Path folder;
  private static Readings readings;
  private static Run run;

  /** Node 1 is five times as noisy as node 0. Node 2 jams for hours on end, and is rough then. */
  private static Readings series(int steps) {
    SplittableRandom random = new SplittableRandom(3);
    float[][] values = new float[steps][];
    boolean jammed = false;
    for (int step = 0; step < steps; step++) {
      jammed ^= random.nextDouble() < (jammed ? 0.02 : 0.005);
      values[step] =
          new float[] {
            (float) random.nextGaussian(60, 1),
            (float) random.nextGaussian(60, 5),
            (float) (jammed ? random.nextGaussian(25, 6) : random.nextGaussian(60, 1))
          };
    }
    return Readings.of(HOURLY, NODES, values);
  }

  private static Run train(Readings data, String name, String... overrides) {
    Path file = folder.resolve(name + ".arrow");
    ArrowStore.write(new Dataset(data, null, List.of(), Quantity.SPEED, false), file);
    return Experiment.of("model.type=last-value", "horizon=2", "window=2")
        .with(overrides)
        .values(file)
        .train(folder.resolve(name));
  }

  @BeforeAll
  static void trainOnce() {
    readings = series(20_000);
    run = train(readings, "run");
  }

  @ParameterizedTest
  @ValueSource(doubles = {50, 90, 99})
  void coverTheirLevelOnTest(double level) {
    int covered = 0;
    int inPeak = 0;
    int targets = 0;
    int peakTargets = 0;
    double widths = 0;
    try (TrainedModel model = TrainedModel.load(run.folder())) {
      for (int origin = 16_000; origin < 19_999; origin++) {
        Forecast forecast = model.forecast(readings.slice(origin - 6, origin));
        for (int node = 0; node < 3; node++) {
          for (int step = 1; step <= 2; step++) {
            Forecast.Interval interval = forecast.interval(NODES.get(node), step, level);
            float actual = readings.value(0, node, origin + step - 1);
            int hit = actual >= interval.lower() && actual <= interval.upper() ? 1 : 0;
            int hour = forecast.time(step).getHour();
            boolean peak =
                Timeline.Days.WEEKDAYS.include(forecast.time(step))
                    && Set.of(7, 8, 9, 16, 17, 18).contains(hour);
            covered += hit;
            inPeak += peak ? hit : 0;
            targets++;
            peakTargets += peak ? 1 : 0;
            widths += interval.upper() - interval.lower();
          }
        }
      }
    }
    assertThat(100.0 * covered / targets)
        .isCloseTo(level, within(0.03 * Math.sqrt(level * (100 - level)) + 0.5));
    if (level == 90) {
      IntervalScores scores = run.intervals().orElseThrow();
      assertThat(scores.all().count()).isEqualTo(targets);
      assertThat(scores.all().coverage()).isCloseTo(100.0 * covered / targets, within(1e-9));
      assertThat(scores.all().width()).isCloseTo(widths / targets, within(1e-4));
      assertThat(scores.peak().count()).isEqualTo(peakTargets);
      assertThat(scores.peak().coverage()).isCloseTo(100.0 * inPeak / peakTargets, within(1e-9));
      assertThat(run.evaluation().score().intervals()).contains(scores);
    }
  }

  @Test
  void widenWithANodesNoiseAndInCongestion() {
    double[] widths = new double[4];
    int[] counts = new int[4];
    try (TrainedModel model = TrainedModel.load(run.folder())) {
      for (int origin = 16_000; origin < 20_000; origin += 5) {
        Forecast forecast = model.forecast(readings.slice(origin - 6, origin));
        for (int node = 0; node < 3; node++) {
          int kind = node == 2 && readings.value(0, 2, origin - 1) < 45 ? 3 : node;
          Forecast.Interval interval = forecast.interval(NODES.get(node), 1, 90);
          assertThat(forecast.at(NODES.get(node), 1)).isBetween(interval.lower(), interval.upper());
          assertThat(interval.lower()).isNotNegative();
          widths[kind] += interval.upper() - interval.lower();
          counts[kind]++;
        }
      }
    }
    assertThat(widths[1] / counts[1]).isGreaterThan(2.5 * widths[0] / counts[0]);
    assertThat(widths[3] / counts[3]).isGreaterThan(2.5 * widths[2] / counts[2]);
  }

  @Test
  void areScoredByNodeAndByTheStateAtTheOrigin() {
    TravelTimeIndex index = TravelTimeIndex.of(readings.slice(0, 12_000), Congestion.FALLS);
    long[] counts = new long[4];
    for (int origin = 16_000; origin < 19_999; origin++) {
      for (int node = 0; node < 3; node++) {
        float ratio = index.index(node, readings.value(0, node, origin - 1));
        for (int step = 0; step < 2; step++) {
          counts[ratio < 1.3f ? 0 : ratio < 1.7f ? 1 : 2]++;
          counts[3] +=
              ratio < 1.3f && index.isCongested(node, readings.value(0, node, origin + step))
                  ? 1
                  : 0;
        }
      }
    }

    IntervalScores scores = run.intervals().orElseThrow();
    IntervalScores.ByState states = requireNonNull(scores.byState());
    assertThat(
            Stream.of(states.free(), states.slowing(), states.congested(), states.onset())
                .mapToLong(IntervalScores.Coverage::count)
                .toArray())
        .containsExactly(counts);
    // Nothing announces a jam.
    assertThat(states.onset().coverage()).isZero();
    assertThat(scores.byNode()).map(IntervalScores.AtNode::node).isEqualTo(NODES);
    assertThat(
            scores.byNode().stream()
                .mapToDouble(IntervalScores.AtNode::coverage)
                .average()
                .orElseThrow())
        .isCloseTo(scores.all().coverage(), within(1e-9));
    assertThat(scores.byNode())
        .contains(scores.worstNode())
        .allMatch(node -> node.coverage() >= requireNonNull(scores.worstNode()).coverage());
    assertThat(train(series(300), "flow", "data.quantity=flow").intervals().orElseThrow().byState())
        .isNull();
  }

  @Test
  void neverSeeTheTestPart() throws IOException {
    Readings altered =
        new Town(new Dataset(readings, null, List.of(), Quantity.SPEED, false))
            .with((node, step, value) -> step >= 16_000 ? 2 * value : value)
            .readings();
    Run other = train(altered, "altered");
    assertThat(other.intervals()).isNotEqualTo(run.intervals());
    assertThat(
            Files.mismatch(
                other.folder().resolve("fit-1/intervals.bin"),
                run.folder().resolve("fit-1/intervals.bin")))
        .isEqualTo(-1);
  }

  @Test
  void refuseALevelThatValidationCannotSupport() {
    Run tiny = train(series(30), "tiny");
    assertThat(tiny.intervals()).isEmpty();
    try (TrainedModel model = TrainedModel.load(tiny.folder())) {
      Forecast forecast = model.forecast(series(30));
      assertThatThrownBy(() -> forecast.interval("calm", 1, 90))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("too few targets");
      for (double level : new double[] {0.9, 100, Double.NaN}) {
        assertThatThrownBy(() -> forecast.interval("calm", 1, level))
            .hasMessageContaining("out of range");
      }
    }
  }

  @Test
  void areFiniteForConstantAndSilentNodes() {
    float[][] values = new float[400][];
    Arrays.setAll(values, step -> new float[] {50, Float.NaN, 0});
    Readings flat = Readings.of(HOURLY, NODES, values);
    Run constant = train(flat, "flat");
    assertThat(constant.intervals().orElseThrow().all().coverage()).isEqualTo(100);
    try (TrainedModel model = TrainedModel.load(constant.folder())) {
      assertThat(model.forecast(flat).interval("calm", 2, 90))
          .isEqualTo(new Forecast.Interval(50, 50));
      assertThat(model.forecast(flat).interval("rough", 2, 90).upper()).isFinite();
    }
  }

  @Test
  void thePeakIsASetting() {
    Run night =
        train(readings.slice(0, 24 * 35), "night", "peak={hours: [22:00-02:00], days: all}");
    // A week of test. Its first hour is never a second step, and its last never a first.
    assertThat(night.intervals().orElseThrow().peak().count()).isEqualTo(3 * (2 * 7 * 4 - 2));
    assertThatThrownBy(() -> train(readings, "bad", "peak.hours=[7-10]"))
        .hasMessageStartingWith("peak.hours: '7-10'");
  }
}
