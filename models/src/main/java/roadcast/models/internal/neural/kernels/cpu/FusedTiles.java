package roadcast.models.internal.neural.kernels.cpu;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;
import roadcast.models.internal.neural.kernels.Workspace;

/**
 * One thread's walk over its tiles of a layer, with the scratch and sums that it holds meanwhile.
 */
final class FusedTiles implements Tile {
  /** Blocks narrower than this are joined for a product, which would otherwise be all overhead. */
  private static final int THIN = 12;

  /** More columns of a tile than these would not stay in the second-level cache. */
  private static final int WIDEST_JOIN = 512;

  private final Ops ops;
  private final Workspace workspace;
  private final Shape shape;
  private final List<Matrix> scratches = new ArrayList<>();
  private final RowBands bands;
  private Map<Matrix, Matrix> sums = Map.of();
  private int scratchesInUse;
  private int step;
  private int firstRow;
  private int rows;

  FusedTiles(Ops ops, Workspace workspace, Shape shape, RowBands bands) {
    this.bands = bands;
    this.ops = ops;
    this.workspace = workspace;
    this.shape = shape;
  }

  /**
   * Works on a band at every step; the steps are innermost, so that taps find theirs cached.
   *
   * @return the band's sums, by their totals, on loan from the workspace
   */
  Map<Matrix, Matrix> walk(int band, Consumer<Tile> work) {
    sums = new LinkedHashMap<>();
    int end = bands.starts().get(band + 1);
    for (firstRow = bands.starts().get(band); firstRow < end; firstRow += bands.tile()) {
      rows = Math.min(bands.tile(), end - firstRow);
      for (step = 0; step < shape.steps(); step++) {
        scratchesInUse = 0;
        work.accept(this);
      }
    }
    return sums;
  }

  /** Returns the scratch that it borrowed. */
  void finish() {
    scratches.forEach(borrowed -> workspace.give(borrowed.storage()));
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
      scratches.add(workspace.take(bands.tile(), columns));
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
  public void addWeightGradients(List<Matrix> x, Matrix dOut, Matrix dWeights) {
    int width = x.get(0).columns();
    boolean cached = x.size() * width <= WIDEST_JOIN && packs(width);
    Tile.super.addWeightGradients(cached ? List.of(join(x)) : x, dOut, dWeights);
  }

  /** Each product repacks dOut, which for narrow blocks costs more than parting one result. */
  @Override
  public void inputGradients(Matrix dOut, Matrix weights, List<Matrix> dx, int adding) {
    int width = dx.get(0).columns();
    if (dx.size() == 1 || 4 * width > dOut.columns() || !packs(width)) {
      Tile.super.inputGradients(dOut, weights, dx, adding);
      return;
    }
    Matrix joined = scratch(dx.size() * width);
    ops.product(dOut, weights.t(), joined);
    ops.part(joined, dx, block -> block < adding);
  }

  /** Whether OpenBLAS would multiply blocks of this width, and pack the other factor for each. */
  private static boolean packs(int width) {
    return width < THIN || !MachineCode.available();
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
    // The first band comes first in the order of summation, so it needs no sums of its own.
    if (firstRow < bands.starts().get(1)) {
      return total;
    }
    Matrix own = sums.get(total);
    if (own == null) {
      own = workspace.take(total.rows(), total.columns());
      ops.zero(own);
      sums.put(total, own);
    }
    return own;
  }
}
