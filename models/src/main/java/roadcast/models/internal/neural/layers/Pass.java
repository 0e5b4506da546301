package roadcast.models.internal.neural.layers;

import java.util.SplittableRandom;
import roadcast.models.internal.neural.kernels.GraphProduct;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.SparseMatrix;
import roadcast.models.internal.neural.kernels.Tensor;

/** What a network gives a layer for one pass, forward and back. */
public interface Pass {
  Kernels kernels();

  /** Whether a backward half will follow. */
  boolean training();

  /** False for a network's first layer. */
  boolean needsInputGradient();

  /** The source of masks. */
  SplittableRandom random();

  Matrix value(Parameter parameter);

  Matrix gradient(Parameter parameter);

  Matrix constant(Constant constant);

  GraphProduct graph(SparseMatrix matrix);

  /** A tensor with arbitrary contents, which lasts until this layer's backward half is done. */
  Tensor tensor(Shape shape);

  /** A matrix with arbitrary contents, which lasts as long. */
  default Matrix matrix(int rows, int columns) {
    return tensor(new Shape(1, rows, 1, columns)).matrix();
  }
}
