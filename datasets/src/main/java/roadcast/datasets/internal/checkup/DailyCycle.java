package roadcast.datasets.internal.checkup;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;

/** Tells counts, which ebb for hours each night, from speeds and from outages. */
final class DailyCycle {
  private static final int HOURS = 24;
  private static final int MOST_NODES = 100;

  /** A night has at least this many hours, and no jam is so deep for so long each day. */
  private static final int NIGHT = 4;

  private static final double EBB = 0.25;
  private static final int LONGEST_NIGHT = 16;
  private static final int LEAST_DAYS = 2;

  private final Readings readings;

  /** By step; none if the readings cannot show a day's course. */
  private final byte[] hours;

  DailyCycle(Readings readings) {
    this.readings = readings;
    Timeline timeline = readings.timeline();
    int slots = timeline.slotsPerDay();
    hours = new byte[slots < HOURS || readings.steps() < LEAST_DAYS * slots ? 0 : readings.steps()];
    for (int step = 0; step < hours.length; step++) {
      hours[step] = (byte) (timeline.slot(step) * HOURS / slots);
    }
  }

  /** Whether the readings fall far each night. */
  boolean ebbs() {
    double[] means = Arrays.stream(means()).filter(mean -> !Double.isNaN(mean)).sorted().toArray();
    return means.length >= LONGEST_NIGHT && means[NIGHT - 1] < EBB * means[means.length - NIGHT];
  }

  /** The hour with the highest mean, or with the lowest if the sign is -1. */
  Optional<Integer> extremeHour(int sign) {
    double[] means = means();
    return IntStream.range(0, HOURS)
        .filter(hour -> !Double.isNaN(means[hour]))
        .boxed()
        .max(Comparator.comparingDouble(hour -> sign * means[hour]));
  }

  /**
   * Of a sample of the nodes by hour, or NaN. A 0 may be an empty road's speed, and is left out.
   */
  private double[] means() {
    double[] sums = new double[HOURS];
    long[] counts = new long[HOURS];
    int all = readings.nodes().size();
    int sample = Math.min(all, MOST_NODES);
    for (int i = 0; i < sample; i++) {
      float[] series = readings.series(0, (int) ((long) i * all / sample));
      for (int step = 0; step < hours.length; step++) {
        if (series[step] > 0) {
          sums[hours[step]] += series[step];
          counts[hours[step]]++;
        }
      }
    }
    return IntStream.range(0, HOURS)
        .mapToDouble(hour -> sums[hour] / (double) counts[hour])
        .toArray();
  }

  /** How many of a series' zeros lie in the hours at which it is mostly {@code small} or less. */
  int zerosAtNight(float[] series, double small) {
    int[] zeros = new int[HOURS];
    int[] lead = new int[HOURS];
    for (int step = 0; step < hours.length; step++) {
      zeros[hours[step]] += series[step] == 0 ? 1 : 0;
      lead[hours[step]] += series[step] <= small ? 1 : series[step] > small ? -1 : 0;
    }
    int[] night = IntStream.range(0, HOURS).filter(hour -> lead[hour] > 0).toArray();
    return night.length > LONGEST_NIGHT ? 0 : Arrays.stream(night).map(hour -> zeros[hour]).sum();
  }
}
