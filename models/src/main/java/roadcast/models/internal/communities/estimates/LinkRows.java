package roadcast.models.internal.communities.estimates;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import roadcast.datasets.internal.support.Seeds;

/**
 * All links at some times.
 *
 * @param values the readings, as [link][row], NaN in gaps
 * @param usual the profile there
 */
@SuppressWarnings("ArrayRecordComponent")
record LinkRows(float[][] values, float[][] usual, HistoricalProfile profile) {
  int count() {
    return values[0].length;
  }

  int links() {
    return values.length;
  }

  boolean has(int link, int row) {
    return !Float.isNaN(values[link][row]);
  }

  /** From the profile; NaN in a gap. */
  double departure(int link, int row) {
    return (double) values[link][row] - usual[link][row];
  }

  /** Up to {@code most} of the rows in which a link has a reading, at random. */
  int[] sample(int link, int most, long seed) {
    return Arrays.stream(Seeds.permutation(count(), new SplittableRandom(seed)))
        .filter(row -> has(link, row))
        .limit(most)
        .sorted()
        .toArray();
  }

  boolean hasAny(int link) {
    return IntStream.range(0, count()).anyMatch(row -> has(link, row));
  }

  /** False for a link without readings, and for a constant one. */
  boolean varies(int link) {
    return IntStream.range(0, count())
            .filter(row -> has(link, row))
            .mapToDouble(row -> values[link][row])
            .distinct()
            .limit(2)
            .count()
        == 2;
  }

  Estimate historicalAverage(int link) {
    float[] deviation = new float[count()];
    Arrays.fill(deviation, profile.spreads()[link]);
    return new Estimate(usual[link].clone(), deviation, profile.floor());
  }
}
