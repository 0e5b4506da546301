package roadcast.models.internal.statistical.median;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A regression's coefficients for each node and step. Far ahead, where neighbouring steps hardly
 * differ, only some steps are fitted, and those between are interpolated.
 */
final class StepCoefficients {
  private static final int EVERY_STEP_UP_TO = 24;

  /** After those, each fitted step lies this many times as far ahead as the one before. */
  private static final double GROWTH = 1.25;

  private final int[] fitted;
  private final int count;

  /** [node][fitted step][regressor]. */
  private final float[] values;

  StepCoefficients(int horizon, int count, float[] values) {
    this.fitted = fittedSteps(horizon);
    this.count = count;
    this.values = values;
  }

  /** From 0, and up to the horizon's last. */
  static int[] fittedSteps(int horizon) {
    IntStream before =
        IntStream.iterate(
            0,
            step -> step < horizon - 1,
            step -> step < EVERY_STEP_UP_TO ? step + 1 : (int) (step * GROWTH));
    return IntStream.concat(before, IntStream.of(horizon - 1)).toArray();
  }

  float[] at(int node, int step) {
    int found = Arrays.binarySearch(fitted, step);
    int next = found >= 0 ? found : -found - 1;
    int start = (node * fitted.length + next) * count;
    float[] coefficients = Arrays.copyOfRange(values, start, start + count);
    if (found < 0) {
      float back = (float) (fitted[next] - step) / (fitted[next] - fitted[next - 1]);
      for (int i = 0; i < count; i++) {
        coefficients[i] += back * (values[start - count + i] - coefficients[i]);
      }
    }
    return coefficients;
  }

  /** Not a copy. */
  float[] values() {
    return values;
  }
}
