package roadcast.datasets.internal.covariates;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.internal.format.csv.CsvRecords;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.support.Require;

/**
 * A run's covariates, with the tables that were sent since. A row replaces those of earlier tables
 * that have its node and time. Immutable.
 */
public final class CovariateFeed {
  /** A table that was sent, with its text. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Sent(Side side, String name, byte[] csv) {}

  private record Piece(Sent sent, CovariateTable table) {}

  private record Key(int node, long start) {}

  private record Kept(CovariateRows rows, int row) {}

  private final CovariateFiles own;
  private final CovariateSettings settings;
  private final CovariateFrame frame;

  /** The newest first. */
  private final List<Piece> pieces;

  private final CovariateFiles joined;

  /** With none sent yet. */
  public CovariateFeed(CovariateFiles own, CovariateSettings settings, CovariateFrame frame) {
    this(own, settings, frame, List.of(), Long.MIN_VALUE);
  }

  private CovariateFeed(
      CovariateFiles own,
      CovariateSettings settings,
      CovariateFrame frame,
      List<Piece> given,
      long from) {
    this.own = own;
    this.settings = settings;
    this.frame = frame;
    pieces = new ArrayList<>();
    Map<Side, CovariateTable> tables = new EnumMap<>(Side.class);
    for (Side side : sides()) {
      List<Piece> sent = given.stream().filter(piece -> piece.sent().side() == side).toList();
      tables.put(side, sent.isEmpty() ? own.table(side) : join(side, sent, from));
    }
    joined = new CovariateFiles(own.plan(), tables);
  }

  /** The tables that the run reads. */
  public List<Side> sides() {
    return Stream.of(Side.values()).filter(side -> own.plan().schema(side) != null).toList();
  }

  /** The tables of which some row is still in use, the oldest first. */
  public List<Sent> sent() {
    return IntStream.range(0, pieces.size())
        .mapToObj(back -> pieces.get(pieces.size() - 1 - back).sent())
        .toList();
  }

  /** All as one. */
  public CovariateFiles files() {
    return joined;
  }

  /** With further tables, the oldest first, and without the sent rows that end before a time. */
  public CovariateFeed with(List<Sent> more, LocalDateTime from, ReadNotes notes) {
    List<Piece> all = new ArrayList<>(pieces);
    more.forEach(sent -> all.add(0, new Piece(sent, read(sent, notes))));
    return new CovariateFeed(own, settings, frame, all, CovariateRows.seconds(from));
  }

  private CovariateTable read(Sent sent, ReadNotes notes) {
    Side side = sent.side();
    try {
      CovariateRows rows =
          new CovariateReader(settings.options(side), frame, side == Side.PAST, notes)
              .read(CsvRecords.of(sent.name(), sent.csv()), sent.name());
      Require.that(rows.size() > 0, sent.name(), "it has no rows", "Give rows of " + side.key());
      return table(side, rows, notes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private CovariateTable table(Side side, CovariateRows rows, ReadNotes notes) {
    return new CovariateTable(
        own.table(side).schema(), rows, side, settings.options(side), frame.nodes(), notes);
  }

  private CovariateTable join(Side side, List<Piece> sent, long from) {
    Set<Key> replaced = new HashSet<>();
    List<Kept> kept = new ArrayList<>();
    for (Piece piece : sent) {
      if (keep(piece.table().rows(), piece.table().inForceFrom(from), replaced, kept)) {
        pieces.add(piece);
      }
    }
    keep(own.table(side).rows(), row -> true, replaced, kept);
    CovariateRows newest = sent.get(0).table().rows();
    Require.that(
        kept.stream().allMatch(each -> each.rows().hasEnds() == newest.hasEnds()),
        newest.place(),
        "it has " + (newest.hasEnds() ? "a" : "no") + " column of ends, unlike the rows before it",
        "Give it the columns of the run's " + side.key());
    List<CovariateColumn> columns =
        own.table(side).schema().inputs().stream()
            .map(CovariateSchema.Input::column)
            .distinct()
            .map(name -> column(name, kept))
            .toList();
    return table(
        side,
        new CovariateRows(
            side.key(),
            kept.stream().mapToLong(each -> each.rows().starts()[each.row()]).toArray(),
            kept.stream()
                .filter(each -> each.rows().hasEnds())
                .mapToLong(each -> each.rows().ends()[each.row()])
                .toArray(),
            kept.stream().mapToInt(each -> each.rows().nodes()[each.row()]).toArray(),
            newest.nodeColumn(),
            List.of(),
            columns,
            kept.stream().allMatch(each -> each.rows().days()),
            newest.periods()),
        new ReadNotes());
  }

  /** Adds the wanted rows that no newer table replaces, and says whether there were any. */
  private static boolean keep(
      CovariateRows rows, IntPredicate wanted, Set<Key> replaced, List<Kept> into) {
    IntFunction<Key> key = row -> new Key(rows.nodes()[row], rows.starts()[row]);
    int before = into.size();
    rows.all()
        .filter(row -> rows.nodes()[row] != CovariateRows.UNKNOWN)
        .filter(row -> wanted.test(row) && !replaced.contains(key.apply(row)))
        .forEach(row -> into.add(new Kept(rows, row)));
    rows.all().mapToObj(key).forEach(replaced::add);
    return into.size() > before;
  }

  private static CovariateColumn column(String name, List<Kept> rows) {
    CovariateColumn joined = new CovariateColumn(name);
    for (Kept each : rows) {
      joined.append(
          each.rows()
              .column(name)
              .map(column -> column.cell(each.row()))
              .orElse(CovariateColumn.Cell.MISSING));
    }
    return joined;
  }
}
