package roadcast.models.internal.neural.kernels.cuda;

import java.util.List;
import java.util.function.ToIntFunction;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.MatrixStack;
import roadcast.models.internal.neural.kernels.Tile;
import roadcast.models.internal.neural.kernels.cuda.driver.CommandQueue;

/** Launches the kernels of products.cu, each in the tiling that is quickest for its sizes. */
final class TiledProducts {
  /** For the weights' gradients, whose bands leave the least to add up if their tiles are small. */
  private static final Tiling IN_BANDS = Tiling.SMALL;

  /** The {@code Stack} of common.cuh for one product. */
  private static final int[] SINGLE = {1, 0, 0, 0, 0, 0, 0};

  private final CommandQueue queue;
  private final int multiprocessors;

  TiledProducts(CommandQueue queue) {
    this.queue = queue;
    this.multiprocessors = queue.card().multiprocessors();
  }

  /** Sets out = X weights + bias, or adds that to it. The bias may have no columns. */
  void affine(List<Matrix> x, Matrix weights, Matrix bias, boolean adding, Matrix out) {
    affine(SINGLE, 1, x, weights, bias, adding, out);
  }

  private void affine(
      int[] stack, int count, List<Matrix> x, Matrix w, Matrix bias, boolean adding, Matrix out) {
    ToIntFunction<Tiling> blocks = tiling -> count * tiling.tiles(out.rows(), out.columns());
    Tiling tiling =
        quickest(blocks, each -> x.stream().mapToInt(own -> each.slices(own.columns())).sum());
    new Launch(queue, tiling.kernel("affine"))
        .ints(stack)
        .ints(out.rows())
        .joined(x)
        .matrices(w, bias)
        .flag(adding)
        .matrices(out)
        .overBlocks(blocks.applyAsInt(tiling), Tiling.SHARED_FLOATS);
  }

  /** Sets dX = dOut weights', or adds that to the blocks whose bit is set in {@code adding}. */
  void inputGradient(Matrix dOut, Matrix weights, int adding, List<Matrix> dx) {
    inputGradient(SINGLE, 1, dOut, weights, adding, dx);
  }

  private void inputGradient(
      int[] stack, int count, Matrix dOut, Matrix weights, int adding, List<Matrix> dx) {
    ToIntFunction<Tiling> blocks = tiling -> count * tiling.tiles(dOut.rows(), Tile.width(dx));
    Tiling tiling = quickest(blocks, each -> each.slices(dOut.columns()));
    new Launch(queue, tiling.kernel("inputGradient"))
        .ints(stack)
        .ints(dOut.rows())
        .matrices(dOut, weights)
        .ints(adding)
        .joined(dx)
        .overBlocks(blocks.applyAsInt(tiling), Tiling.SHARED_FLOATS);
  }

  /** A cut of a weights' gradient into {@code count} bands of rows, with the tiles of each. */
  record Bands(int tiles, int rows, int count) {}

  /** The result is small and the sum long, so bands of rows are what keeps the whole card busy. */
  Bands bands(List<Matrix> x, Matrix dOut) {
    int padded = x.stream().mapToInt(block -> 4 * Launch.ceilDiv(block.columns(), 4)).sum();
    int tiles = IN_BANDS.tiles(padded, dOut.columns());
    int wanted = Math.max(1, 2 * multiprocessors / tiles);
    int rows = IN_BANDS.slices(Launch.ceilDiv(dOut.rows(), wanted)) * IN_BANDS.depth();
    return new Bands(tiles, rows, Launch.ceilDiv(dOut.rows(), rows));
  }

  /**
   * Sets each band's row of parts to its X' dOut and then its sum of dOut's rows, or adds those.
   */
  void weightGradient(Bands bands, List<Matrix> x, Matrix dOut, boolean adding, Matrix parts) {
    Matrix first = parts.rows(0, 1).reshape(dOut.columns());
    int width = Tile.width(x);
    new Launch(queue, IN_BANDS.kernel("weightGradient"))
        .ints(bands.count(), 0, 0, 0, 0, 0, parts.stride())
        .ints(dOut.rows(), bands.rows())
        .joined(x)
        .matrices(dOut)
        .flag(adding)
        .matrices(first.rows(0, width), first.rows(width, 1))
        .overBlocks(bands.count() * bands.tiles(), Tiling.SHARED_FLOATS);
  }

  /** Sets each matrix of out to its a b, or adds that to it. At most one factor is transposed. */
  void multiply(MatrixStack a, MatrixStack b, boolean adding, MatrixStack out) {
    int[] stack = {
      out.inner(),
      a.outerStep(),
      a.innerStep(),
      b.outerStep(),
      b.innerStep(),
      out.outerStep(),
      out.innerStep()
    };
    Matrix result = out.first();
    Matrix none = result.columns(0, 0);
    if (b.first().transposed()) {
      inputGradient(stack, out.count(), a.first(), b.first(), adding ? 1 : 0, List.of(result));
    } else if (!a.first().transposed()) {
      affine(stack, out.count(), List.of(a.first()), b.first(), none, adding, result);
    } else {
      ToIntFunction<Tiling> blocks =
          tiling -> out.count() * tiling.tiles(result.rows(), result.columns());
      Tiling tiling = quickest(blocks, each -> each.slices(a.depth()));
      new Launch(queue, tiling.kernel("weightGradient"))
          .ints(stack)
          .ints(a.depth(), 0)
          .joined(List.of(a.first()))
          .matrices(b.first())
          .flag(adding)
          .matrices(result, none)
          .overBlocks(blocks.applyAsInt(tiling), Tiling.SHARED_FLOATS);
    }
  }

  private Tiling quickest(ToIntFunction<Tiling> blocks, ToIntFunction<Tiling> slices) {
    return Tiling.quickest(blocks, slices, multiprocessors);
  }
}
