package roadcast.models.internal.neural.kernels.cpu;

import roadcast.models.AdamStep;

/**
 * Element-wise loops over heap arrays.
 *
 * <p>The JIT vectorises a loop only if its body is short and every array has the same index. That
 * is why values are copied from native memory to the start of an array, and why these stay
 * separate.
 */
final class VectorLoops {
  private VectorLoops() {}

  /** Within 3e-7, by a minimax rational fit on [-16, 16]; {@link Math#exp} is ten times slower. */
  static void sigmoid(float[] x, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = Math.max(-16f, Math.min(16f, x[i]));
    }
    for (int i = 0; i < n; i++) {
      float u = x[i] * x[i];
      float p = 0.24999984f + u * (8.071031e-3f + u * (4.5919325e-5f + u * 4.4180947e-8f));
      float q = 1 + u * (0.11561687f + u * (1.4852415e-3f + u * (3.70359e-6f + u * 9.468254e-10f)));
      x[i] = 0.5f + x[i] * p / q;
    }
  }

  /** As 2 sigmoid(2 x) - 1, by the same fit; leaving out its 1/2 keeps small values accurate. */
  static void tanh(float[] x, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = Math.max(-8f, Math.min(8f, x[i]));
    }
    for (int i = 0; i < n; i++) {
      float u = x[i] * x[i];
      float p = 0.99999934f + u * (0.1291365f + u * (2.9388368e-3f + u * 1.1310322e-5f));
      float q = 1 + u * (0.4624675f + u * (2.3763863e-2f + u * (2.3702976e-4f + u * 2.423873e-7f)));
      x[i] = x[i] * p / q;
    }
  }

  /**
   * For x of 0 or less, within 3e-6 of the value: the Taylor series at x / 32, squared five times.
   * Below -24 it stays at 4e-11.
   */
  static void exp(float[] x, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = Math.max(-24f, x[i]) * (1 / 32f);
    }
    for (int i = 0; i < n; i++) {
      float t = x[i];
      float high = 1 / 24f + t * (1 / 120f + t * (1 / 720f + t * (1 / 5040f)));
      x[i] = 1 + t * (1 + t * (0.5f + t * (1 / 6f + t * high)));
    }
    for (int i = 0; i < n; i++) {
      float second = x[i] * x[i];
      float fourth = second * second;
      float eighth = fourth * fourth;
      float sixteenth = eighth * eighth;
      x[i] = sixteenth * sixteenth;
    }
  }

  /** x = factor * x + shift. */
  static void scale(float[] x, float factor, float shift, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = factor * x[i] + shift;
    }
  }

  static void inverseRoot(float[] x, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = 1 / (float) Math.sqrt(x[i]);
    }
  }

  /** Takes a gradient back through a sigmoid whose output was y. */
  static void sigmoidBackward(float[] gradient, float[] y, int n) {
    for (int i = 0; i < n; i++) {
      gradient[i] *= y[i] * (1 - y[i]);
    }
  }

  /** Takes a gradient back through a tanh whose output was y. */
  static void tanhBackward(float[] gradient, float[] y, int n) {
    for (int i = 0; i < n; i++) {
      gradient[i] *= 1 - y[i] * y[i];
    }
  }

  static void relu(float[] x, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = Math.max(x[i], 0f);
    }
  }

  /** Zeroes the gradient where y, which is never negative, is 0. A branch would not vectorise. */
  static void reluBackward(float[] gradient, float[] y, int n) {
    for (int i = 0; i < n; i++) {
      gradient[i] *= Math.min(y[i] * 1e38f, 1f);
    }
  }

  /** a += b. */
  static void add(float[] a, float[] b, int n) {
    for (int i = 0; i < n; i++) {
      a[i] += b[i];
    }
  }

  /** a -= b. */
  static void subtract(float[] a, float[] b, int n) {
    for (int i = 0; i < n; i++) {
      a[i] -= b[i];
    }
  }

  /** a *= b. */
  static void multiply(float[] a, float[] b, int n) {
    for (int i = 0; i < n; i++) {
      a[i] *= b[i];
    }
  }

  /** a *= b - c. */
  static void multiplyByDifference(float[] a, float[] b, float[] c, int n) {
    for (int i = 0; i < n; i++) {
      a[i] *= b[i] - c[i];
    }
  }

  /** a += b * c. */
  static void addProduct(float[] a, float[] b, float[] c, int n) {
    for (int i = 0; i < n; i++) {
      a[i] += b[i] * c[i];
    }
  }

  /** a = a * b + c. */
  static void scaleAndShift(float[] a, float[] b, float[] c, int n) {
    for (int i = 0; i < n; i++) {
      a[i] = a[i] * b[i] + c[i];
    }
  }

  /** a = (a - b) * c. */
  static void centreAndScale(float[] a, float[] b, float[] c, int n) {
    for (int i = 0; i < n; i++) {
      a[i] = (a[i] - b[i]) * c[i];
    }
  }

  /** a = (a + b) * c. */
  static void addAndScale(float[] a, float[] b, float[] c, int n) {
    for (int i = 0; i < n; i++) {
      a[i] = (a[i] + b[i]) * c[i];
    }
  }

  /** The equations of {@link AdamStep}. */
  static void adam(AdamStep step, float[] p, float[] g, float[] m, float[] v, int n) {
    blend(g, (float) step.gradientScale(), p, (float) step.penalty(), n);
    blend(m, (float) step.beta1(), g, (float) (1 - step.beta1()), n);
    multiply(g, g, n);
    blend(v, (float) step.beta2(), g, (float) (1 - step.beta2()), n);
    float epsilon = (float) step.epsilon();
    for (int i = 0; i < n; i++) {
      g[i] = m[i] / ((float) Math.sqrt(v[i]) + epsilon);
    }
    blend(p, (float) step.shrink(), g, (float) -step.rate(), n);
  }

  /** a = u * a + v * b. */
  private static void blend(float[] a, float u, float[] b, float v, int n) {
    for (int i = 0; i < n; i++) {
      a[i] = u * a[i] + v * b[i];
    }
  }

  /** Repeats the first {@code period} values until there are n. */
  static void repeat(float[] x, int period, int n) {
    for (int filled = period; filled < n; filled *= 2) {
      System.arraycopy(x, 0, x, filled, Math.min(filled, n - filled));
    }
  }

  /** Sums the rows of x [rows][columns] into its first, by halving. */
  static void fold(float[] x, int rows, int columns, float[] spare) {
    for (int left = rows; left > 1; left -= left / 2) {
      int moved = left / 2 * columns;
      System.arraycopy(x, left * columns - moved, spare, 0, moved);
      add(x, spare, moved);
    }
  }
}
