package roadcast.datasets.internal.read.table;

import static java.util.Objects.requireNonNull;
import static roadcast.datasets.internal.read.time.ClockUnit.DAY;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roadcast.datasets.internal.read.time.ClockText;
import roadcast.datasets.internal.read.time.ClockUnit;
import roadcast.datasets.internal.read.time.SlotStarts;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Require;

/**
 * Headings that are spelt alike, and could be the slots of a day or of an hour.
 *
 * @param words what they share besides their numbers
 * @param columns by the second at which each slot starts
 */
record SlotHeadings(String words, NavigableMap<Integer, Integer> columns, Kind kind) {
  private static final int MINUTE = 60;
  private static final int HALF_DAY = DAY / 2;
  private static final int FEWEST = 3;

  /** The fewest hours that are taken for a part of a day. */
  private static final int SOME = 8;

  private static final Pattern HOURS =
      Pattern.compile(".*(hour|stunde|heure|hora|uur)(ending|beginning)?|시|時|时");
  private static final Pattern CODES =
      Pattern.compile(
          "he|std|hor|ora|(vol|volume|count|flow|speed)?hr?|time|(time)?(slot|interval|period|bin)");

  /** The letters of numbers that say nothing of what they count; R writes X before a number. */
  private static final Pattern NEUTRAL = Pattern.compile("|[xvtq]");

  private static final Pattern MINUTES = Pattern.compile("|mins?|minutes?");

  /** The last of the classes of speed that look like quarters of an hour: 45-60, 60+. */
  private static final Pattern OPEN_CLASS = Pattern.compile("\\d ?\\+|>");

  /** What the headings show by themselves. */
  enum Kind {
    /** Times of day, such as 08:15. */
    TIMES,
    /** Codes for slots, such as V00 and hour_1. */
    CODES,
    /** Numbers, which sensors have too. */
    NUMBERS,
    /** Numbers after a word that tells nothing, as in s1. */
    NAMES,
    /** Some of the hours, such as H7 or 7-8, as sensors and links may be named too. */
    SOME_HOURS,
    /** The parts of an hour, such as :15 and 15-30. */
    PARTS_OF_HOUR
  }

  private record Heading(int column, ClockText text) {}

