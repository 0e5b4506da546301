package roadcast.models.internal.neural.kernels;

import java.util.function.IntFunction;

/** Some rows of a layer's output, on which one thread does all of the layer's work at once. */
public interface Tile {
  /** This thread's arithmetic. */
  Ops ops();

  /** The tile's rows of a tensor, so many steps later. */
  Matrix of(Tensor tensor, int later);

  /** The tile's rows of a tensor. */
  default Matrix of(Tensor tensor) {
    return of(tensor, 0);
  }

  /** A matrix with the tile's rows and arbitrary contents, which lasts as long as the tile. */
  Matrix scratch(int columns);

  /** Where to add this tile's share of a contiguous total; it arrives when all tiles are done. */
  Matrix sum(Matrix total);

  /** So many matrices of the tile's rows, side by side. */
  default Matrix join(int count, IntFunction<Matrix> blocks) {
    Matrix first = blocks.apply(0);
    if (count == 1) {
      return first;
    }
    int columns = first.columns();
    Matrix joined = scratch(count * columns);
    for (int block = 0; block < count; block++) {
      ops().copy(blocks.apply(block), joined.columns(block * columns, columns));
    }
    return joined;
  }
}
