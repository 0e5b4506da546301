package roadcast.datasets.internal.read.table;

import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import roadcast.datasets.internal.read.rows.Cells;

/** What the means of some columns look like, if the columns are taken for the slots of a day. */
enum DayShape {
  /** They do not follow one another, or midnight does not join up: they are sensors. */
  NONE,
  /** They follow one another, as speeds do both through a day and along a road. */
  SMOOTH,
  /** They follow one another, and are low at night. */
  QUIET_NIGHT;

  private static final int HOUR = 3_600;

  /** About twice what 24 unrelated sensors reach by chance. */
  private static final double LEAST_CORRELATION = 0.45;

  static DayShape of(ReadingsTable table, SlotHeadings slots) {
    double[] means = means(table, slots.columns().values());
    DoubleSummaryStatistics all = DoubleStream.of(means).summaryStatistics();
    double variance = 0;
    double covariance = 0;
    for (int i = 0; i < means.length; i++) {
      double deviation = means[i] - all.getAverage();
      variance += deviation * deviation;
      covariance += deviation * (means[(i + 1) % means.length] - all.getAverage());
    }
    if (covariance <= LEAST_CORRELATION * variance
        || Math.abs(means[0] - means[means.length - 1]) > (all.getMax() - all.getMin()) / 2) {
      return NONE;
    }
    return mean(table, slots, 0, 4) < 0.6 * mean(table, slots, 8, 18) ? QUIET_NIGHT : SMOOTH;
  }

  private static double mean(ReadingsTable table, SlotHeadings slots, int fromHour, int toHour) {
    return DoubleStream.of(
            means(table, slots.columns().subMap(fromHour * HOUR, toHour * HOUR).values()))
        .average()
        .orElse(Double.NaN);
  }

  private static double[] means(ReadingsTable table, Collection<Integer> columns) {
    return columns.stream()
        .flatMapToDouble(
            column ->
                table.cells(column).stream()
                    .mapToDouble(cell -> Cells.value(cell.replace(',', '.')))
                    .filter(Double::isFinite)
                    .average()
                    .stream())
        .toArray();
  }
}
