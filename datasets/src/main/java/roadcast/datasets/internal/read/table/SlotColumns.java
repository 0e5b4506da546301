package roadcast.datasets.internal.read.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.table.SlotHeadings.Kind;
import roadcast.datasets.internal.read.time.ClockText;
import roadcast.datasets.internal.read.time.ClockUnit;
import roadcast.datasets.internal.read.time.TimeConventions;
import roadcast.datasets.internal.read.time.TimeGrid;
import roadcast.datasets.internal.read.time.TimestampParser;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;

/**
 * Recognises a table with a row per day and a column per slot, or a row per hour and a column per
 * part of it. Headings such as 0 to 23 could also be sensors with daily readings, so the rest of
 * the table, or {@code data.interval}, must tell.
 */
final class SlotColumns {
  private static final int HOUR = 3_600;

  /** A table's times and readings. */
  record Layout(TimeColumns time, LongColumns columns) {}

  private final ReadingsTable table;
  private final TimeColumns time;
  private final DataSettings settings;
  private final ReadNotes notes;

  private SlotColumns(
      ReadingsTable table, TimeColumns time, DataSettings settings, ReadNotes notes) {
    this.table = table;
    this.time = time;
    this.settings = settings;
    this.notes = notes;
  }

  static Optional<Layout> of(
      ReadingsTable table, TimeColumns time, DataSettings settings, ReadNotes notes) {
    return new SlotColumns(table, time, settings, notes).layout();
  }

  private Optional<Layout> layout() {
    List<TimestampParser.Parsed> dates =
        table.sample().stream()
            .flatMap(row -> TimestampParser.parse(time.date().text(row)).stream())
            .toList();
    List<Integer> free = table.where(column -> !time.has(column));
    boolean daily = dates.stream().map(TimestampParser.Parsed::second).distinct().count() == 1;
    boolean hourly = dates.stream().allMatch(date -> date.second() % HOUR == 0);
    if (!daily && !hourly) {
      return Optional.empty();
    }
    List<SlotHeadings> sets =
        SlotHeadings.among(
                table,
                free.stream()
                    .filter(column -> table.isNamed() || !table.holdsWords(column))
                    .toList())
            .stream()
            .filter(
                set ->
                    set.kind() == Kind.PARTS_OF_HOUR
                        ? hasRowsOfHours(daily)
                        : daily && hasRowsOfDays(set, dates))
            .filter(set -> !table.holdsWords(set.firstColumn()))
            .toList();
    if (sets.isEmpty()) {
      return Optional.empty();
    }
    Set<Integer> slots =
        sets.stream().flatMap(set -> set.columns().values().stream()).collect(Collectors.toSet());
    List<Integer> labels = free.stream().filter(column -> !slots.contains(column)).toList();
    NodeColumns node = NodeColumns.named(table, time, labels, settings);
    node =
        (node.isEmpty() ? NodeColumns.shown(table, time, labels, true) : node)
            .withParts(table, labels);
    if (!areSlots(sets.get(0), !node.isEmpty() || time.repeat(table), slots)) {
      return Optional.empty();
    }
    List<String> features = LongColumns.stated(settings);
    List<SlotHeadings> chosen =
        features.isEmpty()
            ? List.of(choose(sets, null))
            : features.stream().map(name -> choose(sets, name)).toList();
    SlotHeadings first = chosen.get(0);
    Require.that(
        Set.copyOf(chosen).size() == chosen.size()
            && chosen.stream()
                .allMatch(set -> set.columns().keySet().equals(first.columns().keySet())),
        "data.features",
        "it names several, but " + table.file() + " lacks a column for each of them in every slot",
        "Name one, or give a long table");
    warnOfStrays(first, labels);
    int lead = first.columns().firstKey();
    List<LongColumns.Slot> readings =
        first.columns().keySet().stream()
            .map(
                start ->
                    new LongColumns.Slot(
                        start - lead,
                        chosen.stream()
                            .map(set -> requireNonNull(set.columns().get(start)))
                            .toList()))
            .toList();
    boolean hours = first.kind() == Kind.PARTS_OF_HOUR;
    notes.tell(
        table.file(),
        "it has a row per "
            + (hours ? "hour" : "day")
            + ", with "
            + Words.count(readings.size(), "slot")
            + " of "
            + TimeGrid.describe(first.step())
            + ", of which "
            + table.label(first.firstColumn())
            + (hours ? " is the first" : " starts at " + ClockText.spell(lead)));
    return Optional.of(
        new Layout(
            hours ? time : time.ofDays(lead),
            new LongColumns(node, readings, features.isEmpty() ? List.of(name(first)) : features)));
  }

