package roadcast.models.internal.correlation;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A fixed random rotation, of sign flips and Hadamard transforms. It keeps all correlations, and
 * makes any signal's values nearly normal, however spiky they were.
 */
final class SignalRotation {
  /** One round would turn a lone spike into values of one size. */
  private static final int ROUNDS = 2;

  private static final int FEWEST_AXES = 64;

  private final float[][] signs;

  SignalRotation(int steps) {
    signs = new float[ROUNDS][Math.max(FEWEST_AXES, Integer.highestOneBit(2 * steps - 1))];
    SplittableRandom random = new SplittableRandom(0);
    for (int round = 0; round < ROUNDS; round++) {
      // A transform multiplies the length by the root of the axes, which the first is to do.
      float size = round == 0 ? 1 : (float) (1 / Math.sqrt(axes()));
      for (int axis = 0; axis < axes(); axis++) {
        signs[round][axis] = random.nextBoolean() ? size : -size;
      }
    }
  }

  /** The number of values after the rotation, which is a power of two. */
  int axes() {
    return signs[0].length;
  }

  /** A signal of length 1 gives values whose mean square is 1. */
  float[] apply(float[] signal) {
    float[] values = Arrays.copyOf(signal, axes());
    for (float[] flips : signs) {
      for (int axis = 0; axis < values.length; axis++) {
        values[axis] *= flips[axis];
      }
      values = transform(values);
    }
    return values;
  }

  /** Every stage pairs the two halves, so that its loop is long. */
  private static float[] transform(float[] values) {
    int half = values.length / 2;
    float[] from = values;
    float[] to = new float[values.length];
    for (int stage = 1; stage < values.length; stage *= 2) {
      for (int i = 0; i < half; i++) {
        to[2 * i] = from[i] + from[half + i];
        to[2 * i + 1] = from[i] - from[half + i];
      }
      float[] spare = from;
      from = to;
      to = spare;
    }
    return from;
  }
}
