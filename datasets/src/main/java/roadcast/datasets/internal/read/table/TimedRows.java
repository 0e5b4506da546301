package roadcast.datasets.internal.read.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.rows.RowTally;
import roadcast.datasets.internal.read.rows.RowTally.Event;
import roadcast.datasets.internal.read.series.MissingMask;
import roadcast.datasets.internal.read.time.TimestampParser;
import roadcast.datasets.internal.read.time.Timestamps;

/** The rows of readings in a table with timestamps. All other rows are counted and skipped. */
final class TimedRows {
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub)?totals?|sum|summe|mean|average):?");

  /** What reports write below their dates, as in "Weekday Avg". */
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)\\b(totals?|avg|average|mean|a?adt|gesamt|mittel(wert)?)\\b");

  private record Condition(int column, Predicate<String> isStale) {}

  private final ReadingsTable table;
  private final TimeColumns time;
  private final RowTally tally;
  private final List<Condition> conditions = new ArrayList<>();
  private boolean started;
  private int stamp;

  TimedRows(ReadingsTable table, TimeColumns time, Map<String, String> stale, RowTally tally) {
    this.table = table;
    this.time = time;
    this.tally = tally;
    stale.forEach(
        (name, value) ->
            conditions.add(
                new Condition(
                    table.require(MissingMask.WHEN, name), MissingMask.staleCells(value))));
  }

  /** The columns that time the rows or tell which are stale. */
  List<Integer> columns() {
    List<Integer> columns = new ArrayList<>(time.columns());
    conditions.forEach(condition -> columns.add(condition.column()));
    return columns;
  }

  /** The next row of readings, or null at the end. */
  @Nullable Row next(Timestamps stamps) throws IOException {
    for (Row row = table.next(); row != null; row = table.next()) {
      stamp = stamps.known(time.key(row));
      Event other = stamp >= 0 ? null : other(row);
      if (other == null) {
        table.checkWidth(row);
        stamp = stamp >= 0 ? stamp : time.add(row, stamps);
        started = true;
        return row;
      }
      tally.add(other, row::place);
    }
    return null;
  }

  /** The number of the last row's stamp. */
  int stamp() {
    return stamp;
  }

  boolean isStale(Row row) {
    for (Condition condition : conditions) {
      if (condition.isStale().test(row.cell(condition.column()))) {
        return true;
      }
    }
    return false;
  }

  /** What a row is, unless it is one of readings. */
  private @Nullable Event other(Row row) {
    String first = row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
    String when = row.cell(time.first());
    if (first.isEmpty()) {
      return Event.EMPTY_ROW;
    }
    if (TimestampParser.isDateLike(when) || Cells.isNumber(when)) {
      return null;
    }
    // A sheet shows ### for a date that does not fit its column, and #REF! for a lost one.
    if (first.startsWith("#") && row.cells().stream().noneMatch(Cells::isNumber)) {
      return Event.TITLE;
    }
    if (table.isNamed() && row.cells().equals(table.top().cells())) {
      return Event.HEADER_AGAIN;
    }
    if (TOTAL.matcher(first).matches() || SUMMARY.matcher(when).find()) {
      return Event.TOTAL;
    }
    return !started && TableHead.isUnits(row, time.first()) ? Event.UNITS : null;
  }
}
