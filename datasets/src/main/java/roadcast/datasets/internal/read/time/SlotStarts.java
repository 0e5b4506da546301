package roadcast.datasets.internal.read.time;

import static roadcast.datasets.internal.read.time.ClockUnit.DAY;

import java.util.Optional;
import java.util.stream.IntStream;

/** Finds when a day's slots start, from the times that head them. */
public final class SlotStarts {
  private static final int MINUTE = 60;

  private SlotStarts() {}

  /**
   * Times that run up to midnight, or to the minute before it, are the ends of their slots. Empty
   * if the times repeat, or run past midnight.
   *
   * @param headings two or more seconds of the day, in the order of their columns
   * @param periods whether each is known to be a period's start
   */
  public static Optional<int[]> of(int[] headings, boolean periods) {
    int[] times = headings.clone();
    int last = times.length - 1;
    boolean rising = IntStream.range(1, last).allMatch(i -> times[i] > times[i - 1]);
    if (rising && times[last] == 0 && !periods) {
      times[last] = DAY;
    }
    int[] sorted = IntStream.of(times).sorted().toArray();
    int step = IntStream.range(0, last).map(i -> sorted[i + 1] - sorted[i]).min().orElseThrow();
    boolean wraps =
        IntStream.range(0, last).filter(i -> times[i + 1] < times[i]).count() == 1
            && times[last] < times[0];
    if (step == 0 || wraps || (sorted[0] == 0 && sorted[last] == DAY)) {
      return Optional.empty();
    }
    if (!periods && sorted[last] == DAY) {
      return Optional.of(IntStream.of(times).map(time -> time - step).toArray());
    }
    // As in 00:59, or in 00:01-01:00.
    boolean aMinuteOff =
        step > MINUTE
            && IntStream.of(times)
                .allMatch(
                    time -> time % step >= step - MINUTE || (periods && time % step <= MINUTE));
    return Optional.of(
        IntStream.of(times).map(time -> aMinuteOff ? time - time % step : time % DAY).toArray());
  }
}
