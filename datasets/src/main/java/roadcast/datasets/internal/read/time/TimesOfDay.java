package roadcast.datasets.internal.read.time;

import static roadcast.datasets.internal.read.time.ClockUnit.DAY;

import java.math.BigInteger;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.time.TimeConventions.Clock;
import roadcast.datasets.internal.support.Words;

/**
 * The times of day of all tables with the same conventions. Only together do they show what a
 * number counts, and whether each time ends its period; a reading is timed by its period's start.
 */
final class TimesOfDay {
  private static final int MINUTE = 60;
  private static final int HOUR = 3_600;
  private static final int SHORTEST_PERIOD = 5 * MINUTE;

  /** What daily rows give as their slot or their length. */
  private static final Set<Double> WHOLE_DAY = Set.of(0.0, 1.0, 24.0, 1_440.0, 86_400.0);

  private final TimeConventions conventions;
  private final boolean keepsEnds;
  private final IntStream.Builder stamps = IntStream.builder();
  private final DoubleStream.Builder numbers = DoubleStream.builder();

  TimesOfDay(TimeConventions conventions, boolean keepsEnds) {
    this.keepsEnds = keepsEnds;
    this.conventions = conventions;
  }

  /** Notes a stamp's second of the day, or the number that stands for it. */
  void add(int stamp, double number) {
    stamps.add(stamp);
    numbers.add(number);
  }

  /** Corrects the stamps' seconds since 1970, once. The interval is 0 if the settings give none. */
  void settle(
      long[] written, long interval, IntFunction<String> place, String name, ReadNotes notes) {
    int[] own = stamps.build().toArray();
    double[] values = numbers.build().toArray();
    double[] distinct = DoubleStream.of(values).sorted().distinct().toArray();
    int[] seconds = DoubleStream.of(distinct).mapToInt(value -> (int) value).toArray();
    if (conventions.clock().isNumeric()) {
      boolean hours =
          conventions.clock() == Clock.HOURS
              && DoubleStream.of(distinct).allMatch(n -> n == Math.rint(n) && n >= 0 && n <= 24);
      // One number on every day tells no rows apart.
      if (!hours && distinct.length == 1 && (own.length > 1 || WHOLE_DAY.contains(distinct[0]))) {
        return;
      }
      ClockUnit unit =
          hours
              ? ClockUnit.HOURS
              : ClockUnit.of(distinct, interval)
                  .orElseThrow(() -> unknownUnit(distinct, place.apply(own[0])));
      notes.tell(name, "its times of day are " + unit.description());
      for (int i = 0; i < own.length; i++) {
        written[own[i]] += unit.seconds(values[i]);
      }
      seconds = DoubleStream.of(distinct).mapToInt(unit::seconds).toArray();
      warnOfOpenCounting(distinct, seconds, name, notes);
    }
    int back = keepsEnds ? 0 : sincePeriodStart(seconds);
    if (back > 0) {
      notes.tell(
          name, "its times end their periods, so each reading is timed by its period's start");
      IntStream.of(own).forEach(stamp -> written[stamp] -= back);
    } else if (conventions.periodSeconds() > 1) {
      warnOfHourlyDays(own, written, place, notes);
    }
  }

  private static BadInputException unknownUnit(double[] numbers, String place) {
    return new BadInputException(
        place,
        "this column's numbers, from "
            + Words.number(numbers[0])
            + " to "
            + Words.number(numbers[numbers.length - 1])
            + ", do not show which time of day they stand for",
        "Set data.interval to the time between rows, or write them as 08:05; if they are no times, set data.columns.time to the column of dates");
  }

  private static void warnOfOpenCounting(
      double[] numbers, int[] seconds, String name, ReadNotes notes) {
    boolean toMidnight = seconds[seconds.length - 1] == DAY;
    if (numbers[0] == 1 && !toMidnight) {
      notes.warn(
          name,
          "its times of day are taken to count from 0, so 1 is "
              + ClockText.spell(seconds[0])
              + ", but none is 0",
          "If they count from 1, give a whole day, or write them as 08:00");
    } else if (numbers[0] == 0 && toMidnight) {
      notes.warn(
          name,
          "its times of day run from 0 to "
              + Words.number(numbers[numbers.length - 1])
              + ", which is read as the next midnight",
          "If some rows count from 1, make all count from 0");
    }
  }

  /** How long after the start of its period each of these sorted times is, if they end periods. */
  private int sincePeriodStart(int[] seconds) {
    if (seconds.length < 2) {
      return 0;
    }
    if (seconds[0] > 0 && seconds[seconds.length - 1] == DAY) {
      int period = period(seconds, 0);
      return period < MINUTE ? 0 : period;
    }
    int rounded = conventions.periodSeconds();
    // A period's last minute or second.
    for (int last : rounded > 1 ? new int[] {rounded} : new int[] {MINUTE, 1}) {
      int period = period(seconds, last);
      if (period >= SHORTEST_PERIOD && !conventions.clock().isNumeric()) {
        return period - last;
      }
    }
    return 0;
  }

  /** The longest part of a day on whose marks all times lie, once they are moved on. */
  private static int period(int[] seconds, int later) {
    return IntStream.of(seconds)
        .mapToObj(second -> BigInteger.valueOf((long) second + later))
        .reduce(BigInteger.valueOf(DAY), BigInteger::gcd)
        .intValue();
  }

  /** An hour's count among those of shorter periods would pass for the last of them. */
  private void warnOfHourlyDays(
      int[] own, long[] written, IntFunction<String> place, ReadNotes notes) {
    int last = HOUR - conventions.periodSeconds();
    IntStream.of(own)
        .boxed()
        .collect(
            Collectors.groupingBy(stamp -> written[stamp] / DAY, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(day -> day.size() >= 12 && day.stream().allMatch(at -> written[at] % HOUR == last))
        .findFirst()
        .ifPresent(
            day ->
                notes.warn(
                    place.apply(day.get(0)),
                    "this day has a row an hour, which is read as the hour's last period, since other days have more",
                    "Read the hourly days apart from the others"));
  }
}
