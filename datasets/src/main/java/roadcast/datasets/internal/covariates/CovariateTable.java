package roadcast.datasets.internal.covariates;

import java.nio.FloatBuffer;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.CovariateColumn.Cell;
import roadcast.datasets.internal.covariates.CovariateSchema.Form;
import roadcast.datasets.internal.covariates.CovariateSchema.Input;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings.Options;
import roadcast.datasets.internal.settings.CovariateSettings.Rows;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.support.HeapGuard;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * A table's rows under a schema, which gives their values at the steps of any period.
 *
 * <p>A step has the mean of the rows that begin within it, or else the last that still holds; of
 * events, it has the sum of those that touch it. Nothing is interpolated, so a step owes nothing to
 * a row from after its end.
 */
final class CovariateTable {
  private static final int[] NO_ROWS = {};

  private final CovariateSchema schema;
  private final CovariateRows rows;
  private final List<String> nodes;
  private final RowTiming timing;
  private final boolean past;
  private final Map<Integer, int[]> byNode;

  /** Refuses rows that do not fit the schema, and says what it passes over. */
  CovariateTable(
      CovariateSchema schema,
      CovariateRows given,
      Side side,
      Options options,
      List<String> nodes,
      ReadNotes notes) {
    Require.that(
        schema.perNode() || !given.namesNodes(),
        given.place(),
        "it has rows for single nodes, and the run's "
            + side.key()
            + " was of the whole road network",
        "Give a table like the run's, or train a new run");
    this.schema = schema;
    this.nodes = nodes;
    rows = schema.perNode() ? given : given.everywhere();
    timing = schema.timing().under(rows, side, options);
    past = side == Side.PAST;
    byNode = rows.byNode(rows.all());
    if (!rows.strangers().isEmpty()) {
      notes.warn(
          rows.place(),
          "left out the rows of " + Words.listed(rows.strangers(), "unknown node"),
          "If they are nodes, spell them as the readings do");
    }
    if (rows.size() > 0) {
      schema.inputs().stream()
          .filter(input -> input.form() != Form.ANY_EVENT)
          .map(Input::column)
          .distinct()
          .forEach(name -> check(name, side, notes));
    }
    warnOfRepeats(side, notes);
  }

  private void check(String name, Side side, ReadNotes notes) {
    CovariateColumn column =
        rows.column(name)
            .orElseThrow(
                () ->
                    new BadInputException(
                        rows.place(),
                        "it has no column " + Words.quote(name) + ", which the run reads",
                        "Give the columns that the run was trained on"));
    List<String> labels = schema.labels(name);
    List<Cell> cells =
        rows.all()
            .filter(row -> rows.nodes()[row] != CovariateRows.UNKNOWN)
            .mapToObj(column::cell)
            .filter(
                cell ->
                    labels.isEmpty()
                        ? cell.isText()
                        : !cell.isMissing() && !labels.contains(cell.label()))
            .distinct()
            .toList();
    if (!cells.isEmpty() && labels.isEmpty()) {
      throw new BadInputException(
          Objects.requireNonNull(cells.get(0).place()),
          Words.quote(cells.get(0).label()) + " stands among the numbers of " + Words.quote(name),
          "Write a number, list it in "
              + side.options()
              + ".missing, or list the column in "
              + side.options()
              + ".categories");
    }
    if (labels.isEmpty()) {
      warnOfCodes(column, side, notes);
    }
    if (!cells.isEmpty()) {
      notes.warn(
          rows.place(),
          Words.quote(name)
              + " has "
              + Words.listed(cells.stream().map(Cell::label).distinct().toList(), "label")
              + " that the training period has "
              + (labels.size() < CovariateSchema.MOST_LABELS ? "not" : "seldom or never"),
          "Each counts as none of " + Words.some(labels));
    }
  }

  private void warnOfCodes(CovariateColumn column, Side side, ReadNotes notes) {
    String codes = column.gapCodes().stream().map(Words::number).collect(Collectors.joining(", "));
    if (!codes.isEmpty()) {
      notes.warn(
          rows.place(),
          Words.quote(column.name()) + " has " + codes + ", far from its other values",
          "If that stands for a gap, set '" + side.options() + ".missing=[" + codes + "]'");
    }
  }

  private void warnOfRepeats(Side side, ReadNotes notes) {
    long repeats =
        byNode.values().stream()
            .mapToLong(
                own ->
                    IntStream.range(1, own.length)
                        .filter(i -> rows.starts()[own[i]] == rows.starts()[own[i - 1]])
                        .count())
            .sum();
    // The clocks repeat an hour every year.
    if (timing.rows() != Rows.EVENTS && 100 * repeats > rows.size()) {
      notes.warn(
          rows.place(),
          "averaged " + Words.count(repeats, "row") + " with another of the same node and time",
          "If a column tells their nodes apart, name it in " + side.options() + ".columns.node");
    }
  }

  CovariateRows rows() {
    return rows;
  }

  /** The rows that may still hold at a time, or later. */
  IntPredicate inForceFrom(long time) {
    if (timing.rows() != Rows.CHANGES) {
      return row -> end(row) >= time;
    }
    BitSet last = new BitSet();
    for (int[] own : byNode.values()) {
      IntStream.of(own).filter(row -> begin(row) < time).reduce((a, b) -> b).ifPresent(last::set);
    }
    return row -> begin(row) >= time || last.get(row);
  }

  CovariateSchema schema() {
    return schema;
  }

  String place() {
    return rows.place();
  }

  boolean listsEvents() {
    return timing.rows() == Rows.EVENTS;
  }

