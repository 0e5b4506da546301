package roadcast.models.internal.neural.kernels.nd4j;

import static roadcast.models.internal.neural.kernels.nd4j.Nd4jStorage.array;

import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.impl.transforms.clip.ClipByValue;
import org.nd4j.linalg.api.ops.impl.transforms.pairwise.arithmetic.Axpy;
import org.nd4j.linalg.api.ops.impl.transforms.same.Sign;
import org.nd4j.linalg.api.ops.impl.updaters.AdamUpdater;
import org.nd4j.linalg.factory.Nd4j;
import roadcast.models.AdamStep;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.kernels.BlockProduct;
import roadcast.models.internal.neural.kernels.Blocks;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.kernels.Diffuser;
import roadcast.models.internal.neural.kernels.GraphProduct;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.MatrixStack;
import roadcast.models.internal.neural.kernels.Normalizer;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Targets;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;
import roadcast.models.internal.neural.kernels.Walks;
import roadcast.models.internal.neural.kernels.WholeTile;
import roadcast.models.internal.neural.kernels.Workspace;

/**
 * Kernels of ND4J operations only, few and large, for whichever backend the process has. A layer is
 * one tile, and a step reads two numbers back from the device: the loss and the gradient's norm.
 */
public final class PortableKernels implements Kernels {
  /** An iteration at which ND4J's own bias correction is 1. */
  private static final int UNCORRECTED = 1 << 30;

  private final Workspace workspace;
  private final PortableOps ops;
  private final Normalizer normalizer;
  private final int threads;

  public PortableKernels(DataType type, int threads) {
    this.workspace = new Workspace(new Nd4jAllocator(type, false));
    this.ops = new PortableOps(workspace);
    this.normalizer = new PortableNorm(workspace, ops);
    this.threads = threads;
  }

  @Override
  public void begin() {
    Nd4jBackend.useThreads(threads);
    workspace.reclaim();
  }

  @Override
  public Workspace workspace() {
    return workspace;
  }

  @Override
  public Ops ops() {
    return ops;
  }

  @Override
  public void forEachTile(Shape shape, Consumer<Tile> work) {
    try (WholeTile tile = new WholeTile(ops, workspace, shape)) {
      work.accept(tile);
    }
  }

  @Override
  public GraphProduct graph(SparseMatrix matrix) {
    return new PortableGraphProduct(matrix, workspace, ops);
  }

  @Override
  public Diffuser diffuser(Walks walks) {
    return new PortableDiffuser(walks, this);
  }

  @Override
  public BlockProduct blocks(Blocks layout) {
    return new PortableBlockProduct(layout, workspace, ops);
  }

  @Override
  public void batchedProduct(MatrixStack a, MatrixStack b, MatrixStack out) {
    new PortableBatchedProduct(workspace, ops).run(a, b, out);
  }

  @Override
  public void transpose(Tensor x, Tensor y) {
    Shape shape = x.shape();
    long channels = shape.channels();
    array(
            new Tensor(y.storage(), y.offset(), shape),
            shape.width() * channels,
            channels,
            shape.nodes() * channels)
        .assign(array(x));
  }

  @Override
  public Normalizer normalizer() {
    return normalizer;
  }

  @Override
  public DoubleSupplier loss(
      Criterion criterion, Matrix forecast, Targets targets, Matrix gradient) {
    Matrix borrowed = workspace.take(forecast.rows(), forecast.columns());
    INDArray error = array(borrowed);
    INDArray slope = array(gradient);
    array(forecast).subi(array(targets.truth()), error).muli(array(targets.unit()));
    // Each loss is slope * rest, and the rest is left in the error's array.
    INDArray rest =
        switch (criterion.loss()) {
          case MAE -> {
            Nd4j.exec(new Sign(error, slope));
            yield error;
          }
          case MSE -> {
            error.muli(2, slope);
            yield error.muli(0.5);
          }
          case HUBER -> {
            double delta = criterion.huberDelta();
            ClipByValue clip = new ClipByValue(error, -delta, delta);
            clip.addOutputArgument(slope);
            Nd4j.exec(clip);
            yield Nd4j.exec(new Axpy(slope, error, error, -0.5));
          }
        };
    slope.muli(array(targets.share()));
    double loss = rest.muli(slope).sumNumber().doubleValue();
    slope.muli(array(targets.unit()));
    workspace.give(borrowed.storage());
    return () -> loss;
  }

  @Override
  public DoubleSupplier norm(Matrix row) {
    return () -> array(row).norm2Number().doubleValue();
  }

  @Override
  public void adam(AdamStep step, Matrix parameters, Matrix gradient, Matrix m, Matrix v) {
    INDArray p = array(parameters);
    INDArray g = array(gradient);
    if (step.gradientScale() != 1) {
      g.muli(step.gradientScale());
    }
    if (step.penalty() != 0) {
      Nd4j.exec(new Axpy(p, g, g, step.penalty()));
    }
    Nd4j.exec(
        new AdamUpdater(
            g,
            array(v),
            array(m),
            step.rate(),
            step.beta1(),
            step.beta2(),
            step.epsilon(),
            UNCORRECTED));
    if (step.shrink() != 1) {
      p.muli(step.shrink());
    }
    p.subi(g);
  }

  @Override
  public void close() {
    ops.close();
    workspace.close();
  }
}
