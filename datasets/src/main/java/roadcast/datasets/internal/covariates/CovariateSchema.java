package roadcast.datasets.internal.covariates;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.covariates.CovariateColumn.Cell;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings.Options;
import roadcast.datasets.internal.settings.CovariateSettings.Rows;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * The inputs that a table gives a model. The training part settles them, and a run stores them.
 *
 * @param nodes how many nodes had values in training; 0 if the table is of the whole network
 */
public record CovariateSchema(RowTiming timing, int nodes, List<Input> inputs) {
  /** Each label is an input over the window and the horizon, and a rare one teaches little. */
  static final int MOST_LABELS = 12;

  /** What an input is made of. */
  public enum Form {
    NUMBER,
    /** A number where an empty cell is 0, as in a column of 1 and nothing. */
    FLAG,
    /** 1 where the cell is its label, and otherwise 0. */
    LABEL,
    /** 1 during any event. */
    ANY_EVENT
  }

  /** One input; {@code label} is empty unless its form has one. */
  public record Input(String column, Form form, String label) {
    String name() {
      return form == Form.LABEL ? column + "=" + label : column;
    }

    float value(Cell cell) {
      return switch (form) {
        case NUMBER -> (float) cell.number();
        case FLAG -> cell.isMissing() ? 0 : (float) cell.number();
        case LABEL -> cell.label().equals(label) ? 1 : 0;
        case ANY_EVENT -> 1;
      };
    }
  }

  public CovariateSchema {
    inputs = List.copyOf(inputs);
  }

  public boolean perNode() {
    return nodes > 0;
  }

  /** Settles them, and says how. Null if the training part has nothing to learn from. */
  static @Nullable CovariateSchema of(
      CovariateRows given, Side side, Options options, Readings training, ReadNotes notes) {
    boolean strange = !given.strangers().isEmpty() && !given.namesNodes();
    CovariateRows table = strange ? given.everywhere() : given;
    long from = CovariateRows.seconds(training.timeline().start());
    long to = CovariateRows.seconds(training.timeline().time(training.steps()));
    int[] before =
        table
            .all()
            .filter(row -> table.nodes()[row] != CovariateRows.UNKNOWN && table.starts()[row] < to)
            .toArray();
    int[] used =
        IntStream.of(before)
            .filter(
                row ->
                    (table.hasEnds() ? table.ends()[row] : table.starts()[row] + CovariateRows.DAY)
                        > from)
            .toArray();
    if (used.length == 0) {
      notes.warn(
          table.place(),
          "none of its rows lies in the training period, from "
              + training.timeline().start()
              + " to "
              + CovariateRows.time(to)
              + ", so "
              + side.key()
              + " has no effect",
          "Give rows for that period");
      return null;
    }
    RowTiming timing = RowTiming.of(table, used, side, options, training, notes);
    if (strange) {
      requireOneStation(given, timing, side, notes);
    }
    int[] rows = timing.rows() == Rows.CHANGES ? before : used;
    List<Input> inputs = new ArrayList<>();
    List<String> categories = options.categories() == null ? List.of() : options.categories();
    for (String name : categories) {
      Require.that(
          table.column(name).isPresent(),
          side.options() + ".categories",
          table.place()
              + " has no covariate "
              + Words.quote(name)
              + ", only "
              + Words.some(table.columns().stream().map(CovariateColumn::name).toList()),
          "Name one of its columns");
    }
    for (CovariateColumn column : table.columns()) {
      inputs.addAll(
          inputs(
              column,
              rows,
              categories.stream().anyMatch(column::isCalled),
              timing,
              table.place(),
              notes));
    }
    if (timing.rows() == Rows.EVENTS
        && (inputs.size() != 1 || !isAlwaysOn(inputs.get(0), table, rows))) {
      inputs.add(new Input("any event", Form.ANY_EVENT, ""));
    }
    if (inputs.isEmpty()) {
      notes.warn(
          table.place(),
          "it has no column to learn from, so " + side.key() + " has no effect",
          "Give columns of numbers or of a few labels");
      return null;
    }
    int nodes =
        table.namesNodes()
            ? (int)
                Math.max(
                    1,
                    IntStream.of(rows)
                        .map(row -> table.nodes()[row])
                        .filter(node -> node >= 0)
                        .distinct()
                        .count())
            : 0;
    notes.tell(
        table.place(),
        "it gives "
            + Words.listed(inputs.stream().map(Input::name).toList(), Words.of(side) + " covariate")
            + (nodes == 0
                ? " for the whole road network"
                : " at " + Words.count(nodes, "node") + " in the training period"));
    return new CovariateSchema(timing, nodes, inputs);
  }