  /** All such sets among these columns, from left to right. */
  static List<SlotHeadings> among(ReadingsTable table, List<Integer> columns) {
    Map<String, List<Heading>> alike = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      int column = columns.get(i);
      ClockText.of(table.isNamed() ? table.name(column) : String.valueOf(i))
          .ifPresent(
              text ->
                  alike
                      .computeIfAbsent(
                          text.words() + text.numbers().size(), key -> new ArrayList<>())
                      .add(new Heading(column, text)));
    }
    return alike.values().stream()
        .filter(headings -> headings.size() >= FEWEST && headings.size() <= DAY / MINUTE)
        .flatMap(headings -> of(table, headings).stream())
        .toList();
  }

  private static Optional<SlotHeadings> of(ReadingsTable table, List<Heading> headings) {
    ClockText first = headings.get(0).text();
    boolean halves = headings.stream().allMatch(heading -> heading.text().hasHalf());
    return partsOfHour(table, headings)
        .or(() -> hoursAndParts(table, headings))
        .or(
            () ->
                first.numbers().size() == 1 && !halves
                    ? numbered(table, headings)
                    : spelt(table, headings, first.colon() || first.spellsHalf()));
  }

  private static Optional<SlotHeadings> partsOfHour(ReadingsTable table, List<Heading> headings) {
    ClockText first = headings.get(0).text();
    int step = 60 / headings.size();
    boolean marked =
        table.name(headings.get(0).column()).startsWith(":")
            || (first.dash()
                && step == 15
                && table.top().cells().stream().noneMatch(OPEN_CLASS.asPredicate()))
            || !first.words().isEmpty();
    // As in 0-15, 16-30, which is no more than a minute off.
    boolean fill =
        step * headings.size() == 60
            && step >= 5
            && first.numbers().size() <= 2
            && IntStream.range(0, headings.size())
                .allMatch(i -> Set.of(0, 1).contains(headings.get(i).text().number(0) - i * step));
    return marked && fill && MINUTES.matcher(first.words()).matches()
        ? laidOut(
            headings,
            IntStream.range(0, headings.size()).map(i -> i * step * MINUTE).toArray(),
            Kind.PARTS_OF_HOUR)
        : Optional.empty();
  }

  /** As in interval_1_1 to interval_24_4. */
  private static Optional<SlotHeadings> hoursAndParts(ReadingsTable table, List<Heading> headings) {
    ClockText first = headings.get(0).text();
    int parts = headings.size() / 24;
    boolean counted =
        parts > 1
            && headings.size() == 24 * parts
            && 60 % parts == 0
            && first.numbers().size() == 2
            && first.number(0) <= 1
            && IntStream.range(0, headings.size())
                .allMatch(
                    i ->
                        headings.get(i).text().number(0) == first.number(0) + i / parts
                            && headings.get(i).text().number(1) == first.number(1) + i % parts);
    return counted
        ? laidOut(
            headings,
            IntStream.range(0, headings.size()).map(i -> i * (DAY / headings.size())).toArray(),
            kind(table, headings))
        : Optional.empty();
  }

  private static Optional<SlotHeadings> numbered(ReadingsTable table, List<Heading> headings) {
    double[] numbers =
        headings.stream().mapToDouble(each -> each.text().number(0)).sorted().distinct().toArray();
    int last = numbers.length - 1;
    if (numbers.length < headings.size()) {
      return Optional.empty();
    }
    Kind kind = kind(table, headings);
    Optional<ClockUnit> unit = ClockUnit.fillingADay(numbers).filter(any -> numbers.length >= 24);
    String words = headings.get(0).text().words();
    boolean quarters =
        DoubleStream.of(numbers)
            .allMatch(number -> number % 100 % 15 == 0 && ClockUnit.HHMM.seconds(number) >= 0);
    if (unit.isPresent()) {
      kind = numbers[0] == 0 && numbers[1] > 1 ? Kind.CODES : kind;
    } else if (kind == Kind.CODES
        && last >= 24
        && ClockUnit.fillingADay(Arrays.copyOf(numbers, last)).isPresent()) {
      // One more is a total, or the hour that the clocks repeat.
      return numbered(
          table, headings.stream().filter(each -> each.text().number(0) < numbers[last]).toList());
    } else if (numbers[last] <= 24 && HOURS.matcher(words).matches()) {
      unit = Optional.of(ClockUnit.HOURS);
    } else if (numbers.length >= SOME
        && numbers[last] <= 24
        && numbers[0] > 1
        && kind == Kind.CODES) {
      unit = Optional.of(ClockUnit.HOURS);
      kind = Kind.SOME_HOURS;
    } else if (numbers.length >= SOME
        && quarters
        && numbers[0] < 1_000
        && kind != Kind.NAMES
        && headings.stream().allMatch(each -> each.text().numbers().get(0).length() == 4)) {
      unit = Optional.of(ClockUnit.HHMM);
      kind = Kind.CODES;
    } else {
      return Optional.empty();
    }
    ClockUnit found = unit.orElseThrow();
    return fromTimes(
        table,
        headings,
        headings.stream().mapToInt(each -> found.seconds(each.text().number(0))).toArray(),
        kind,
        false);
  }

  /** What the word before the numbers tells. R names sensors from V1, and SCATS slots from V00. */
  private static Kind kind(ReadingsTable table, List<Heading> headings) {
    String words = headings.get(0).text().words();
    if (HOURS.matcher(words).matches()
        || CODES.matcher(words).matches()
        || (words.equals("v") && headings.get(0).text().numbers().get(0).equals("00"))) {
      return Kind.CODES;
    }
    return NEUTRAL.matcher(words).matches()
            || Quantity.mentioned(table.name(headings.get(0).column())).isPresent()
        ? Kind.NUMBERS
        : Kind.NAMES;
  }

  private static Optional<SlotHeadings> spelt(
      ReadingsTable table, List<Heading> all, boolean sure) {
    ClockText first = all.get(0).text();
    int size = first.numbers().size();
    boolean chained =
        size == 2
            && IntStream.range(1, all.size())
                .allMatch(i -> all.get(i).text().number(0) == all.get(i - 1).text().number(1));
    boolean periods = size > 3 || (size == 2 && (first.dash() || chained));
    if (all.stream().anyMatch(each -> each.text().start(periods).isEmpty())) {
      return Optional.empty();
    }
    List<Heading> headings = periods ? withoutTotals(all) : all;
    int[] starts =
        headings.stream().mapToInt(each -> each.text().start(periods).orElseThrow()).toArray();
    // From twelve to twelve and again, the order tells the halves better than AM and PM are
    // written.
    int step = DAY / starts.length;
    boolean inOrder =
        step * starts.length == DAY
            && IntStream.range(0, starts.length)
                .allMatch(i -> starts[i] % HALF_DAY == i * step % HALF_DAY)
            && (starts[0] == 0 || IntStream.of(starts).distinct().count() < starts.length);
    if (inOrder && starts.length >= 12) {
      Arrays.setAll(starts, i -> i * step);
      return laidOut(headings, starts, Kind.TIMES);
    }
    // Links are named 1-2 too, and mileposts 1.15.
    boolean wholeDay =
        starts.length >= 24
            && IntStream.of(starts).filter(start -> start % step == 0).distinct().count()
                == starts.length;
    if (headings.size() >= FEWEST && (sure || wholeDay || HOURS.matcher(first.words()).matches())) {
      return fromTimes(table, headings, starts, Kind.TIMES, periods);
    }
    return chained
            && headings.size() >= SOME
            && first.number(0) > 1
            && kind(table, all) != Kind.NAMES
        ? fromTimes(table, headings, starts, Kind.SOME_HOURS, true)
        : Optional.empty();
  }

  /** Without sums such as 06:00-22:00. */
  private static List<Heading> withoutTotals(List<Heading> periods) {
    return Collections.max(
        periods.stream()
            .collect(
                Collectors.groupingBy(
                    each -> (each.text().length() + 2 * MINUTE) / (5 * MINUTE),
                    TreeMap::new,
                    Collectors.toList()))
            .values(),
        Comparator.comparingInt(List::size));
  }

  private static Optional<SlotHeadings> fromTimes(
      ReadingsTable table, List<Heading> headings, int[] times, Kind kind, boolean periods) {
    Optional<int[]> starts = SlotStarts.of(times, periods);
    Require.that(
        starts.isPresent() || kind != Kind.TIMES,
        table.top().place(headings.get(0).column()),
        "the times that head the columns repeat, or run past midnight",
        "Give each row one day, with its slots on a 24-hour clock");
    return starts.flatMap(seconds -> laidOut(headings, seconds, kind));
  }

  private static Optional<SlotHeadings> laidOut(List<Heading> headings, int[] starts, Kind kind) {
    NavigableMap<Integer, Integer> columns = new TreeMap<>();
    for (int i = 0; i < starts.length; i++) {
      columns.put(starts[i], headings.get(i).column());
    }
    return Optional.of(new SlotHeadings(headings.get(0).text().words(), columns, kind));
  }

  /** The fewest seconds from a slot to the next. */
  int step() {
    return columns.headMap(columns.lastKey()).keySet().stream()
        .mapToInt(start -> requireNonNull(columns.higherKey(start)) - start)
        .min()
        .orElseThrow();
  }

  int firstColumn() {
    return requireNonNull(columns.firstEntry()).getValue();
  }
}
