package roadcast.models.internal.correlation;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import roadcast.models.internal.linalg.DenseAlgebra;

/** One thread's products of rounded bands, in native memory, which BLAS reads without a copy. */
final class BandProduct {
  /** Adding and taking away 1.5 * 2^23 rounds to a whole number, in a loop that is vectorised. */
  private static final float ROUNDER = 0x1.8p23f;

  private final int steps;
  private final FloatBuffer rows;
  private final FloatBuffer columns;
  private final FloatBuffer products;
  private final float[] low;
  private final float[] high;
  private int firstRow;
  private float[] rowUnits = {};

  /** Receives a node's estimated correlations with {@code count} nodes from {@code first} on. */
  interface Receiver {
    void accept(int node, int first, float[] estimates, int count);
  }

  BandProduct(int band, int steps) {
    int pairs = (band + 1) / 2;
    this.steps = steps;
    rows = allocate(band * steps);
    columns = allocate(pairs * steps);
    products = allocate(band * pairs);
    low = new float[pairs];
    high = new float[pairs];
  }

  private static FloatBuffer allocate(int floats) {
    return ByteBuffer.allocateDirect(floats * Float.BYTES)
        .order(ByteOrder.nativeOrder())
        .asFloatBuffer();
  }

  void setRows(RoundedBand single) {
    rows.put(0, single.values());
    firstRow = single.first();
    rowUnits = single.units();
  }

  void multiply(RoundedBand paired, Receiver receiver) {
    int pairs = paired.pairs();
    columns.put(0, paired.values());
    DenseAlgebra.dots(rows, rowUnits.length, columns, pairs, steps, products);
    float[] lowUnits = Arrays.copyOf(paired.units(), pairs);
    float[] highUnits = Arrays.copyOfRange(paired.units(), pairs, 2 * pairs);
    for (int row = 0; row < rowUnits.length; row++) {
      products.get(row * pairs, low, 0, pairs);
      split(low, high, pairs);
      scale(low, rowUnits[row], lowUnits);
      scale(high, rowUnits[row], highUnits);
      receiver.accept(firstRow + row, paired.first(), low, pairs);
      receiver.accept(firstRow + row, paired.first() + pairs, high, paired.size() - pairs);
    }
  }

  private static void split(float[] low, float[] high, int count) {
    for (int i = 0; i < count; i++) {
      high[i] = (low[i] * (1 / RoundedBand.BASE) + ROUNDER) - ROUNDER;
    }
    for (int i = 0; i < count; i++) {
      low[i] -= RoundedBand.BASE * high[i];
    }
  }

  private static void scale(float[] products, float unit, float[] units) {
    for (int i = 0; i < units.length; i++) {
      products[i] *= unit * units[i];
    }
  }
}
