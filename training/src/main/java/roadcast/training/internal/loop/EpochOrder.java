package roadcast.training.internal.loop;

import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import roadcast.datasets.internal.support.Seeds;

/** The random order in which an epoch takes its examples, each once. */
final class EpochOrder {
  /** An order of more examples is computed place by place, as a list takes four bytes for each. */
  private static final int MOST_LISTED = 100_000_000;

  private static final int ROUNDS = 6;

  private EpochOrder() {}

  /** The example at each place. */
  static IntUnaryOperator of(int examples, SplittableRandom random) {
    if (examples > MOST_LISTED) {
      return computed(examples, random);
    }
    int[] listed = Seeds.permutation(examples, random);
    return place -> listed[place];
  }

  /**
   * A Feistel network permutes the numbers below a power of four. One that lands beyond the
   * examples goes through it again, which leaves a permutation of the examples.
   */
  static IntUnaryOperator computed(int examples, SplittableRandom random) {
    int half = (Integer.SIZE - Integer.numberOfLeadingZeros(examples) + 1) / 2;
    long mask = (1L << half) - 1;
    long[] keys = random.longs(ROUNDS).toArray();
    return place -> {
      long number = place;
      do {
        for (long key : keys) {
          long low = number & mask;
          long noise = new SplittableRandom(key + low).nextLong();
          number = (low << half) | (((number >> half) ^ noise) & mask);
        }
      } while (number >= examples);
      return (int) number;
    };
  }
}
