package roadcast.models.internal.neural.kernels.cuda;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;
import roadcast.models.internal.neural.kernels.Workspace;

/** A whole layer as one tile, whose products take all their blocks in one launch. */
final class CudaTile implements Tile, AutoCloseable {
  private final CudaOps ops;
  private final Workspace workspace;
  private final Shape shape;
  private final List<Matrix> borrowed = new ArrayList<>();

  CudaTile(CudaOps ops, Workspace workspace, Shape shape) {
    this.ops = ops;
    this.workspace = workspace;
    this.shape = shape;
  }

  @Override
  public Ops ops() {
    return ops;
  }

  @Override
  public Matrix of(Tensor tensor, int later) {
    return tensor.steps(later, shape.steps()).matrix();
  }

  @Override
  public Matrix scratch(int columns) {
    Matrix scratch = workspace.take(shape.withChannels(columns)).matrix();
    borrowed.add(scratch);
    return scratch;
  }

  @Override
  public Matrix sum(Matrix total) {
    return total;
  }

  @Override
  public void affine(List<Matrix> x, Matrix weights, Matrix bias, Matrix out) {
    ops.products().affine(x, weights, bias, out);
  }

  @Override
  public void affine(List<Matrix> x, List<Matrix> h, Matrix weights, Matrix bias, Matrix out) {
    affine(both(x, h), weights, bias, out);
  }

  @Override
  public void addParameterGradients(List<Matrix> x, Matrix dOut, Matrix dWeights, Matrix dBias) {
    ops.products().addParameterGradients(x, dOut, dWeights, dBias);
  }

  @Override
  public void addParameterGradients(
      List<Matrix> x, List<Matrix> h, Matrix dOut, Matrix dWeights, Matrix dBias) {
    addParameterGradients(both(x, h), dOut, dWeights, dBias);
  }

  @Override
  public void inputGradients(Matrix dOut, Matrix weights, List<Matrix> dx, int adding) {
    ops.products().inputGradients(dOut, weights, dx, block -> block < adding);
  }

  @Override
  public void inputGradients(Matrix dOut, Matrix weights, Destination dx, Destination dh) {
    int split = dx.blocks().size();
    IntPredicate adding =
        block -> block < split ? block < dx.adding() : block - split < dh.adding();
    ops.products().inputGradients(dOut, weights, both(dx.blocks(), dh.blocks()), adding);
  }

  private static List<Matrix> both(List<Matrix> x, List<Matrix> h) {
    return Stream.concat(x.stream(), h.stream()).toList();
  }

  /** Returns the scratch that it borrowed. */
  @Override
  public void close() {
    borrowed.forEach(scratch -> workspace.give(scratch.storage()));
  }
}
