package roadcast.datasets.internal.read.table;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.time.TimestampParser;

/**
 * Tells the columns of a wide table that are unlike sensors by their first cells, in any language.
 */
final class ColumnShapes {
  /** Fewer rows than this may have any of these shapes by chance. */
  private static final int ENOUGH = 12;

  /** Beside columns with such a mean, one that stays within 0 and 1 is a flag or a share. */
  private static final int BUSY = 10;

  private static final List<ToIntFunction<TimestampParser.Parsed>> CALENDAR =
      List.of(
          time -> time.second() / 3_600,
          time -> time.second() / 3_600 + 1,
          time -> time.second() / 60 % 60,
          time -> time.second() / 60,
          time -> Optional.ofNullable(time.dayFirst()).map(LocalDate::getDayOfMonth).orElse(0));

  private ColumnShapes() {}

  /** Those that are a sum of the others, a part of the row's time, a percentage or a flag. */
  static Set<Integer> odd(ReadingsTable table, List<Integer> nodes) {
    Set<Integer> found = new HashSet<>();
    if (table.sample().size() < ENOUGH || nodes.size() < 2) {
      return found;
    }
    Map<Integer, double[]> values = new HashMap<>();
    for (int column : nodes) {
      values.put(
          column,
          table.sample().stream()
              .mapToDouble(row -> Cells.value(row.cell(column).replace(',', '.')))
              .toArray());
    }
    double[] totals = new double[table.sample().size()];
    for (double[] cells : values.values()) {
      IntStream.range(0, totals.length)
          .forEach(row -> totals[row] += Double.isFinite(cells[row]) ? cells[row] : 0);
    }
    List<double[]> calendar = calendar(table);
    Set<Integer> percentages = new HashSet<>();
    Set<Integer> flags = new HashSet<>();
    Set<Integer> busy = new HashSet<>();
    values.forEach(
        (column, cells) -> {
          double[] known = DoubleStream.of(cells).filter(Double::isFinite).sorted().toArray();
          if (known.length < ENOUGH) {
            return;
          }
          double most = known[known.length - 1];
          double middle = known[known.length / 2];
          if (middle >= BUSY) {
            busy.add(column);
          }
          // The check-up tells of a column that never changes.
          if (known[0] == most) {
            return;
          }
          if ((nodes.size() > 2 && follows(cells, totals, 0.5))
              || (nodes.size() > 3 && follows(cells, totals, 1.0 / nodes.size()))
              || calendar.stream().anyMatch(part -> follows(cells, part, 1))) {
            found.add(column);
          } else if (middle == 100 && most == 100) {
            percentages.add(column);
          } else if (known[0] >= 0 && most <= 1) {
            flags.add(column);
          }
        });
    // Speeds may all be capped at 100.
    found.addAll(2 * percentages.size() <= nodes.size() ? percentages : Set.of());
    found.addAll(busy.size() + flags.size() == nodes.size() && !busy.isEmpty() ? flags : Set.of());
    return 2 * found.size() <= nodes.size() ? found : Set.of();
  }

  /** The hours, minutes and days of the first rows, by the first column that times them all. */
  private static List<double[]> calendar(ReadingsTable table) {
    return table.where(column -> table.mostly(column, TimestampParser::isDateLike)).stream()
        .map(
            column ->
                table.cells(column).stream()
                    .flatMap(cell -> TimestampParser.parse(cell).stream())
                    .toList())
        .filter(times -> times.size() == table.sample().size())
        .limit(1)
        .flatMap(
            times ->
                CALENDAR.stream()
                    .map(part -> times.stream().mapToInt(part).asDoubleStream().toArray()))
        .toList();
  }

  /** Whether each number is this share of the other, but for rounding. */
  private static boolean follows(double[] cells, double[] others, double share) {
    return IntStream.range(0, cells.length)
        .filter(row -> Double.isFinite(cells[row]))
        .allMatch(row -> Math.abs(cells[row] - share * others[row]) <= 1e-3 * Math.abs(cells[row]));
  }
}
