package roadcast.datasets.internal.read;

import java.io.IOException;
import java.util.function.IntToLongFunction;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.DataSettings;
import roadcast.datasets.internal.Words;

/** Reads a table with a row per time and a column per node. */
final class WideTable {
  private final CsvRows rows;
  private final DataSettings settings;
  private final Notes notes;
  private final WideColumns columns;
  private final SeriesBuilder readings;
  private final float[] values;

  private WideTable(CsvRows rows, DataSettings settings, Notes notes) throws IOException {
    this.rows = rows;
    this.settings = settings;
    this.notes = notes;
    columns = WideColumns.of(rows, settings.header(), notes);
    values = new float[columns.nodes().size()];
    readings = new SeriesBuilder(values.length);
  }

  /** A table's readings, and whether a header named their nodes. */
  record Result(Series series, boolean named) {}

  static Result read(CsvRows rows, DataSettings settings, Notes notes) throws IOException {
    WideTable table = new WideTable(rows, settings, notes);
    return new Result(table.read(), table.columns.header());
  }

  private Series read() throws IOException {
    if (columns.header()) {
      rows.next();
    }
    String nodes = Words.count(values.length, "node");
    notes.tell(
        rows.file(),
        columns.header()
            ? "line "
                + rows.first().line()
                + " names "
                + nodes
                + " ("
                + Words.some(columns.names())
                + ")"
            : "there is no header, so the columns are numbered from 0 as " + nodes);
    if (columns.indexed()) {
      notes.tell(rows.file(), "column 1 only numbers the rows");
    }
    return columns.time().isPresent() ? readTimed(columns.time().getAsInt()) : readUntimed();
  }

  private Series readTimed(int timeColumn) throws IOException {
    Timestamps times = new Timestamps(rows.file(), timeColumn);
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (!row.isEmpty()) {
        times.add(row);
        add(row);
      }
    }
    Timeline timeline = times.timeline(settings);
    notes.tell(rows.file(), "column " + (timeColumn + 1) + " has timestamps, " + timeline);
    long[] steps = times.steps(timeline);
    Period period = Period.of(timeline, steps[steps.length - 1] + 1, settings, rows.file(), notes);
    times.checkGaps(timeline, steps, period, notes);
    return build(timeline, period, row -> steps[row]);
  }

  /** Here only its position gives a row its time, so nothing may be skipped. */
  private Series readUntimed() throws IOException {
    Row previous = null;
    int emptyRows = 0;
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (previous != null) {
        checkFollows(previous, row);
      }
      add(row);
      emptyRows += row.isEmpty() ? 1 : 0;
      previous = row;
    }
    if (emptyRows > 0) {
      notes.warn(
          rows.file(),
          Words.count(emptyRows, "row") + " of empty cells each count as a step",
          "Remove any that is not one");
    }
    Timeline timeline = Calendars.stated(settings, rows.file());
    notes.tell(rows.file(), "there are no timestamps, so the settings time the rows, " + timeline);
    return build(
        timeline, Period.of(timeline, readings.rows(), settings, rows.file(), notes), row -> row);
  }

  private void checkFollows(Row previous, Row row) {
    if (row.line() != previous.line() + 1) {
      throw row.error(
          "a blank line comes before it, and without timestamps that may or may not be a step",
          "Remove the line, or write NaN for each missing reading");
    }
    if (columns.indexed() && row.number(0) != previous.number(0) + 1) {
      throw row.error(
          0,
          "the first column has no node's name, yet does not number the rows one by one",
          "Name it if it is a node, or give ISO timestamps in it");
    }
  }

  private void add(Row row) {
    for (int node = 0; node < values.length; node++) {
      values[node] = (float) row.number(columns.nodes().get(node));
    }
    for (int column : columns.unnamed()) {
      if (!row.cell(column).isEmpty()) {
        throw row.error(
            column,
            "its column has no name on line " + rows.first().line(),
            "Name the column, and remove any title above the header");
      }
    }
    readings.add(values);
  }

  private Series build(Timeline timeline, Period period, IntToLongFunction stepOfRow) {
    return new Series(
        timeline.from(period.from()),
        columns.names(),
        readings.build(
            Math.toIntExact(period.steps()), row -> stepOfRow.applyAsLong(row) - period.from()));
  }
}
