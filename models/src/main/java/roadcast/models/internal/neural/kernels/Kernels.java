package roadcast.models.internal.neural.kernels;

import java.util.function.Consumer;
import org.nd4j.linalg.api.buffer.DataType;
import roadcast.models.AdamStep;
import roadcast.models.Compute;

/** All the arithmetic of a network. One thread calls it at a time. */
public interface Kernels extends AutoCloseable {
  /** The kernels that all networks of a scope share. */
  static Kernels of(Compute compute) {
    return compute.shared(
        Kernels.class,
        () ->
            switch (compute.kernels()) {
              case FUSED -> fused(compute.threads());
              case PORTABLE -> portable(DataType.FLOAT, compute.threads());
            },
        Kernels::close);
  }

  static Kernels fused(int threads) {
    return new FusedKernels(threads);
  }

  static Kernels portable(DataType type, int threads) {
    return new PortableKernels(type, threads);
  }

  /** Starts a pass through a network: takes back all loans, and sets ND4J's threads. */
  void begin();

  Workspace workspace();

  /** The calling thread's arithmetic, for matrices as small as weights. */
  Ops ops();

  /**
   * Covers the rows of a shape with tiles, and works on each. Tiles of the same nodes and samples
   * go to one thread, in the order of their steps; so a tile may write to its rows of later steps.
   */
  void forEachTile(Shape shape, Consumer<Tile> work);

  /** Prepares a matrix for products along the nodes; the caller closes it. */
  GraphProduct graph(SparseMatrix matrix);

  /** Prepares some walks, of at least one hop; the caller closes the result. */
  Diffuser diffuser(Walks walks);

  /** Prepares products with block-diagonal matrices of a layout; the caller closes it. */
  BlockProduct blocks(Blocks layout);

  /** Copies x to y with nodes and samples exchanged, as [step][sample][node][channel]. */
  void transpose(Tensor x, Tensor y);

  /** Computes the mean, the precision and y. */
  void normalize(Normalization norm, Tensor y);

  /** Adds to the gradients of gain and bias, and turns the gradient of y into that of x. */
  void normalizeBackward(Normalization norm, Tensor gradient, Matrix dGain, Matrix dBias);

  /** Returns the mean loss over the observed targets, and writes its gradient. */
  double loss(Criterion criterion, Matrix forecast, Targets targets, Matrix gradient);

  /** The Euclidean norm of one row. */
  double norm(Matrix row);

  /** Takes a step on single rows; the gradient is spoilt. */
  void adam(AdamStep step, Matrix parameters, Matrix gradient, Matrix m, Matrix v);

  @Override
  void close();
}
