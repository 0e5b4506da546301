package roadcast.models.internal.neural.layers.primitives;

import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.MatrixStack;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Pass;

/** An axis of [T][N][B][C]. */
public enum TensorAxis {
  STEPS,
  NODES,
  SAMPLES,
  CHANNELS;

  public int size(Shape shape) {
    return switch (this) {
      case STEPS -> shape.steps();
      case NODES -> shape.nodes();
      case SAMPLES -> shape.batch();
      case CHANNELS -> shape.channels();
    };
  }

  public Shape resized(Shape shape, int size) {
    return switch (this) {
      case STEPS -> shape.withSteps(size);
      case NODES -> shape.withNodes(size);
      case SAMPLES -> shape.withBatch(size);
      case CHANNELS -> shape.withChannels(size);
    };
  }

  /** The product of the sizes of the axes before it. */
  int outer(Shape shape) {
    return switch (this) {
      case STEPS -> 1;
      case NODES -> shape.steps();
      case SAMPLES -> shape.steps() * shape.nodes();
      case CHANNELS -> shape.steps() * shape.width();
    };
  }

  /** A tensor as matrices with a row for each place on this axis, and all later axes as columns. */
  MatrixStack rows(Tensor tensor) {
    return MatrixStack.of(tensor, outer(tensor.shape()), size(tensor.shape()), 1);
  }

  /** The same with a matrix for each of some even groups of channels, which are its columns. */
  MatrixStack heads(Tensor tensor, int heads) {
    Shape shape = tensor.shape();
    int inner = shape.steps() * shape.width() / outer(shape) / size(shape) * heads;
    return MatrixStack.of(tensor, outer(shape), size(shape), inner);
  }

  /**
   * Sets each place of y on this axis to the sum over those of x. As one of the two has a single
   * place, that is a sum or else a repetition: a product with ones.
   */
  Tensor spread(Tensor x, int size, Pass pass) {
    Tensor y = pass.tensor(resized(x.shape(), size));
    Ops ops = pass.kernels().ops();
    Matrix ones = pass.matrix(size, size(x.shape()));
    ops.zero(ones);
    ops.scale(ones, 0, 1, ones);
    if (rows(x).first().columns() == 1) {
      ops.product(x.matrix().reshape(ones.columns()), ones.t(), y.matrix().reshape(size));
    } else {
      pass.kernels()
          .batchedProduct(MatrixStack.repeating(ones, outer(x.shape())), rows(x), rows(y));
    }
    return y;
  }
}
