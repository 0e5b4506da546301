package roadcast.models.internal.correlation;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.SlotMeans;
import roadcast.datasets.internal.support.Seeds;

/**
 * What is correlated: a vector for each node, derived from its target, of length 1 or all 0. A gap
 * is 0. The vectors are made on demand.
 */
final class NodeSignals {
  /** Nodes squared times steps. Beyond it, a fixed random sample of the steps is used. */
  private static final long WORK = 20_000_000_000L;

  private static final int FEWEST_STEPS = 2_048;

  /** A profile of fewer days would swallow most of the departures. */
  private static final int DAYS_FOR_PROFILE = 3;

  private final Readings training;
  private final Function<float[], IntToDoubleFunction> derive;
  private final int[] steps;

  private NodeSignals(Readings training, Function<float[], IntToDoubleFunction> derive) {
    this.training = training;
    this.derive = derive;
    int nodes = training.nodes().size();
    steps =
        Arrays.stream(Seeds.permutation(training.steps(), new SplittableRandom(0)))
            .limit(Math.max(FEWEST_STEPS, WORK / nodes / nodes))
            .sorted()
            .toArray();
  }

  /** The departures from the daily profile. */
  static NodeSignals departures(Readings training) {
    Timeline timeline = training.timeline();
    int slots =
        training.steps() >= DAYS_FOR_PROFILE * timeline.slotsPerDay() ? timeline.slotsPerDay() : 1;
    int[] slotOf =
        IntStream.range(0, training.steps()).map(step -> timeline.slot(step) % slots).toArray();
    return new NodeSignals(
        training,
        series -> {
          SlotMeans profile = new SlotMeans(slots);
          profile.add(series, slotOf);
          return step -> series[step] - (double) profile.mean(slotOf[step], 0);
        });
  }

  /** The changes from step to step, {@code lag} steps earlier. */
  static NodeSignals changes(Readings training, int lag) {
    return new NodeSignals(
        training, series -> step -> step > lag ? series[step - lag] - series[step - lag - 1] : 0);
  }

  static NodeSignals values(Readings training) {
    return new NodeSignals(training, series -> step -> series[step]);
  }

  int nodes() {
    return training.nodes().size();
  }

  /** The number of values in a vector. */
  int steps() {
    return steps.length;
  }

  float[] of(int node) {
    IntToDoubleFunction derived = derive.apply(training.series(0, node));
    double[] values = new double[steps.length];
    double squares = 0;
    for (int i = 0; i < steps.length; i++) {
      double value = derived.applyAsDouble(steps[i]);
      values[i] = Double.isNaN(value) ? 0 : value;
      squares += values[i] * values[i];
    }
    double scale = squares > 0 ? 1 / Math.sqrt(squares) : 0;
    float[] vector = new float[steps.length];
    for (int i = 0; i < steps.length; i++) {
      vector[i] = (float) (values[i] * scale);
    }
    return vector;
  }
}
