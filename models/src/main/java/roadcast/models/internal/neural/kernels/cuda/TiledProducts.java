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

  /** The floats from one of an operand's matrices to the next, along each axis of a stack. */
  private record Steps(int outer, int inner) {
    static final Steps NONE = new Steps(0, 0);

    Steps(MatrixStack matrices) {
      this(matrices.outerStep(), matrices.innerStep());
    }
  }

  /** Products on a grid [outer][inner], as the {@code Stack} of common.cuh. */
  private record Stack(int outer, int inner, Steps left, Steps right, Steps out) {
    static final Stack SINGLE = new Stack(1, 1, Steps.NONE, Steps.NONE, Steps.NONE);

    int count() {
      return outer * inner;
    }
  }

  private final CommandQueue queue;
  private final int multiprocessors;

  TiledProducts(CommandQueue queue) {
    this.queue = queue;
    this.multiprocessors = queue.card().multiprocessors();
  }

  /** Sets out = X weights + bias, or adds that to it. The bias may have no columns. */
  void affine(List<Matrix> x, Matrix weights, Matrix bias, boolean adding, Matrix out) {
    affine(Stack.SINGLE, x, weights, bias, adding, out);
  }

  private void affine(
      Stack stack, List<Matrix> x, Matrix w, Matrix bias, boolean adding, Matrix out) {
    ToIntFunction<Tiling> blocks =
        tiling -> stack.count() * tiling.tiles(out.rows(), out.columns());
    Tiling tiling =
        quickest(blocks, each -> x.stream().mapToInt(own -> each.slices(own.columns())).sum());
    launch(tiling.kernel("affine"), stack)
        .ints(out.rows())
        .joined(x)
        .matrices(w, bias)
        .flag(adding)
        .matrices(out)
        .overBlocks(blocks.applyAsInt(tiling), Tiling.SHARED_FLOATS);
  }

  /** Sets dX = dOut weights', or adds that to the blocks whose bit is set in {@code adding}. */
  void inputGradient(Matrix dOut, Matrix weights, int adding, List<Matrix> dx) {
    inputGradient(Stack.SINGLE, dOut, weights, adding, dx);
  }

  private void inputGradient(
      Stack stack, Matrix dOut, Matrix weights, int adding, List<Matrix> dx) {
    ToIntFunction<Tiling> blocks =
        tiling -> stack.count() * tiling.tiles(dOut.rows(), Tile.width(dx));
    Tiling tiling = quickest(blocks, each -> each.slices(dOut.columns()));
    launch(tiling.kernel("inputGradient"), stack)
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
    Stack stack = new Stack(1, bands.count(), Steps.NONE, Steps.NONE, new Steps(0, parts.stride()));
    launch(IN_BANDS.kernel("weightGradient"), stack)
        .ints(dOut.rows(), bands.rows())
        .joined(x)
        .matrices(dOut)
        .flag(adding)
        .matrices(first.rows(0, width), first.rows(width, 1))
        .overBlocks(bands.count() * bands.tiles(), Tiling.SHARED_FLOATS);
  }

  /** Sets each matrix of out to its a b, or adds that to it. At most one factor is transposed. */
  void multiply(MatrixStack a, MatrixStack b, boolean adding, MatrixStack out) {
    Stack stack = new Stack(out.outer(), out.inner(), new Steps(a), new Steps(b), new Steps(out));
    Matrix result = out.first();
    Matrix none = result.columns(0, 0);
    if (b.first().transposed()) {
      inputGradient(stack, a.first(), b.first(), adding ? 1 : 0, List.of(result));
    } else if (!a.first().transposed()) {
      affine(stack, List.of(a.first()), b.first(), none, adding, result);
    } else {
      ToIntFunction<Tiling> blocks =
          tiling -> out.count() * tiling.tiles(result.rows(), result.columns());
      Tiling tiling = quickest(blocks, each -> each.slices(a.depth()));
      launch(tiling.kernel("weightGradient"), stack)
          .ints(a.depth(), 0)
          .joined(List.of(a.first()))
          .matrices(b.first())
          .flag(adding)
          .matrices(result, none)
          .overBlocks(blocks.applyAsInt(tiling), Tiling.SHARED_FLOATS);
    }
  }

  /** Every one of the kernels takes its stack first. */
  private Launch launch(String kernel, Stack stack) {
    Launch launch = new Launch(queue, kernel).ints(stack.inner());
    for (Steps steps : List.of(stack.left(), stack.right(), stack.out())) {
      launch.ints(steps.outer(), steps.inner());
    }
    return launch;
  }

  private Tiling quickest(ToIntFunction<Tiling> blocks, ToIntFunction<Tiling> slices) {
    return Tiling.quickest(blocks, slices, multiprocessors);
  }
}
