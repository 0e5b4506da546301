package roadcast.datasets.internal.simulation;

import java.util.Random;
import java.util.SplittableRandom;

/**
 * Standard normal values by the array. Each is a stretch of one long table, from a random offset,
 * which costs a copy where a generator would cost a call per value.
 */
final class Noise {
  private static final int OFFSETS = 1 << 18;

  private final SplittableRandom random;
  private final float[] table;
  private final float[] values;

  Noise(int size, long seed) {
    random = new SplittableRandom(seed);
    values = new float[size];
    table = new float[OFFSETS + size];
    // Unlike other generators' normal values, those of Random are fixed by its specification.
    Random normal = new Random(random.nextLong());
    for (int i = 0; i < table.length; i++) {
      table[i] = (float) normal.nextGaussian();
    }
  }

  /** Fresh values, in an array that the next call overwrites. */
  float[] next() {
    System.arraycopy(table, random.nextInt(OFFSETS), values, 0, values.length);
    return values;
  }

  /** The wait for the next event of a Poisson process with one event per unit of time. */
  static double exponential(SplittableRandom random) {
    return -StrictMath.log(1 - random.nextDouble());
  }
}
