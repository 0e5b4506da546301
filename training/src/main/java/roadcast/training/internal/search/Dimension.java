package roadcast.training.internal.search;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Collectors;

/** A swept setting. A coordinate in it is a choice's index, or a range's value. */
public sealed interface Dimension {
  /** The setting's dotted key. */
  String key();

  /** How many values it has; infinite for real numbers. */
  double size();

  /** The coordinate at a position from 0 to 1. Uniform positions are the prior. */
  double at(double position);

  /** The coordinate of its nth value, if it has finitely many. */
  double nth(int index);

  /** The value at a coordinate, as a settings file would hold it. */
  JsonNode value(double coordinate);

  /** The dimension itself, in words. */
  String describe();

  /** The value at a coordinate, as it would be written. */
  default String text(double coordinate) {
    return flow(value(coordinate));
  }

  /** A value on one line of YAML. */
  static String flow(JsonNode value) {
    if (value.isFloatingPointNumber()) {
      return new BigDecimal(value.asText()).stripTrailingZeros().toPlainString();
    }
    if (value.isArray()) {
      return value.valueStream().map(Dimension::flow).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value.isObject()) {
      return value
          .propertyStream()
          .map(entry -> entry.getKey() + ": " + flow(entry.getValue()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    return value.asText();
  }

  /** A list of values, which are taken to have no order. */
  record Choice(String key, List<JsonNode> values) implements Dimension {
    public Choice {
      values = List.copyOf(values);
    }

    @Override
    public double size() {
      return values.size();
    }

    @Override
    public double at(double position) {
      return Math.min(values.size() - 1, (int) (position * values.size()));
    }

    @Override
    public double nth(int index) {
      return index;
    }

    @Override
    public JsonNode value(double coordinate) {
      return values.get((int) coordinate);
    }

    @Override
    public String describe() {
      return values.stream().map(Dimension::flow).collect(Collectors.joining(", ", "[", "]"));
    }
  }

  /** Numbers between two ends, both included. */
  record Range(String key, double min, double max, boolean log, boolean whole)
      implements Dimension {
    private static final int DIGITS = 4;

    @Override
    public double size() {
      return whole ? max - min + 1 : Double.POSITIVE_INFINITY;
    }

    @Override
    public double at(double position) {
      double scaled = low() + position * (high() - low());
      return Math.max(min, Math.min(max, round(log ? Math.exp(scaled) : scaled)));
    }

    /** The inverse of {@link #at}. */
    public double position(double coordinate) {
      return (scale(coordinate) - low()) / (high() - low());
    }

    /** Each whole number owns the half to either side of it. */
    private double low() {
      return scale(whole ? min - 0.5 : min);
    }

    private double high() {
      return scale(whole ? max + 0.5 : max);
    }

    private double scale(double value) {
      return log ? Math.log(value) : value;
    }

    /** To few enough digits for a person to read, and enough to resolve the range. */
    private double round(double value) {
      if (whole) {
        return Math.rint(value);
      }
      BigDecimal exact = BigDecimal.valueOf(value);
      if (log && max >= 2 * min) {
        return exact.round(new MathContext(DIGITS)).doubleValue();
      }
      int decimals = DIGITS - (int) Math.ceil(Math.log10(max - min));
      return exact.setScale(decimals, RoundingMode.HALF_EVEN).doubleValue();
    }

    @Override
    public double nth(int index) {
      return min + index;
    }

    @Override
    public JsonNode value(double coordinate) {
      return TextNode.valueOf(BigDecimal.valueOf(coordinate).stripTrailingZeros().toPlainString());
    }

    @Override
    public String describe() {
      return "{min: " + text(min) + ", max: " + text(max) + (log ? ", log: true}" : "}");
    }
  }
}
