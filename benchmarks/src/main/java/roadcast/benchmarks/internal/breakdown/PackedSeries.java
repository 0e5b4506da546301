package roadcast.benchmarks.internal.breakdown;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;

/**
 * Series of one node for a chart, each value in 16 bits.
 *
 * @param values in Base64, big-endian: 0 is {@code low}, 65,534 is {@code high}, 65,535 is missing
 */
public record PackedSeries(double low, double high, String values) {
  private static final int MISSING = 0xffff;

  public static PackedSeries of(double[] values) {
    double low = Arrays.stream(values).filter(Double::isFinite).min().orElse(0);
    double high = Arrays.stream(values).filter(Double::isFinite).max().orElse(0);
    double scale = high > low ? (MISSING - 1) / (high - low) : 0;
    ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * values.length);
    for (double value : values) {
      bytes.putShort(
          (short) (Double.isFinite(value) ? Math.round((value - low) * scale) : MISSING));
    }
    return new PackedSeries(low, high, Base64.getEncoder().encodeToString(bytes.array()));
  }
}
