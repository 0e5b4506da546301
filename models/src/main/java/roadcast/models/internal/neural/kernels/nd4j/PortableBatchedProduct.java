package roadcast.models.internal.neural.kernels.nd4j;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.impl.transforms.pairwise.arithmetic.MulOp;
import org.nd4j.linalg.factory.Nd4j;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.MatrixStack;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Workspace;

/**
 * Batched products without ND4J's own, which leaves cuBLAS on a card. They are taken either one by
 * one, or all at once as a sum of outer products, whichever makes fewer operations.
 */
record PortableBatchedProduct(Workspace workspace, Ops ops) {
  void run(MatrixStack a, MatrixStack b, MatrixStack out) {
    if (out.inner() == 1 && out.count() <= a.depth()) {
      for (int number = 0; number < out.count(); number++) {
        ops.product(a.at(number), b.at(number), out.at(number));
      }
      return;
    }
    int rows = out.first().rows();
    int columns = out.first().columns();
    Tensor term = workspace.take(new Shape(out.outer(), rows, out.inner(), columns));
    INDArray total = view(out, 0, rows, 0, columns);
    for (int k = 0; k < a.depth(); k++) {
      INDArray product = k == 0 ? total : Nd4jStorage.array(term);
      Nd4j.exec(new MulOp(view(a, 0, rows, k, 1), view(b, k, 1, 0, columns), product));
      if (k > 0) {
        total.addi(product);
      }
    }
    workspace.give(term.storage());
  }

  /**
   * Some rows and columns of each matrix, after any transposition, as [outer][row][inner][column].
   */
  private static INDArray view(MatrixStack stack, int row, int rows, int column, int columns) {
    Matrix first = stack.first();
    int down = first.transposed() ? 1 : first.stride();
    int across = first.transposed() ? first.stride() : 1;
    long[] shape = {stack.outerStep() == 0 ? 1 : stack.outer(), rows, stack.inner(), columns};
    long[] strides = {Math.max(1, stack.outerStep()), down, Math.max(1, stack.innerStep()), across};
    return Nd4jStorage.of(first.storage())
        .view(first.offset() + row * down + column * across, shape, strides, 'c');
  }
}
