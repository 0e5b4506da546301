package roadcast.models.internal.neural.kernels.cuda;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;

/** The sizes of tile for which products.cu has kernels. */
enum Tiling {
  SQUARE_128(128, 128, 16, 1.0),
  TALL_128(128, 64, 16, 1.1),
  WIDE_128(64, 128, 16, 1.1),
  SQUARE_64(64, 64, 32, 1.35),
  TALL_64(64, 32, 32, 1.9),
  NARROW(128, 16, 32, 1.9),
  FLAT(16, 128, 32, 1.9);

  private final int rows;
  private final int columns;
  private final int depth;

  /** The relative time of one multiplication, which is higher where a thread holds fewer sums. */
  private final double cost;

  Tiling(int rows, int columns, int depth, double cost) {
    this.rows = rows;
    this.columns = columns;
    this.depth = depth;
    this.cost = cost;
  }

  /**
   * The quickest for a result of some size.
   *
   * @param atOnce how many tiles are computed side by side
   */
  static Tiling best(int rows, int columns, int atOnce) {
    return Collections.min(
        Arrays.asList(values()),
        Comparator.comparingDouble(
            tiling ->
                tiling.cost
                    * tiling.rows
                    * tiling.columns
                    * Launch.ceilDiv(tiling.tiles(rows, columns), atOnce)));
  }

  int tiles(int resultRows, int resultColumns) {
    return Launch.ceilDiv(resultRows, rows) * Launch.ceilDiv(resultColumns, columns);
  }

  int depth() {
    return depth;
  }

  int sharedFloats() {
    return 2 * depth * (rows + columns + 8);
  }

  /** The kernel for one of the three products. */
  String kernel(String product) {
    return product + rows + "x" + columns;
  }
}
