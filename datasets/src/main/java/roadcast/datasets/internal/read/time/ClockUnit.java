package roadcast.datasets.internal.read.time;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a time of day counts where it is a plain number. */
public enum ClockUnit {
  HOURS("hours", 3_600),
  MINUTES("minutes since midnight", 60),
  SECONDS("seconds since midnight", 1),
  DAYS("fractions of a day", 86_400),
  HHMM("hours and minutes, as in 830", 0),
  HHMMSS("hours, minutes and seconds, as in 83000", 0),
  POINTED("hours and minutes, as in 8.30", 0),
  HALF_HOURS("the day's half-hours", 1_800),
  TWENTY_MINUTES("the day's slots of 20m", 1_200),
  QUARTERS("the day's quarters of an hour", 900),
  TEN_MINUTES("the day's slots of 10m", 600),
  SIX_MINUTES("the day's slots of 6m", 360),
  FIVE_MINUTES("the day's slots of 5m", 300),
  THREE_MINUTES("the day's slots of 3m", 180);

  public static final int DAY = 86_400;

  private static final int NO_TIME = -1;

  private final String description;

  /** The seconds in one; 0 where the digits spell a time. */
  private final int length;

  ClockUnit(String description, int length) {
    this.description = description;
    this.length = length;
  }

  String description() {
    return description;
  }

  /** The unit in which these distinct, sorted numbers divide a whole day evenly. */
  public static Optional<ClockUnit> fillingADay(double[] numbers) {
    return possible(numbers).stream()
        .filter(unit -> (long) unit.step(numbers) * numbers.length == DAY)
        .findFirst();
  }

  /**
   * The one unit that fits these distinct, sorted numbers: by the seconds that the settings put
   * between them, which are 0 if unknown, or else by filling all or much of a day.
   */
  static Optional<ClockUnit> of(double[] numbers, long interval) {
    List<ClockUnit> possible = possible(numbers);
    Predicate<ClockUnit> muchOfADay =
        unit ->
            unit.seconds(numbers[numbers.length - 1]) - unit.seconds(numbers[0]) >= DAY / 3
                && (unit.length <= 60 || unit.length == DAY);
    return only(possible.stream().filter(unit -> unit.step(numbers) == interval), numbers)
        .or(() -> fillingADay(numbers))
        .or(() -> only(possible.stream(), numbers))
        .or(() -> only(possible.stream().filter(muchOfADay), numbers));
  }

  /** Units that give the same times are as good as one. */
  private static Optional<ClockUnit> only(Stream<ClockUnit> units, double[] numbers) {
    List<ClockUnit> all = units.toList();
    return all.stream().map(unit -> unit.seconds(numbers[numbers.length - 1])).distinct().count()
            == 1
        ? Optional.of(all.get(0))
        : Optional.empty();
  }

  private static List<ClockUnit> possible(double[] numbers) {
    boolean whole = DoubleStream.of(numbers).allMatch(number -> number == Math.rint(number));
    return Stream.of(values())
        .filter(unit -> unit == HOURS || whole != (unit == DAYS || unit == POINTED))
        .filter(unit -> DoubleStream.of(numbers).allMatch(number -> unit.seconds(number) >= 0))
        .filter(unit -> unit.step(numbers) != 0)
        .toList();
  }

  /** The second of the day, up to the next midnight; negative if it is no time in this unit. */
  public int seconds(double number) {
    if (number < 0 || number > 240_000) {
      return NO_TIME;
    }
    long seconds =
        switch (this) {
          case HHMM -> spelt(100 * Math.round(number));
          case HHMMSS -> spelt(Math.round(number));
          case POINTED -> spelt(100 * Math.round(100 * number));
          case SECONDS -> Math.round(number);
          default -> 60 * Math.round(number * length / 60);
        };
    return seconds > DAY ? NO_TIME : (int) seconds;
  }

  private static long spelt(long hhmmss) {
    long minute = hhmmss / 100 % 100;
    long second = hhmmss % 100;
    return minute > 59 || second > 59 ? NO_TIME : 3_600 * (hhmmss / 10_000) + 60 * minute + second;
  }

  /** The fewest seconds between two of the numbers; negative if there is only one. */
  private int step(double[] numbers) {
    return IntStream.range(1, numbers.length)
        .map(i -> seconds(numbers[i]) - seconds(numbers[i - 1]))
        .min()
        .orElse(NO_TIME);
  }
}
