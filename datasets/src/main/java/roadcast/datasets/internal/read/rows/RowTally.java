package roadcast.datasets.internal.read.rows;

import java.util.Locale;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.support.Words;

/** Counts all that is skipped, dropped, moved or merged, and keeps the first of each kind. */
public final class RowTally {
  /** Something that happens to rows or readings. An event with a remedy is a warning. */
  public enum Event {
    TITLE("row", "skipped %s of titles or notes", null),
    UNITS("row", "skipped %s of units", null),
    EMPTY_ROW("empty row", "skipped %s", null),
    HEADER_AGAIN("repeat", "skipped %s of the header", null),
    TOTAL("row", "skipped %s of totals", null),
    EMPTY_CELL("cell", "found %s empty or marked as missing", null),
    REPEAT("reading", "dropped %s for repeating another", null),
    REPEATED_HOUR(
        "reading", "averaged %s of the hour that the clocks repeat with the hour before", null),
    MOVED("reading", "moved %s to the nearest point of the grid", null),
    SCALED("sum", "scaled up %s for lacking some readings", null),
    BLANK_LINE(
        "blank line",
        "took %s for no step",
        "Write NaN for each node wherever a step has no readings"),
    EMPTY_STEP("row", "took %s of empty cells for a step each", "Remove any that is not one"),
    EMPTY_END("row", "dropped %s of empty cells at the end", "Write NaN in any that is a step"),
    CONFLICT(
        "reading",
        "averaged %s with a different one of the same node and time",
        "If the clocks went back then, set data.timezone and data.source_timezone to the roads' zone; if another column tells the rows apart, add it to data.columns.node"),
    FAR(
        "reading",
        "moved %s from far off the grid",
        "If the interval changes within the data, set data.interval to the longest"),
    CROWDED(
        "reading",
        "averaged %s with another that is nearest to the same step",
        "If the interval changes within the data, set a longer data.interval"),
    THIN_SUM(
        "sum",
        "left %s missing for lacking over half of the readings",
        "If absent rows mean no vehicles, write them with 0"),
    SUMMED_ZERO(
        "sum",
        "counted hidden zeros as no vehicles in %s",
        "If they are outages, those sums are too small: leave such cells empty, or name a column that flags them in data.missing_when"),
    SUMMED_CODE(
        "reading",
        "summed %s of other features than the target with a value of data.missing",
        "That key hides only the target's; if they are error codes too, leave those cells empty"),
    MOSTLY_SCALED(
        "node",
        "scaled up most sums of %s",
        "If such a node counts at a longer interval than the others, its sums are too large: read it separately"),
    WEEKEND("reading", "dropped %s at weekends", "Set data.days=all to keep them");

    private final String thing;
    private final String clause;
    private final @Nullable String remedy;

    Event(String thing, String clause, @Nullable String remedy) {
      this.thing = thing;
      this.clause = clause;
      this.remedy = remedy;
    }
  }

  private static final int WATCH_EVERY = 1 << 16;

  private LongConsumer watcher = readings -> {};
  private long filled;
  private final long[] counts = new long[Event.values().length];
  private final String[] firsts = new String[counts.length];

  // An array, since some events happen to every reading.
  @SuppressWarnings("EnumOrdinal")
  private static int at(Event event) {
    return event.ordinal();
  }

  public void add(Event event, Supplier<String> where) {
    add(event, 1, where);
  }

  public void add(Event event, long count, Supplier<String> where) {
    if (count > 0 && count(event) == 0) {
      firsts[at(event)] = where.get();
    }
    counts[at(event)] += count;
  }

  /** Tells now and then how many readings there have been, other than gaps and zeros. */
  public void watch(LongConsumer readings) {
    watcher = readings;
  }

  /** A cell's reading, which is counted if it is missing. */
  public float reading(NumberParser parser, Row row, int column) {
    float value = (float) parser.number(row, column);
    if (Float.isNaN(value)) {
      add(Event.EMPTY_CELL, () -> row.place(column));
    } else if (value != 0 && ++filled % WATCH_EVERY == 0) {
      watcher.accept(filled);
    }
    return value;
  }

  public long count(Event event) {
    return counts[at(event)];
  }

  /** As in "dropped 2 readings at weekends (first: 'a' at 2024-01-06T00:00)". */
  public String describe(Event event) {
    return String.format(Locale.ROOT, event.clause, Words.count(count(event), event.thing))
        + (count(event) == 1 ? " (" : " (first: ")
        + firsts[at(event)]
        + ")";
  }

  public void report(String name, ReadNotes notes) {
    for (Event event : Event.values()) {
      if (count(event) > 0) {
        // A file's own name need not be said twice.
        String fact = describe(event).replace(name + ", ", "");
        if (event.remedy == null) {
          notes.tell(name, fact);
        } else {
          notes.warn(name, fact, event.remedy);
        }
      }
    }
  }
}
