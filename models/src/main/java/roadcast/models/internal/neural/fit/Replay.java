package roadcast.models.internal.neural.fit;

import java.util.Arrays;
import java.util.SplittableRandom;
import roadcast.models.FitContext;
import roadcast.models.internal.neural.inputs.Examples;
import roadcast.models.internal.warm.WarmStart;

/**
 * An update's short epoch: the examples that the network has not met, and a sample of the older
 * ones, lest it forget them. Examples are numbered in the order of time.
 *
 * @param fresh how many of all examples, from the last, are new
 * @param freshDraws how many of the {@code count} in an epoch are taken from those
 */
record Replay(Examples all, int fresh, int freshDraws, int count) implements Examples {
  /** Of the epoch that training anew would have. */
  private static final double SHARE = 0.125;

  /** The least share of an epoch that is new. */
  private static final double FRESH = 0.5;

  /** On little data, a share of an epoch would be too few steps to learn from. */
  private static final int FEWEST_BATCHES = 32;

  static Replay of(Examples all, NetworkSpec spec, FitContext context, WarmStart start) {
    int origins = Examples.origins(context);
    int each = all.count() / origins;
    int fresh = each * Math.max(1, Math.min(origins, start.freshSteps()));
    // The earlier fit's readings may be gone, and an update is no shorter for that.
    double whole = (double) each * Math.max(origins, start.earlierSteps());
    double wanted =
        Math.max(
            SHARE * Math.max(whole * spec.passes((int) whole), fresh / FRESH),
            (double) FEWEST_BATCHES * context.trainer().settings().batch());
    int count = (int) Math.ceil(Math.min(wanted, (double) all.count() * spec.passes(all.count())));
    double share = Math.max(FRESH, (double) fresh / all.count());
    return new Replay(all, fresh, (int) Math.ceil(share * count), count);
  }

  @Override
  public Batch draw(int[] numbers, long step, SplittableRandom random) {
    return all.draw(
        Arrays.stream(numbers).map(number -> pick(number, random)).toArray(), step, random);
  }

  private int pick(int number, SplittableRandom random) {
    int older = all.count() - fresh;
    if (number >= freshDraws) {
      return random.nextInt(older);
    }
    boolean inWholePass = number < freshDraws - freshDraws % fresh;
    return older + (inWholePass ? number % fresh : random.nextInt(fresh));
  }

  @Override
  public boolean concurrent() {
    return all.concurrent();
  }
}