  /** A slot whose heading is spelt unlike the others would be lost. */
  private void warnOfStrays(SlotHeadings set, List<Integer> labels) {
    int step = set.step();
    for (var slot : set.columns().entrySet()) {
      var next = set.columns().higherEntry(slot.getKey());
      int between = slot.getValue() + 1;
      boolean stray =
          next == null
              ? ClockText.of(table.name(between))
                  .filter(text -> set.kind() == Kind.CODES && text.words().equals(set.words()))
                  .isPresent()
              : next.getKey() - slot.getKey() > step && between < next.getValue();
      if (stray && labels.contains(between)) {
        notes.warn(
            table.top().place(between),
            "column " + table.label(between) + " stands among the slots, but is left out",
            "If it is a slot of the same day, head all slots alike");
      }
    }
  }

  /** Whether the first rows all start on the hour. */
  private boolean hasRowsOfHours(boolean daily) {
    return time.clocks().isEmpty()
        ? !daily
        : time.clocks().size() == 1
            && (time.conventions().clock() == TimeConventions.Clock.HOURS
                || table.cells(time.clocks().get(0)).stream()
                    .allMatch(cell -> cell.matches("\\d\\d?:00.*")))
            && table.layout() == KnownLayout.PLAIN;
  }

  /** The newest step of a wide table has one time too. */
  private boolean hasRowsOfDays(SlotHeadings set, List<TimestampParser.Parsed> dates) {
    if (set.kind() == Kind.TIMES) {
      return true;
    }
    boolean oneStep =
        dates.stream().distinct().count() == 1
            && (dates.get(0).second() != 0
                || (set.kind() != Kind.CODES
                    && !table.mostly(
                        time.first(),
                        cell ->
                            !cell.contains(":")
                                && cell.length() <= 10
                                && !TimestampParser.isLargeNumber(cell))
                    && !time.repeat(table)));
    return time.clocks().isEmpty() && !oneStep;
  }

  /** Decides on headings that could also be those of nodes or features. */
  private boolean areSlots(SlotHeadings set, boolean rowsNameNodes, Set<Integer> slots) {
    if (LongColumns.stated(settings).stream()
        .anyMatch(name -> table.find(name).filter(slots::contains).isPresent())) {
      return false;
    }
    if (!EnumSet.of(Kind.NUMBERS, Kind.NAMES, Kind.SOME_HOURS).contains(set.kind())) {
      return true;
    }
    if (rowsNameNodes && set.kind() != Kind.NAMES) {
      return true;
    }
    TimeSpan interval = settings.interval();
    if (interval != null) {
      long seconds = interval.duration().toSeconds();
      return seconds >= set.step() && seconds < ClockUnit.DAY;
    }
    String choose =
        "Set data.interval="
            + TimeGrid.describe(set.step())
            + " if they are times of day, or data.interval=1d if they are nodes";
    String place = table.top().place(set.firstColumn());
    String those =
        "the "
            + Words.count(set.columns().size(), "column")
            + " from "
            + table.label(set.firstColumn());
    DayShape shape = set.kind() == Kind.SOME_HOURS ? DayShape.SMOOTH : DayShape.of(table, set);
    if (shape == DayShape.QUIET_NIGHT && set.kind() == Kind.NUMBERS) {
      notes.warn(
          place,
          those + " are read as times of day, since they rise and fall as a day's traffic does",
          choose);
      return true;
    }
    Require.that(
        shape == DayShape.NONE || (shape == DayShape.SMOOTH && set.kind() == Kind.NAMES),
        place,
        those + " could be the slots of each day, or nodes with a reading a day",
        choose);
    if (set.kind() == Kind.NUMBERS) {
      notes.warn(place, those + " are read as nodes with a reading a day", choose);
    }
    return false;
  }

  /** The set of a feature's name; without one, that of the quantity to forecast. */
  private SlotHeadings choose(List<SlotHeadings> sets, @Nullable String feature) {
    Quantity stated = feature == null ? settings.quantity() : Quantity.named(feature).orElse(null);
    List<Predicate<SlotHeadings>> tests = new ArrayList<>();
    if (feature != null) {
      tests.add(set -> set.words().equals(Words.keyword(feature).replaceAll("\\d", "")));
    }
    for (Quantity wanted :
        stated != null
            ? List.of(stated)
            : feature == null ? LongColumns.PREFERRED : List.<Quantity>of()) {
      tests.add(set -> quantity(set).equals(Optional.of(wanted)));
    }
    tests.add(
        set ->
            !SideColumns.isFlag(table, set.firstColumn())
                && (stated == null || quantity(set).isEmpty()));
    for (Predicate<SlotHeadings> test : tests) {
      List<SlotHeadings> passed = sets.stream().filter(test).toList();
      if (passed.size() == 1) {
        return passed.get(0);
      }
    }
    throw table
        .top()
        .error(
            "its slots are those of "
                + Words.some(sets.stream().map(SlotHeadings::words).toList())
                + ", and the settings choose none",
            "Set data.target to one");
  }

  private Optional<Quantity> quantity(SlotHeadings set) {
    return Quantity.mentioned(table.name(set.firstColumn()));
  }

  private String name(SlotHeadings set) {
    return quantity(set).filter(told -> told != Quantity.OTHER).map(Words::of).orElse("value");
  }
}
