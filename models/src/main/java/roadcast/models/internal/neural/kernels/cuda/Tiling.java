package roadcast.models.internal.neural.kernels.cuda;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;

/** The sizes of tile for which products.cu has kernels. */
enum Tiling {
  TALL(128, 64, 16),
  WIDE(64, 128, 16),
  SQUARE(64, 64, 32),
  LONG(256, 32, 16),
  NARROW(128, 32, 32),
  SMALL(64, 32, 64),
  FLAT(32, 128, 32);

  /** What every card gives a block without being asked for more. */
  static final int SHARED_FLOATS = 12 << 10;

  /** Starting a tile and storing it take as long as this many slices. */
  private static final double OVERHEAD = 2;

  private final int rows;
  private final int columns;
  private final int depth;

  Tiling(int rows, int columns, int depth) {
    this.rows = rows;
    this.columns = columns;
    this.depth = depth;
  }

  static Tiling quickest(ToDoubleFunction<Tiling> time) {
    return Collections.min(Arrays.asList(values()), Comparator.comparingDouble(time));
  }

  /** The relative time of some blocks. All tilings multiply as much in a slice, but copy more or less. */
  double time(long blocks, int slices, int multiprocessors) {
    double copied = (rows + columns) * depth / 512.0;
    return Launch.ceilDiv(blocks, multiprocessors) * (slices + OVERHEAD) * (copied + 12);
  }

  int tiles(int resultRows, int resultColumns) {
    return Launch.ceilDiv(resultRows, rows) * Launch.ceilDiv(resultColumns, columns);
  }

  int depth() {
    return depth;
  }

  /** How many slices it takes to walk along an inner dimension. */
  int slices(int length) {
    return Launch.ceilDiv(length, depth);
  }

  /** The kernel for one of the three products. */
  String kernel(String product) {
    return product + rows + "x" + columns;
  }
}