  /** A weather station's file names the station in every row. */
  private static void requireOneStation(
      CovariateRows table, RowTiming timing, Side side, ReadNotes notes) {
    Require.that(
        table.strangers().size() == 1
            && timing.rows() == Rows.SERIES
            && !table.nodeColumn().equalsIgnoreCase("node"),
        table.place(),
        "its column "
            + Words.quote(table.nodeColumn())
            + " names none of the readings' nodes, but "
            + Words.some(table.strangers()),
        "Spell them as the readings do, or set "
            + side.options()
            + ".columns.node to another column, or to none if the rows are of the whole road network");
    notes.tell(
        table.place(),
        Words.some(table.strangers()) + " is no node, so its rows are of the whole road network");
  }

  private static boolean isAlwaysOn(Input input, CovariateRows table, int[] rows) {
    CovariateColumn column = table.column(input.column()).orElseThrow();
    return IntStream.of(rows).allMatch(row -> input.value(column.cell(row)) == 1);
  }

  private static List<Input> inputs(
      CovariateColumn column,
      int[] rows,
      boolean category,
      RowTiming timing,
      String place,
      ReadNotes notes) {
    List<Cell> cells =
        IntStream.of(rows).mapToObj(column::cell).filter(cell -> !cell.isMissing()).toList();
    Map<String, Long> counts =
        cells.stream()
            .collect(Collectors.groupingBy(Cell::label, TreeMap::new, Collectors.counting()));
    String name = Words.quote(column.name());
    boolean events = timing.rows() == Rows.EVENTS;
    boolean blanks = cells.size() < rows.length;
    // A word among many numbers is a slip, which CovariateTable refuses.
    boolean numbers =
        !category
            && (cells.stream().noneMatch(Cell::isText)
                || 2 * cells.stream().filter(Cell::isFigure).count() > cells.size());
    boolean flag = numbers && cells.stream().allMatch(cell -> cell.number() == 1);
    boolean alsoOff = events || (blanks && (flag || !numbers));
    if (cells.isEmpty() || (counts.size() == 1 && (cells.get(0).isQuiet() || !alsoOff))) {
      notes.warn(
          place,
          name + " is left out, as it never varies in the training period",
          "Give a period in which it does");
      return List.of();
    }
    if (numbers) {
      if (flag && blanks) {
        notes.tell(place, "an empty cell of " + name + " is 0");
      }
      return List.of(new Input(column.name(), flag || events ? Form.FLAG : Form.NUMBER, ""));
    }
    if (!category && counts.size() > MOST_LABELS && 2 * counts.size() > cells.size()) {
      notes.tell(place, name + " is left out, as its texts seldom repeat");
      return List.of();
    }
    List<String> labels =
        counts.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue(Comparator.reverseOrder()))
            .limit(MOST_LABELS)
            .map(Map.Entry::getKey)
            .toList();
    notes.tell(
        place,
        name
            + " is a category, with "
            + Words.listed(labels, "label")
            + (labels.size() < counts.size() ? ", the commonest of " + counts.size() : ""));
    return labels.stream().map(label -> new Input(column.name(), Form.LABEL, label)).toList();
  }

  /** The labels of a column's inputs. */
  List<String> labels(String column) {
    return inputs.stream()
        .filter(input -> input.form() == Form.LABEL && input.column().equals(column))
        .map(Input::label)
        .toList();
  }
}
