package roadcast.serving.internal.feed;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;
import roadcast.datasets.internal.read.series.MissingMask;
import roadcast.datasets.internal.read.time.SlotRule;

/**
 * The latest readings of one feature at one node, as they were sent. Each is a long, with its time
 * above its value's bits, so that sorting orders them by time and brings repeats together.
 */
final class RawSeries {
  private static final long HALF = 1L << 31;

  private long[] readings = {};
  private int size;
  private boolean sorted = true;

  /** The last step whose readings are no longer all here. */
  private long settled = Long.MIN_VALUE;

  static boolean holds(long seconds) {
    return seconds >= 0 && seconds < 2 * HALF;
  }

  static long pack(long seconds, float value) {
    return ((seconds - HALF) << Integer.SIZE)
        | Integer.toUnsignedLong(Float.floatToRawIntBits(value));
  }

  static long seconds(long reading) {
    return (reading >> Integer.SIZE) + HALF;
  }

  static float value(long reading) {
    return Float.intBitsToFloat((int) reading);
  }

  int size() {
    return size;
  }

  long time(int index) {
    return seconds(readings[index]);
  }

  float valueAt(int index) {
    return value(readings[index]);
  }

  long settled() {
    return settled;
  }

  void add(long reading) {
    if (size == readings.length) {
      readings = Arrays.copyOf(readings, size + size / 4 + 8);
    }
    sorted &= size == 0 || readings[size - 1] < reading;
    readings[size++] = reading;
  }

  /** Orders what was added, and drops repeats. */
  void sort() {
    if (!sorted) {
      Arrays.sort(readings, 0, size);
      int distinct = 1;
      for (int i = 1; i < size; i++) {
        if (readings[i] != readings[distinct - 1]) {
          readings[distinct++] = readings[i];
        }
      }
      size = distinct;
      sorted = true;
    }
  }

  /** The index of the first reading at a time or later. */
  int from(long seconds) {
    int found = Arrays.binarySearch(readings, 0, size, pack(Math.max(0, seconds), 0));
    return found < 0 ? -found - 1 : found;
  }

  /** Keeps about the latest {@code most}. The steps of the others are then settled. */
  void trim(int most, LongUnaryOperator stepOf) {
    if (size > most + most / 8) {
      settled = Math.max(settled, stepOf.applyAsLong(time(size - most - 1)));
      readings = Arrays.copyOfRange(readings, size - most, size + most / 8 + 1);
      size = most;
    }
  }

  /**
   * One step's value from its readings, as a file's reader merges them: the mean of each slot, and
   * then the mean or the sum of those.
   */
  float merge(int from, int to, SlotRule rule, boolean summed) {
    double total = 0;
    int slots = 0;
    int zeros = 0;
    for (int next = from; next < to; ) {
      long slot = rule.slot(time(next));
      double sum = 0;
      int count = 0;
      boolean zero = false;
      for (; next < to && rule.slot(time(next)) == slot; next++) {
        float value = valueAt(next);
        zero |= MissingMask.isHiddenZero(value);
        sum += Float.isNaN(value) ? 0 : value;
        count += Float.isNaN(value) ? 0 : 1;
      }
      total += count == 0 ? 0 : sum / count;
      slots += count == 0 ? 0 : 1;
      zeros += zero && count == 0 && rule.own() > 0 ? 1 : 0;
    }
    if (slots == 0) {
      return Float.NaN;
    }
    return summed && rule.resamples() ? rule.sum(total, slots + zeros) : (float) (total / slots);
  }

  /** The readings and the settled step, each as two ints. */
  int[] toInts() {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * (size + 1));
    bytes.asLongBuffer().put(settled).put(readings, 0, size);
    int[] ints = new int[2 * (size + 1)];
    bytes.asIntBuffer().get(ints);
    return ints;
  }

  static RawSeries of(int[] ints) {
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * ints.length);
    bytes.asIntBuffer().put(ints);
    RawSeries series = new RawSeries();
    series.settled = bytes.getLong();
    series.size = ints.length / 2 - 1;
    series.readings = new long[series.size];
    bytes.asLongBuffer().get(series.readings);
    return series;
  }
}
