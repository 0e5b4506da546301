package roadcast.models.internal.neural.kernels;

import java.util.function.Consumer;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A dense product along the nodes, for all steps at once. ND4J has no sparse product. */
final class PortableGraphProduct implements GraphProduct {
  private final Storage storage;
  private final Matrix dense;
  private final Workspace workspace;
  private final Ops ops;

  PortableGraphProduct(SparseMatrix matrix, Workspace workspace, Ops ops) {
    this.storage = workspace.allocate((long) matrix.size() * matrix.size());
    this.dense = storage.matrix(0, matrix.size(), matrix.size());
    this.workspace = workspace;
    this.ops = ops;
    dense.write(matrix.dense());
  }

  @Override
  public void apply(Tensor x, Tensor y) {
    multiply(dense, x, y.array()::assign);
  }

  @Override
  public void addTransposed(Tensor x, Tensor y) {
    multiply(dense.t(), x, PortableOps.raised(y.storage(), y.offset(), y.array())::addi);
  }

  private void multiply(Matrix matrix, Tensor x, Consumer<INDArray> result) {
    Shape shape = x.shape();
    int columns = shape.steps() * shape.batch() * shape.channels();
    Matrix in = workspace.take(shape.nodes(), columns);
    Matrix out = workspace.take(shape.nodes(), columns);
    byStep(in, shape).assign(x.array());
    ops.product(matrix, in, out);
    result.accept(byStep(out, shape));
    workspace.give(in.storage());
    workspace.give(out.storage());
  }

  /** Values stored as [node][step][sample][channel], viewed in a tensor's order. */
  private static INDArray byStep(Matrix byNode, Shape shape) {
    long[] sizes = {shape.steps(), shape.nodes(), shape.batch(), shape.channels()};
    long[] strides = {
      (long) shape.batch() * shape.channels(), byNode.columns(), shape.channels(), 1
    };
    return byNode.storage().view(byNode.offset(), sizes, strides, 'c');
  }

  @Override
  public void close() {
    storage.close();
  }
}
