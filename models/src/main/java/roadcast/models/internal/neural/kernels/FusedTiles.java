package roadcast.models.internal.neural.kernels;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One thread's walk over its tiles of a layer, with the scratch and sums that it holds meanwhile.
 */
final class FusedTiles implements Tile {
  /** The most rows in a tile: enough for BLAS, and few enough to stay in the second-level cache. */
  static final int ROWS = 256;

  /** Blocks narrower than this are joined for a product, which would otherwise be all overhead. */
  private static final int THIN = 12;

  private final Ops ops;
  private final Workspace workspace;
  private final Shape shape;
  private final List<Matrix> scratches = new ArrayList<>();
  private final Map<Matrix, Matrix> sums = new LinkedHashMap<>();
  private int scratchesInUse;
  private int step;
  private int firstRow;
  private int rows;

  FusedTiles(Ops ops, Workspace workspace, Shape shape) {
    this.ops = ops;
    this.workspace = workspace;
    this.shape = shape;
  }

  /**
   * Works on these rows of every step; the steps are innermost, so that taps find theirs cached.
   */
  void walk(int from, int to, Consumer<Tile> work) {
    int tiles = (to - from + ROWS - 1) / ROWS;
    // Even tiles, in the multiples of 8 rows that BLAS prefers.
    int size = tiles == 0 ? 0 : ((to - from + tiles - 1) / tiles + 7) / 8 * 8;
    for (firstRow = from; firstRow < to; firstRow += size) {
      rows = Math.min(size, to - firstRow);
      for (step = 0; step < shape.steps(); step++) {
        scratchesInUse = 0;
        work.accept(this);
      }
    }
  }

  /** Adds this thread's sums to their totals, and returns what it borrowed. */
  void finish() {
    sums.forEach((total, own) -> ops.add(own, total));
    Stream.concat(scratches.stream(), sums.values().stream())
        .forEach(borrowed -> workspace.give(borrowed.storage()));
  }

  @Override
  public Ops ops() {
    return ops;
  }

  @Override
  public Matrix of(Tensor tensor, int later) {
    return tensor.matrix().rows((step + later) * shape.width() + firstRow, rows);
  }

  @Override
  public Matrix scratch(int columns) {
    if (scratchesInUse == scratches.size()) {
      scratches.add(workspace.take(Math.min(ROWS, shape.width()), columns));
    }
    Matrix scratch = scratches.get(scratchesInUse++);
    if (scratch.columns() != columns) {
      throw new IllegalStateException("Every tile must ask for the same scratch, in one order");
    }
    return scratch.rows(0, rows);
  }

  @Override
  public void affine(List<Matrix> x, Matrix weights, Matrix bias, Matrix out) {
    Tile.super.affine(x.get(0).columns() < THIN ? List.of(join(x)) : x, weights, bias, out);
  }

  @Override
  public void addParameterGradients(List<Matrix> x, Matrix dOut, Matrix dWeights, Matrix dBias) {
    Tile.super.addParameterGradients(List.of(join(x)), dOut, dWeights, dBias);
  }

  /** Each product repacks dOut, which for narrow blocks costs more than parting one result. */
  @Override
  public void inputGradients(Matrix dOut, Matrix weights, List<Matrix> dx, int adding) {
    int width = dx.get(0).columns();
    if (dx.size() == 1 || 4 * width > dOut.columns()) {
      Tile.super.inputGradients(dOut, weights, dx, adding);
      return;
    }
    Matrix joined = scratch(dx.size() * width);
    ops.product(dOut, weights.t(), joined);
    for (int block = 0; block < dx.size(); block++) {
      if (block < adding) {
        ops.add(joined.columns(block * width, width), dx.get(block));
      } else {
        ops.copy(joined.columns(block * width, width), dx.get(block));
      }
    }
  }

  private Matrix join(List<Matrix> blocks) {
    if (blocks.size() == 1) {
      return blocks.get(0);
    }
    int width = blocks.get(0).columns();
    Matrix joined = scratch(blocks.size() * width);
    for (int block = 0; block < blocks.size(); block++) {
      ops.copy(blocks.get(block), joined.columns(block * width, width));
    }
    return joined;
  }

  @Override
  public Matrix sum(Matrix total) {
    Matrix own = sums.get(total);
    if (own == null) {
      own = workspace.take(total.rows(), total.columns());
      ops.zero(own);
      sums.put(total, own);
    }
    return own;
  }
}
