package roadcast.benchmarks.internal.breakdown;

import java.nio.FloatBuffer;
import java.util.BitSet;
import java.util.SplittableRandom;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.support.Seeds;
import roadcast.datasets.internal.support.TimeSpan;

/**
 * The outages of <a href="https://arxiv.org/abs/1902.00636">Asadi and Regan (2019)</a>, section
 * 5.8: one block per node and week, of 2 hours with a deviation of half an hour. They depend on the
 * calendar alone, so all models meet the same.
 */
final class Outages {
  private static final long SEED = 58;
  private static final double MEAN_SECONDS = 7_200;
  private static final double DEVIATION_SECONDS = 1_800;

  /** The steps that are hidden, by node. */
  private final BitSet[] hidden;

  private final int first;

  /**
   * Draws blocks that start from step {@code first} on. One that falls after {@code end} is lost,
   * so part of a week has its share of them.
   */
  Outages(Timeline timeline, int nodes, int first, int end) {
    this.first = first;
    this.hidden = new BitSet[nodes];
    int week = Math.max(1, new TimeSpan(1, TimeSpan.Unit.WEEKS).steps(timeline));
    for (int node = 0; node < nodes; node++) {
      hidden[node] = new BitSet();
      SplittableRandom random = new SplittableRandom(Seeds.derive(SEED, node));
      for (int from = 0; from < end - first; from += week) {
        int start = from + random.nextInt(week);
        double seconds = random.nextGaussian(MEAN_SECONDS, DEVIATION_SECONDS);
        long steps = Math.max(1, Math.round(seconds / (double) timeline.interval().toSeconds()));
        if (start < end - first) {
          hidden[node].set(start, (int) Math.min(end - first, start + steps));
        }
      }
    }
  }

  boolean hides(int node, int step) {
    return step >= first && hidden[node].get(step - first);
  }

  /**
   * A copy of the steps from {@code from} up to {@code to}, with every feature hidden in blocks.
   *
   * @param zeros whether a block reads 0, which no model can tell from a reading
   */
  Readings apply(Readings readings, int from, int to, boolean zeros) {
    FloatBuffer[][] series = new FloatBuffer[readings.features().size()][hidden.length];
    for (int feature = 0; feature < series.length; feature++) {
      for (int node = 0; node < hidden.length; node++) {
        float[] values = new float[to - from];
        readings.copy(feature, node, from, values.length, values, 0);
        for (int step = from; step < to; step++) {
          if (hides(node, step)) {
            values[step - from] = zeros ? 0 : Float.NaN;
          }
        }
        series[feature][node] = FloatBuffer.wrap(values);
      }
    }
    return Readings.wrap(
        readings.timeline().from(from), readings.nodes(), readings.features(), series);
  }
}
