package roadcast.datasets.internal.read.time;

import java.time.LocalDateTime;

/**
 * How readings' times fall on their own grid, and on steps. All are in seconds on the roads' clock.
 *
 * @param own the time between slots; 0 if the readings are irregular, and each time is its own slot
 * @param phase the time of any one slot
 * @param interval the time between steps
 */
public record SlotRule(long own, long phase, long interval) {
  /** Steps are counted from a Monday's midnight: 1970-01-05. */
  static final long ORIGIN = 4 * 86_400;

  public boolean resamples() {
    return own != interval;
  }

  /** The slot that is nearest to a time. */
  public long slot(long time) {
    return own == 0 ? time : time - remainder(time - phase, own);
  }

  /** The start of the step that takes a time's slot. */
  public LocalDateTime stepTime(long time) {
    long slot = slot(time);
    return LocalTimes.at(resamples() ? slot - Math.floorMod(slot - ORIGIN, interval) : slot);
  }

  /** The distance from the nearest multiple, which is negative before it. */
  static long remainder(long value, long of) {
    return Math.floorMod(value + of / 2, of) - of / 2;
  }

  /** How many slots a step has, if the readings are regular. */
  public double slotsPerStep() {
    return (double) interval / own;
  }

  /** A step's count, from the total of some of its slots. Too few would pass for light traffic. */
  public float sum(double total, int slots) {
    if (own == 0) {
      return (float) total;
    }
    double all = slotsPerStep();
    return slots < all / 2 ? Float.NaN : (float) Math.min(Float.MAX_VALUE, total * (all / slots));
  }
}
