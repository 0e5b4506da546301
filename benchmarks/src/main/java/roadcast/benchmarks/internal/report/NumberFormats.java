package roadcast.benchmarks.internal.report;

import java.time.Duration;
import java.util.Locale;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.ModelResults;

/** Numbers as tables and sentences show them. One that does not exist is a dash. */
final class NumberFormats {
  static final String NONE = "–";

  private NumberFormats() {}

  static String fixed(double value, int decimals) {
    return Double.isFinite(value)
        ? String.format(Locale.ROOT, "%,." + decimals + "f", value)
        : NONE;
  }

  /** The decimals that show {@code digits} digits of a number, and at most six. */
  static int decimals(double value, int digits) {
    return value > 0
        ? (int) Math.max(0, Math.min(6, digits - 1 - Math.floor(Math.log10(value))))
        : digits - 1;
  }

  /** A time or a size: two digits, or all before the point. */
  static String rough(double value) {
    return fixed(value, decimals(value, 2));
  }

  static String spread(ModelResults.Spread spread, int decimals) {
    return fixed(spread.mean(), decimals)
        + (Double.isFinite(spread.deviation()) ? " ± " + fixed(spread.deviation(), decimals) : "");
  }

  static String signed(double value, int decimals) {
    return (value > 0 ? "+" : value < 0 ? "−" : "") + fixed(Math.abs(value), decimals);
  }

  static String p(double value) {
    return value < 0.001 ? "< 0.001" : fixed(value, 3);
  }

  /** The decimals of every error in the data's units. */
  static int errorDecimals(Comparison comparison) {
    return decimals(comparison.reference().map(ModelResults::mae).orElse(1.0), 4);
  }

  /** How far ahead a step, counted from 1, lies. */
  static String lead(Comparison comparison, int step) {
    return span(comparison.data().dataset().readings().timeline().interval().multipliedBy(step));
  }

  static String span(Duration span) {
    return span.toSecondsPart() != 0
        ? span.toSeconds() + " s"
        : span.toMinutesPart() == 0 && span.toHours() > 1
            ? span.toHours() + " h"
            : span.toMinutes() + " min";
  }

  static String time(Comparison comparison, long step) {
    return comparison
        .data()
        .dataset()
        .readings()
        .timeline()
        .time(step)
        .toString()
        .replace('T', ' ');
  }
}
