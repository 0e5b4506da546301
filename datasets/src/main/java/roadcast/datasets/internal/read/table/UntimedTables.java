package roadcast.datasets.internal.read.table;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.NumberParser;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.rows.RowTally;
import roadcast.datasets.internal.read.series.Features;
import roadcast.datasets.internal.read.series.ProcessedReadings;
import roadcast.datasets.internal.read.series.RawReadings;
import roadcast.datasets.internal.read.series.ReadingsSize;
import roadcast.datasets.internal.read.series.SeriesBuilder;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.time.Calendars;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Words;

/** Joins wide tables without timestamps, where only its position gives a row its time. */
final class UntimedTables {
  /** The fewest digits at which a row of readings cannot equal the header by chance. */
  private static final int TELLING_DIGITS = 10;

  private final ReadingsTable first;
  private final WideColumns firstColumns;
  private final DataSettings settings;
  private final RowTally tally;
  private final SeriesBuilder readings;

  /** The rows of empty cells since the last with a reading, and the place of the first. */
  private int emptyRows;

  private String firstEmpty = "";

  UntimedTables(ReadingsTable first, DataSettings settings, RowTally tally, ReadNotes notes)
      throws IOException {
    this.first = first;
    this.settings = settings;
    this.tally = tally;
    refuseColumnSettings();
    firstColumns = WideColumns.of(first, List.of(), settings, notes);
    readings = new SeriesBuilder(firstColumns.nodes().size());
    read(first, firstColumns);
  }

  private void refuseColumnSettings() {
    String time = settings.columns().time();
    if (time != null) {
      int column = first.require("data.columns.time", time);
      Row row = first.head().body().get(0);
      throw row.error(
          column,
          Words.quote(row.cell(column)) + " is no date and time",
          "Write it as ISO does, 2024-01-31T08:05");
    }
    String node = settings.columns().node();
    if (node != null) {
      throw first
          .top()
          .error(
              first.require("data.columns.node", node),
              "a long table needs timestamps, and no column holds any",
              "Add them, as 2024-01-31T08:05");
    }
  }

  /** Appends a further table's rows. */
  void add(ReadingsTable table, ReadNotes notes) throws IOException {
    WideColumns columns = WideColumns.of(table, List.of(), settings, notes);
    if (!columns.names().equals(firstColumns.names())) {
      throw table
          .top()
          .error(
              "its columns are not those of " + first.file(),
              "Give files without timestamps the same columns, in the same order");
    }
    read(table, columns);
  }

  private void read(ReadingsTable table, WideColumns columns) throws IOException {
    NumberParser parser = table.numberParser(columns.nodes(), settings);
    int[] cells = columns.nodes().stream().mapToInt(Integer::intValue).toArray();
    float[] values = new float[cells.length];
    Row previous = null;
    int skipped = 0;
    for (Row row = table.next(); row != null; row = table.next()) {
      if (previous == null && table.isNamed() && isUnits(row)) {
        tally.add(RowTally.Event.UNITS, row::place);
        continue;
      }
      Optional<RowTally.Event> other = other(table, row);
      if (other.isPresent()) {
        tally.add(other.get(), row::place);
        skipped++;
        continue;
      }
      table.checkWidth(row);
      checkFollows(previous, skipped, row, columns);
      skipped = 0;
      columns.checkIdle(table, row);
      for (int node = 0; node < values.length; node++) {
        values[node] = tally.reading(parser, row, cells[node]);
      }
      if (row.isEmpty()) {
        firstEmpty = emptyRows++ == 0 ? row.place() : firstEmpty;
      } else {
        tally.add(RowTally.Event.EMPTY_STEP, emptyRows, () -> firstEmpty);
        emptyRows = 0;
        if (previous == null && row.filled().stream().allMatch("-"::equals)) {
          tally.add(RowTally.Event.EMPTY_STEP, row::place);
        }
      }
      readings.add(values);
      previous = row;
    }
  }

  /** What a row is, if it is a comment or the header of a file that was appended. */
  private static Optional<RowTally.Event> other(ReadingsTable table, Row row) {
    if (row.cell(0).startsWith("# ") || row.cell(0).equals("#")) {
      return row.cells().stream().anyMatch(Cells::isNumber)
          ? Optional.empty()
          : Optional.of(RowTally.Event.TITLE);
    }
    boolean again =
        table.isNamed()
            && row.cells().equals(table.top().cells())
            && (row.cells().stream().anyMatch(NumberParser::isText)
                || String.join("", row.cells()).length() >= TELLING_DIGITS);
    return again ? Optional.of(RowTally.Event.HEADER_AGAIN) : Optional.empty();
  }

  private static boolean isUnits(Row row) {
    return TableHead.isUnits(row, row.width()) && row.cells().stream().anyMatch(Cells::isText);
  }

  private void checkFollows(@Nullable Row previous, int skipped, Row row, WideColumns columns) {
    if (previous == null) {
      return;
    }
    long blank = row.line() - previous.line() - 1 - skipped;
    if (blank > 0 && row.width() == 1) {
      throw row.error(
          "a blank line comes before it, and without timestamps that may or may not be a step",
          "Remove the line, or write NaN for each missing reading");
    }
    tally.add(RowTally.Event.BLANK_LINE, blank, () -> "above " + row.place());
    for (int column :
        row.isEmpty() || previous.isEmpty() ? List.<Integer>of() : columns.indices()) {
      if (row.number(column) != previous.number(column) + 1) {
        throw row.error(
            column,
            "this column has no node's name, yet does not number the rows one by one",
            "Name it if it is a node, or give timestamps in it");
      }
    }
  }

  ProcessedReadings finish(String name, ReadNotes notes) {
    Timeline timeline = Calendars.stated(settings, name);
    notes.tell(name, "there are no timestamps, so the settings time the rows, " + timeline);
    tally.add(RowTally.Event.EMPTY_END, emptyRows, () -> firstEmpty);
    int steps = readings.rows() - emptyRows;
    List<String> nodes = firstColumns.names();
    RawReadings raw =
        new RawReadings(
            new RawReadings.Regular(timeline),
            nodes,
            List.of(Features.lone(settings, name, notes)),
            List.<float[][]>of(
                new ReadingsSize(steps, nodes.size(), 1).make(name, () -> readings.build(steps))),
            first.isNamed());
    return ProcessedReadings.of(raw, settings, name, notes);
  }
}
