package roadcast.models.internal.neural.kernels.cuda;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.function.ToIntFunction;

/**
 * The sizes of tile for which products.cu has kernels. On an H100, four further sizes would gain
 * the networks' products only 2%.
 */
enum Tiling {
  WIDE(128, 64, 16),
  NARROW(256, 32, 16),
  SMALL(64, 32, 64);

  /** What every card gives a block without being asked for more. */
  static final int SHARED_FLOATS = 12 << 10;

  /** Starting a tile and storing it take as long as this many slices. */
  private static final int OVERHEAD = 2;

  private final int rows;
  private final int columns;
  private final int depth;

  Tiling(int rows, int columns, int depth) {
    this.rows = rows;
    this.columns = columns;
    this.depth = depth;
  }

  /**
   * The quickest for a product. A slice takes about as long in each.
   *
   * @param blocks how many tiles it has in each, as {@code slices} gives the slices in one tile
   */
  static Tiling quickest(
      ToIntFunction<Tiling> blocks, ToIntFunction<Tiling> slices, int multiprocessors) {
    return Collections.min(
        Arrays.asList(values()),
        Comparator.comparingLong(
            tiling ->
                (long) Launch.ceilDiv(blocks.applyAsInt(tiling), multiprocessors)
                    * (slices.applyAsInt(tiling) + OVERHEAD)));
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
