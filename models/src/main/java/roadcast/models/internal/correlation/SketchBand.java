package roadcast.models.internal.correlation;

import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The rotated signals of consecutive nodes, rounded to eight levels, with eight nodes to a long.
 *
 * <p>A node's estimate with another is the sum of the other's levels on the axes where it is
 * highest itself, less the sum on those where it is lowest. One addition of vectors serves 32 nodes
 * on AVX2, and no sum depends on its order or the CPU.
 */
final class SketchBand {
  /** The axes whose levels a byte can sum, half of them added and half taken away. */
  static final int BATCH = 32;

  private static final int TOP_LEVEL = 7;

  /** The distance between eight even levels that round normal values best. */
  private static final float SPACING = 0.586f;

  private static final long EACH_BYTE = 0x0101_0101_0101_0101L;
  private static final long EACH_SHORT = 0x0001_0001_0001_0001L;
  private static final long LOW_BYTES = 0xFF * EACH_SHORT;
  private static final int SHORT_TOP = 0x8000;

  private final int first;
  private final int size;

  /** [axis][node / 8]. */
  private final long[][] levels;

  /** One thread's sums: in bytes, and in shorts for the even and for the odd nodes. */
  static final class Sums {
    private final long[] bytes;
    private final long[] even;
    private final long[] odd;

    Sums(SketchBand band) {
      bytes = new long[band.levels[0].length];
      even = bytes.clone();
      odd = bytes.clone();
    }
  }

  SketchBand(int first, int size, int axes, IntFunction<float[]> rotated) {
    this.first = first;
    this.size = size;
    levels = new long[axes][(size + Long.BYTES - 1) / Long.BYTES];
    for (int word = 0; word < levels[0].length; word++) {
      long[] packed = new long[axes];
      for (int node = word * Long.BYTES; node < Math.min(size, (word + 1) * Long.BYTES); node++) {
        float[] values = rotated.apply(first + node);
        int shift = node % Long.BYTES * Byte.SIZE;
        for (int axis = 0; axis < axes; axis++) {
          packed[axis] |= (long) level(values[axis], 1 / SPACING, TOP_LEVEL) << shift;
        }
      }
      for (int axis = 0; axis < axes; axis++) {
        levels[axis][word] = packed[axis];
      }
    }
  }

  /** From 0 to {@code top}, with 0 in the middle. */
  private static int level(float value, float perUnit, int top) {
    return Math.max(0, Math.min(top, (int) (value * perUnit + (top + 1) * 0.5f)));
  }

  /** The {@code count} axes on which a rotated signal stands out: high and low ones in turn. */
  static char[] extremes(float[] rotated, int count) {
    // A counting sort, by 256 levels over four standard deviations each way.
    int[] starts = new int[257];
    int[] fine = new int[rotated.length];
    for (int axis = 0; axis < rotated.length; axis++) {
      fine[axis] = level(rotated[axis], 32, 255);
      starts[fine[axis] + 1]++;
    }
    for (int level = 1; level < starts.length; level++) {
      starts[level] += starts[level - 1];
    }
    char[] ascending = new char[rotated.length];
    for (int axis = 0; axis < rotated.length; axis++) {
      ascending[starts[fine[axis]]++] = (char) axis;
    }
    char[] extremes = new char[count];
    for (int i = 0; i < count / 2; i++) {
      extremes[2 * i] = ascending[ascending.length - 1 - i];
      extremes[2 * i + 1] = ascending[i];
    }
    return extremes;
  }

  /** Offers a node this band's nodes. Its {@code extremes} are a multiple of {@link #BATCH}. */
  void offerTo(int node, char[] extremes, Sums sums, Shortlists shortlists) {
    Arrays.fill(sums.even, 0);
    Arrays.fill(sums.odd, 0);
    for (int batch = 0; batch < extremes.length; batch += BATCH) {
      // From here on no byte falls below 0 or passes 255.
      Arrays.fill(sums.bytes, (TOP_LEVEL * BATCH / 2 + 1) * EACH_BYTE);
      for (int i = batch; i < batch + BATCH; i += 4) {
        add(
            sums.bytes,
            levels[extremes[i]],
            levels[extremes[i + 1]],
            levels[extremes[i + 2]],
            levels[extremes[i + 3]]);
      }
      widen(sums.bytes, sums.even, sums.odd);
    }
    offer(node, sums.even, 0, shortlists);
    offer(node, sums.odd, 1, shortlists);
  }

  /** The JIT does not vectorise a loop over more arrays than these. */
  private static void add(long[] sums, long[] high, long[] low, long[] nextHigh, long[] nextLow) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += high[i] - low[i] + nextHigh[i] - nextLow[i];
    }
  }

  private static void widen(long[] bytes, long[] even, long[] odd) {
    for (int i = 0; i < bytes.length; i++) {
      even[i] += bytes[i] & LOW_BYTES;
      odd[i] += (bytes[i] >>> Byte.SIZE) & LOW_BYTES;
    }
  }

  private void offer(int node, long[] shorts, int parity, Shortlists shortlists) {
    long lift = lift(shortlists.bar(node));
    for (int word = 0; word < shorts.length; word++) {
      long reached = (shorts[word] + lift) & (EACH_SHORT << (Short.SIZE - 1));
      for (; reached != 0; reached &= reached - 1) {
        int lane = Long.numberOfTrailingZeros(reached) / Short.SIZE;
        int other = word * Long.BYTES + 2 * lane + parity;
        if (other < size) {
          float sum = (float) ((shorts[word] >>> (lane * Short.SIZE)) & 0xFFFF);
          shortlists.offer(node, first + other, sum);
          lift = lift(shortlists.bar(node));
        }
      }
    }
  }

  /** What sets the top bit of each short that reaches the bar. */
  private static long lift(float bar) {
    return (SHORT_TOP - (int) bar) * EACH_SHORT;
  }
}
