package roadcast.models.internal.neural.kernels;

import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import roadcast.models.AdamStep;
import roadcast.models.internal.linalg.SparseMatrix;

/**
 * All the arithmetic of a network: on whole tensors here, and on their rows in {@link Tile} and
 * {@link Ops}. One thread calls it at a time.
 */
public interface Kernels extends AutoCloseable {
  /** Starts a pass through a network: takes back all loans, and sets ND4J's threads. */
  void begin();

  /** Runs the passes of one network; the caller closes it. */
  default <K, R> Passes<K, R> passes() {
    return (key, pass) -> pass.get();
  }

  /** Fills a contiguous matrix from the heap, each time that the pass runs. */
  default void feed(Matrix matrix, Supplier<float[]> values) {
    matrix.write(values.get());
  }

  /** Supplies a copy of a contiguous matrix, once the pass has run. */
  default Supplier<float[]> fetch(Matrix matrix) {
    float[] values = matrix.read();
    return () -> values;
  }

  /** Sets each value of a contiguous mask to 0 with probability p, and otherwise to 1 / (1 - p). */
  default void dropoutMask(Matrix mask, double p, Supplier<SplittableRandom> source) {
    float[] factors = new float[mask.length()];
    float kept = (float) (1 / (1 - p));
    // The test nextDouble() < p, on its 53 bits and without a branch that the CPU would mispredict.
    long lastDropped = (long) Math.ceil(p * 0x1p53) - 1;
    SplittableRandom random = source.get();
    for (int i = 0; i < factors.length; i++) {
      factors[i] = kept * (int) ((lastDropped - (random.nextLong() >>> 11)) >>> 63);
    }
    mask.write(factors);
  }

  /** Runs work that adds to the same parameters' gradients many times, and reads none of them. */
  default void accumulate(Runnable work) {
    work.run();
  }

  /** The bytes that this process may take on a card of its own kernels; empty on ND4J's arrays. */
  default OptionalLong cardMemory() {
    return OptionalLong.empty();
  }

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

  /** Sets each matrix of out [n][c] to its a [n][k] times its b [k][c]. */
  void batchedProduct(MatrixStack a, MatrixStack b, MatrixStack out);

  /** Sets y[step][sample][node][channel] = x[step][node][sample][channel]. */
  void transpose(Tensor x, Tensor y);

  /** The layer normalisation. */
  Normalizer normalizer();

  /**
   * With e = (forecast - truth) * unit and the criterion f, sets gradient = share * unit * (the
   * slope of f at e), and supplies the mean loss, the sum of share * f(e). All have one shape.
   */
  DoubleSupplier loss(Criterion criterion, Matrix forecast, Targets targets, Matrix gradient);

  /** Supplies sqrt(sum of row * row), for as long as the row stays as it is. */
  DoubleSupplier norm(Matrix row);

  /** Applies the equations of {@link AdamStep} to rows [1][n]; the gradient is overwritten. */
  void adam(AdamStep step, Matrix parameters, Matrix gradient, Matrix m, Matrix v);

  @Override
  void close();
}
