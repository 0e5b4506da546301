package roadcast.datasets.internal.settings;

import java.math.BigDecimal;
import java.util.Optional;

/** An entry of {@code data.missing}: what a file writes where it has no reading. */
public sealed interface MissingMarker {
  /** A value of the target, such as 0 or -1. */
  record Numeric(double value) implements MissingMarker {}

  /** The text of a cell, such as ERR, in any case and of any feature. */
  record Word(String text) implements MissingMarker {}

  /** Empty for a blank, for NaN, and for a number that no double holds. */
  static Optional<MissingMarker> parse(String written) {
    String text = written.strip();
    try {
      double value = new BigDecimal(text).doubleValue();
      return Double.isFinite(value) ? Optional.of(new Numeric(value)) : Optional.empty();
    } catch (NumberFormatException word) {
      return text.isEmpty() || text.equals("NaN") ? Optional.empty() : Optional.of(new Word(text));
    }
  }
}