  /** The time of the last row, if there is one. */
  Optional<LocalDateTime> lastRow() {
    return Arrays.stream(rows.starts())
        .boxed()
        .max(Comparator.naturalOrder())
        .map(CovariateRows::time);
  }

  /** From when a row is used. One that is known at a step's very end belongs to that step. */
  private long begin(int row) {
    boolean summary =
        past && rows.hasEnds() && !listsEvents() && rows.ends()[row] < CovariateRows.FOREVER;
    long known = (summary ? rows.ends()[row] : rows.starts()[row]) + timing.delay();
    return !listsEvents() && (summary || timing.delay() > 0) ? known - 1 : known;
  }

  private long end(int row) {
    return rows.hasEnds() && (listsEvents() || !past)
        ? Math.max(rows.ends()[row] + timing.delay(), begin(row) + 1)
        : begin(row) + timing.duration();
  }

  /** A feature for each input, at each node or else at one that stands for the network. */
  Readings on(Timeline timeline, int steps) {
    List<Input> inputs = schema.inputs();
    long bytes = (long) Float.BYTES * inputs.size() * (byNode.size() + 1) * steps;
    return HeapGuard.allocate(
        bytes,
        rows.place(),
        "its covariates",
        "Give fewer columns",
        () -> {
          FloatBuffer[][] series =
              new FloatBuffer[inputs.size()][schema.perNode() ? nodes.size() : 1];
          RowSteps everywhere =
              new RowSteps(byNode.getOrDefault(CovariateRows.EVERYWHERE, NO_ROWS), timeline, steps);
          float[][] shared = new float[inputs.size()][];
          for (int i = 0; i < shared.length; i++) {
            shared[i] = new float[steps];
            Arrays.fill(shared[i], listsEvents() ? 0 : Float.NaN);
            everywhere.write(inputs.get(i), shared[i]);
            Arrays.fill(series[i], FloatBuffer.wrap(shared[i]));
          }
          byNode.forEach(
              (node, own) -> {
                RowSteps placed = new RowSteps(node < 0 ? NO_ROWS : own, timeline, steps);
                for (int i = 0; i < shared.length && node >= 0; i++) {
                  float[] values = shared[i].clone();
                  placed.write(inputs.get(i), values);
                  series[i][node] = FloatBuffer.wrap(values);
                }
              });
          return Readings.wrap(
              timeline,
              schema.perNode() ? nodes : List.of("network"),
              IntStream.range(0, inputs.size()).mapToObj(String::valueOf).toList(),
              series);
        });
  }

  /** The steps of one node's rows. */
  private final class RowSteps {
    private final int[] own;
    private final long[] firsts;
    private final long[] ends;

    /** Whether a row begins within its first step, and not on a weekend before it. */
    private final boolean[] within;

    RowSteps(int[] sorted, Timeline timeline, int steps) {
      long from = CovariateRows.seconds(timeline.start());
      long to = CovariateRows.seconds(timeline.time(steps));
      long interval = timeline.interval().toSeconds();
      // Rows that begin before the period may still be averaged within a step before it.
      long reach = interval + 2 * CovariateRows.DAY;
      own =
          IntStream.of(sorted)
              .filter(row -> begin(row) < to && end(row) > from - reach)
              .boxed()
              .sorted(Comparator.comparingLong(row -> begin(row)))
              .mapToInt(row -> row)
              .toArray();
      firsts = new long[own.length];
      ends = new long[own.length];
      within = new boolean[own.length];
      for (int i = 0; i < own.length; i++) {
        long step = timeline.floor(CovariateRows.time(begin(own[i])));
        within[i] = begin(own[i]) < CovariateRows.seconds(timeline.time(step)) + interval;
        firsts[i] = within[i] ? step : step + 1;
        ends[i] = Math.min(steps, timeline.ceiling(CovariateRows.time(end(own[i]))));
      }
    }

    void write(Input input, float[] into) {
      CovariateColumn column = rows.column(input.column()).orElseGet(() -> new CovariateColumn(""));
      IntToDoubleFunction value = i -> input.value(column.cell(own[i]));
      if (listsEvents()) {
        add(value, input.form() == Form.LABEL || input.form() == Form.ANY_EVENT, into);
      } else {
        hold(value, into);
      }
    }

    private void add(IntToDoubleFunction value, boolean flag, float[] into) {
      for (int i = 0; i < own.length; i++) {
        float amount = (float) value.applyAsDouble(i);
        for (long step = Math.max(0, firsts[i]);
            step < ends[i] && amount != 0 && !Float.isNaN(amount);
            step++) {
          into[(int) step] = flag ? 1 : into[(int) step] + amount;
        }
      }
    }

    private void hold(IntToDoubleFunction value, float[] into) {
      int[] given =
          IntStream.range(0, own.length)
              .filter(i -> !Double.isNaN(value.applyAsDouble(i)))
              .toArray();
      double sum = 0;
      int count = 0;
      for (int at = 0; at < given.length; at++) {
        int i = given[at];
        boolean shares = at > 0 && firsts[given[at - 1]] == firsts[i] && within[given[at - 1]];
        sum = (shares ? sum : 0) + value.applyAsDouble(i);
        count = shares ? count + 1 : 1;
        // Rows of the very same time hold on as their mean.
        boolean twin = shares && begin(own[given[at - count + 1]]) == begin(own[i]);
        long until =
            at + 1 < given.length
                ? Math.min(ends[i], Math.max(firsts[i] + 1, firsts[given[at + 1]]))
                : ends[i];
        for (long step = Math.max(0, firsts[i]); step < until; step++) {
          into[(int) step] =
              (float) (step == firsts[i] || twin ? sum / count : value.applyAsDouble(i));
        }
      }
    }
  }
}
