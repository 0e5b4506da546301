package roadcast.models.internal.statistical.linear;

import java.util.Arrays;

/** What stands for several readings, with the loss that it minimises. */
public enum Centre {
  MEAN,
  MEDIAN;

  /** That of the first {@code count} values, which it may reorder; NaN if there are none. */
  public float of(float[] values, int count) {
    if (count == 0) {
      return Float.NaN;
    }
    if (this == MEDIAN) {
      Arrays.sort(values, 0, count);
      return (values[(count - 1) / 2] + values[count / 2]) / 2;
    }
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += values[i];
    }
    return (float) (sum / count);
  }

  /** That of all the values but one, given them as {@link #of} left them, and its result. */
  float without(float one, float[] values, int count, float all) {
    if (count < 2) {
      return Float.NaN;
    }
    if (this == MEAN) {
      return all + (all - one) / (count - 1);
    }
    int lower = (count - 2) / 2;
    int upper = (count - 1) / 2;
    return (values[values[lower] < one ? lower : lower + 1]
            + values[values[upper] < one ? upper : upper + 1])
        / 2;
  }

  double loss(double error) {
    return this == MEAN ? error * error : Math.abs(error);
  }
}
