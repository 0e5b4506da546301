package roadcast.models.internal.linalg;

import java.util.Arrays;
import org.hipparchus.util.MathArrays;

/**
 * Arithmetic on vectors that are too short for a call of BLAS, in loops that the JIT vectorises.
 * The order of each sum is part of the result, which is the same on every CPU.
 */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] x, double[] y) {
    return dot(x, 0, y, 0, x.length);
  }

  /** The dot product of the {@code n} values from x[a] on with those from y[b] on. */
  public static double dot(double[] x, int a, double[] y, int b, int n) {
    // Independent sums, because the JIT may not reorder the additions of a single one.
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 3 < n; i += 4) {
      even += x[a + i] * y[b + i] + x[a + i + 2] * y[b + i + 2];
      odd += x[a + i + 1] * y[b + i + 1] + x[a + i + 3] * y[b + i + 3];
    }
    for (; i < n; i++) {
      even += x[a + i] * y[b + i];
    }
    return even + odd;
  }

  public static float dot(float[] x, float[] y) {
    float even = 0;
    float odd = 0;
    int i = 0;
    for (; i + 3 < x.length; i += 4) {
      even += x[i] * y[i] + x[i + 2] * y[i + 2];
      odd += x[i + 1] * y[i + 1] + x[i + 3] * y[i + 3];
    }
    for (; i < x.length; i++) {
      even += x[i] * y[i];
    }
    return even + odd;
  }

  /** The mean of the values that are not NaN; NaN if there are none. */
  public static double nanMean(float[] values) {
    double sum = 0;
    int count = 0;
    for (float value : values) {
      if (!Float.isNaN(value)) {
        sum += value;
        count++;
      }
    }
    return sum / count;
  }

  /** sum += factor x. */
  public static void addScaled(double[] sum, double factor, double[] x) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * x[i];
    }
  }

  /** sum += a x, on the first {@code n} values. */
  static void addScaled(float[] sum, float a, float[] x, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += a * x[i];
    }
  }

  /** sum += a x + b y + c z, on the first {@code n} values. */
  static void addScaled(
      float[] sum, float a, float[] x, float b, float[] y, float c, float[] z, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += a * x[i] + b * y[i] + c * z[i];
    }
  }

  /** Sets {@code sum} to constant + the sum over i of weights[offset + i] rows[i]. */
  public static void combine(
      float constant, float[] weights, int offset, float[][] rows, float[] sum) {
    Arrays.fill(sum, constant);
    int i = 0;
    for (; i + 4 <= rows.length; i += 4) {
      float a = weights[offset + i];
      float b = weights[offset + i + 1];
      float c = weights[offset + i + 2];
      float d = weights[offset + i + 3];
      if (a != 0 || b != 0 || c != 0 || d != 0) {
        addFour(a, rows[i], b, rows[i + 1], c, rows[i + 2], d, rows[i + 3], sum);
      }
    }
    for (; i < rows.length; i++) {
      if (weights[offset + i] != 0) {
        addScaled(sum, weights[offset + i], rows[i], sum.length);
      }
    }
  }

  private static void addFour(
      float a, float[] w, float b, float[] x, float c, float[] y, float d, float[] z, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += (a * w[i] + b * x[i]) + (c * y[i] + d * z[i]);
    }
  }

  /** Scales to a length of 1. A zero vector stays as it is. */
  public static void normalize(double[] x) {
    double length = Math.sqrt(dot(x, x));
    if (length > 0) {
      MathArrays.scaleInPlace(1 / length, x);
    }
  }
}
