package roadcast.models.internal.correlation;

import java.util.function.IntFunction;
import roadcast.models.internal.linalg.Vectors;

/**
 * The signals of consecutive nodes, scaled and rounded to small whole numbers.
 *
 * <p>A float holds whole numbers up to 2^24 exactly. So it can carry two nodes' values, as low +
 * BASE * high, and one product with a third node's yields both dot products. That halves the work,
 * and no sum depends on its order, the CPU or the BLAS.
 *
 * @param values vectors end to end. If paired, vector i holds node i and node i + {@link #pairs}
 * @param units for each node, what 1 stands for in its signal
 */
@SuppressWarnings("ArrayRecordComponent")
record RoundedBand(int first, float[] values, float[] units) {
  /** The largest squared length of a rounded signal, and so the largest dot product of two. */
  private static final int SQUARES = 2_880;

  /** Over twice SQUARES, while SQUARES * (BASE + 1) is under 2^24. */
  static final float BASE = 5_800;

  static RoundedBand single(int first, int size, IntFunction<float[]> signals) {
    return of(first, size, size, signals);
  }

  static RoundedBand paired(int first, int size, IntFunction<float[]> signals) {
    return of(first, size, (size + 1) / 2, signals);
  }

  int size() {
    return units.length;
  }

  int pairs() {
    return (size() + 1) / 2;
  }

  private static RoundedBand of(int first, int size, int vectors, IntFunction<float[]> signals) {
    float[] values = {};
    float[] units = new float[size];
    for (int node = 0; node < size; node++) {
      float[] signal = signals.apply(first + node);
      if (node == 0) {
        values = new float[vectors * signal.length];
      }
      float[] rounded = round(signal);
      float along = Vectors.dot(rounded, signal);
      // The rounding's error is then at right angles to the signal, and biases no estimate.
      units[node] = along > 0 ? 1 / along : 0;
      float place = node < vectors ? 1 : BASE;
      int start = node % vectors * signal.length;
      for (int step = 0; step < signal.length; step++) {
        values[start + step] += place * rounded[step];
      }
    }
    return new RoundedBand(first, values, units);
  }

  private static float[] round(float[] signal) {
    float[] rounded = new float[signal.length];
    // Rounding adds about a twelfth to each square.
    double scale = Math.sqrt(Math.max(SQUARES / 2.0, SQUARES - signal.length / 12.0));
    do {
      scale *= 0.99;
      for (int step = 0; step < signal.length; step++) {
        rounded[step] = (float) Math.rint(scale * signal[step]);
      }
    } while (Vectors.dot(rounded, rounded) > SQUARES);
    return rounded;
  }
}
