package roadcast.models.internal.neural.layers;

import java.util.SplittableRandom;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.kernels.BlockProduct;
import roadcast.models.internal.neural.kernels.Blocks;
import roadcast.models.internal.neural.kernels.Diffuser;
import roadcast.models.internal.neural.kernels.GraphProduct;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Walks;

/** What a network gives a layer for one pass, forward and back. */
public interface Pass {
  Kernels kernels();

  /** Whether a backward pass will follow. */
  boolean training();

  /** False if an input depends on no parameter; its gradient is then never read. */
  boolean needsGradient(int input);

  /** The same for a layer's one input. */
  default boolean needsInputGradient() {
    return needsGradient(0);
  }

  /**
   * In the backward pass, the gradient that its first input has from other layers so far, or zeros.
   * The layer adds its own, and returns the result.
   */
  Tensor gradientSoFar();

  /** A further input of the network, which has no gradient. */
  Tensor side(SideInput side, Shape shape);

  /** The source of masks. */
  SplittableRandom random();

  Matrix value(Parameter parameter);

  Matrix gradient(Parameter parameter);

  Matrix constant(Constant constant);

  GraphProduct graph(SparseMatrix matrix);

  Diffuser diffuser(Walks walks);

  BlockProduct blocks(Blocks layout);

  /** This network's own instance of a stock graph. */
  StockInstance instance(StockGraph graph);

  /** A tensor with arbitrary contents, which lasts until this layer's backward pass is done. */
  Tensor tensor(Shape shape);

  /** The same, filled with zeros. */
  default Tensor zeros(Shape shape) {
    Tensor zeros = tensor(shape);
    kernels().forEachTile(shape, tile -> tile.ops().zero(tile.of(zeros)));
    return zeros;
  }

  /** Returns a tensor sooner. */
  void release(Tensor tensor);

  /** A matrix with arbitrary contents, which lasts as long. */
  default Matrix matrix(int rows, int columns) {
    return tensor(new Shape(1, rows, 1, columns)).matrix();
  }
}
