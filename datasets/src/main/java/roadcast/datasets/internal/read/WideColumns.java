package roadcast.datasets.internal.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.Words;

/**
 * The part that each column of a wide table plays.
 *
 * @param time the column of timestamps
 * @param indexed whether the first column only numbers the rows
 * @param nodes the column of each node, in the order of their names
 * @param unnamed columns without a name, which must stay empty
 */
record WideColumns(
    boolean header,
    OptionalInt time,
    boolean indexed,
    List<Integer> nodes,
    List<String> names,
    List<Integer> unnamed) {
  private static final int SAMPLE_ROWS = 50;

  private static final Set<String> TIME_NAMES =
      Set.of("time", "timestamp", "date", "datetime", "epoch");

  /** What tables hold beside their nodes: sums, the calendar and the weather. */
  private static final Pattern NO_NODE =
      Pattern.compile(
          "(grand)?total|sum|mean|average|id|year|month|week|day|hour|minute|dayofweek|dow|timeofday|hourofday"
              + "|(is)?(weekday|weekend|holiday)|weather|temp(erature)?|rain(fall)?|precipitation");

  private static final Pattern QUANTITY =
      Pattern.compile("(avg|average|mean|total)?(speed|flow|volume|count|occupancy|traveltime)");
  private static final Pattern NODE_COLUMN =
      Pattern.compile(
          "(node|sensor|station|detector|link|segment|site|report|entity)(id|name)?|tmc(code)?");

  /** Anything that starts like a date or a time of day, in any convention. */
  private static final Pattern TIME_LIKE =
      Pattern.compile("\\d{1,4}([-/.])\\w{1,3}\\1\\d{1,4}|\\d\\d?:\\d\\d|\\d{8}T\\d");

  /** No reading is as large as the seconds from 1970 to 1990, or as 201205010000. */
  private static final double SMALLEST_EPOCH = 6e8;

  /** Works out the columns from the table's first rows. */
  static WideColumns of(CsvRows rows, @Nullable Boolean stated, Notes notes) throws IOException {
    List<Row> sample = rows.peek(SAMPLE_ROWS);
    Row first = rows.first();
    first.refuseTitle();
    OptionalInt time = timeColumn(sample);
    boolean header;
    if (time.isEmpty()) {
      header = stated != null ? stated : FirstRow.isHeader(sample, notes);
    } else {
      header = !isTimeLike(first.cell(time.getAsInt()));
      if (stated != null && stated != header) {
        throw first.error(
            time.getAsInt(),
            "data.header is "
                + stated
                + ", but this row has "
                + (header ? "no" : "a")
                + " timestamp",
            "Leave data.header out");
      }
    }
    if (header && sample.size() == 1) {
      throw new BadInputException(
          rows.file(), "it has a header, but no readings", "Give a file with rows of data");
    }
    boolean indexed = header && Cells.isIndexName(first.cell(0)) && time.orElse(-1) != 0;
    List<Integer> nodes = new ArrayList<>();
    List<Integer> unnamed = new ArrayList<>();
    for (int column = indexed ? 1 : 0; column < first.width(); column++) {
      if (column != time.orElse(-1)) {
        (header && first.cell(column).isEmpty() ? unnamed : nodes).add(column);
      }
    }
    if (nodes.isEmpty()) {
      throw first.error(
          "there is no column of readings", "Give one per node, with commas between them");
    }
    List<String> names = header ? names(first, nodes, notes) : NodeNames.numbered(nodes.size());
    return new WideColumns(header, time, indexed, nodes, names, unnamed);
  }

  /** The first column that holds times in any form; reading them refuses the forms not read. */
  private static OptionalInt timeColumn(List<Row> sample) {
    List<Row> filled =
        sample.stream()
            .skip(sample.size() > 1 ? 1 : 0)
            .filter(row -> !row.isEmpty())
            .limit(2)
            .toList();
    return IntStream.range(0, sample.get(0).width())
        .filter(column -> filled.stream().anyMatch(row -> isTimeLike(row.cell(column))))
        .findFirst();
  }

  private static boolean isTimeLike(String cell) {
    return TIME_LIKE.matcher(cell).lookingAt()
        || (Cells.isNumber(cell) && Cells.value(cell) >= SMALLEST_EPOCH);
  }

  private static List<String> names(Row header, List<Integer> columns, Notes notes) {
    Set<String> names = new LinkedHashSet<>();
    for (int column : columns) {
      String name = header.cell(column);
      if (TIME_NAMES.contains(Cells.keyword(name))) {
        throw header.error(
            column,
            "column "
                + Words.quote(name)
                + " is neither a node nor the one column of ISO timestamps",
            "Give the times in one column, as 2024-01-31T08:05, or remove it and set data.start and data.interval");
      }
      if (columns.size() > 1 && NODE_COLUMN.matcher(Cells.keyword(name)).matches()) {
        throw header.error(
            column,
            "column "
                + Words.quote(name)
                + " suggests a long table, with a row per time and node, which is not read",
            "Pivot it to a row per time and a column per node");
      }
      if (Times.parse(name).isPresent()) {
        throw header.error(
            column,
            "a time heads this column",
            "Transpose the table, to a row per time and a column per node");
      }
      if (NO_NODE.matcher(Cells.keyword(name)).matches()
          || (columns.size() > 1 && QUANTITY.matcher(Cells.keyword(name)).matches())) {
        notes.warn(
            header.place(column),
            "column " + Words.quote(name) + " is read as a node",
            "Remove it if it is none: every column is forecast and scored as the same quantity");
      }
      if (!names.add(name)) {
        throw header.error(
            column, "a second column is named " + Words.quote(name), "Give each node its own name");
      }
    }
    return List.copyOf(names);
  }
}
