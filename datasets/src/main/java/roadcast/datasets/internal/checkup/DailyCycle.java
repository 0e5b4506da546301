package roadcast.datasets.internal.checkup;

import java.util.Arrays;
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

  /** Whether a sample of the nodes falls far each night. A 0 may be an empty road's speed. */
  boolean ebbs() {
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
    double[] means =
        IntStream.range(0, HOURS)
            .filter(hour -> counts[hour] > 0)
            .mapToDouble(hour -> sums[hour] / (double) counts[hour])
            .sorted()
            .toArray();
    return means.length >= LONGEST_NIGHT && means[NIGHT - 1] < EBB * means[means.length - NIGHT];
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
