package roadcast.models.internal.neural.kernels.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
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
import roadcast.models.internal.neural.kernels.Passes;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Targets;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;
import roadcast.models.internal.neural.kernels.Walks;
import roadcast.models.internal.neural.kernels.Workspace;
import roadcast.models.internal.neural.kernels.cuda.driver.Card;
import roadcast.models.internal.neural.kernels.cuda.driver.CommandQueue;
import roadcast.models.internal.neural.kernels.cuda.driver.Counts;
import roadcast.models.internal.neural.kernels.cuda.driver.CudaFailure;

/**
 * The arithmetic of networks on one card. A pass is recorded once for each shape and replayed as a
 * CUDA graph, so a training step waits for the card once and allocates nothing.
 */
public final class CudaKernels implements Kernels {
  /** The source, in the order in which it is compiled. */
  private static final List<String> FILES =
      List.of(
          "dialect.cuh",
          "common.cuh",
          "elementwise.cu",
          "reductions.cu",
          "rows.cu",
          "panels.cuh",
          "products.cu",
          "sparse.cu",
          "normalization.cu");

  /** The most blocks that share a sum over one row; the host adds their parts. */
  private static final int MOST_PARTS = 256;

  /** What a process takes on a card for its context, the kernels and cuBLAS, at most. */
  private static final long PROCESS_BYTES = 768L << 20;

  /** With less, other programs have filled the card, and no setting of the user's is at fault. */
  private static final long LEAST_FREE = 512L << 20;

  private final CommandQueue queue;
  private final DeviceMemory memory;
  private final Workspace workspace;
  private final CudaOps ops;
  private final Normalizer normalizer;
  private final DropoutMasks masks;
  private final long share;

  /**
   * Opens a card.
   *
   * @param ordinal its place among the cards that the driver shows this process
   * @param sharers how many processes divide its memory
   */
  public CudaKernels(int ordinal, int sharers) {
    queue = new CommandQueue(new Card(ordinal, source()));
    memory = new DeviceMemory(queue);
    workspace = new Workspace(memory);
    ops = new CudaOps(queue, workspace);
    normalizer = new CudaNorm(queue, workspace, ops);
    masks = new DropoutMasks(queue, workspace);
    Card.Capacity capacity = queue.card().capacity();
    if (capacity.free() < Math.min(LEAST_FREE, capacity.total() / 8)) {
      queue.close();
      throw new CudaFailure(
          CudaFailure.Kind.OUT_OF_MEMORY,
          "only " + (capacity.free() >> 20) + " MB of the card's memory are free");
    }
    long even = sharers == 1 ? capacity.total() : capacity.total() / sharers - PROCESS_BYTES;
    share = Math.max(0, Math.min(capacity.free(), even));
  }

  /** All kernels, as NVRTC gets them. */
  public static String source() {
    StringBuilder source = new StringBuilder();
    for (String file : FILES) {
      try (InputStream in = requireNonNull(CudaKernels.class.getResourceAsStream(file), file)) {
        source.append("#line 1 \"" + file + "\"\n").append(new String(in.readAllBytes(), UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return source.toString();
  }

  /** What has been asked of the card since it was opened. */
  public Counts counts() {
    return queue.card().counts();
  }

  @Override
  public OptionalLong cardMemory() {
    return OptionalLong.of(share);
  }

  @Override
  public void begin() {
    workspace.reclaim();
    masks.begin();
  }

  @Override
  public <K, R> Passes<K, R> passes() {
    return new RecordedPasses<>(queue, memory, workspace);
  }

  @Override
  public void feed(Matrix matrix, Supplier<float[]> values) {
    queue.feed(DeviceMemory.addressOf(matrix), matrix.length(), values);
  }

  @Override
  public Supplier<float[]> fetch(Matrix matrix) {
    return queue.fetch(DeviceMemory.addressOf(matrix), matrix.length());
  }

  @Override
  public void dropoutMask(Matrix mask, double p, Supplier<SplittableRandom> source) {
    masks.draw(mask, p, source);
  }

  @Override
  public void accumulate(Runnable work) {
    ops.products().accumulate(work);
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
    try (CudaTile tile = new CudaTile(ops, workspace, shape)) {
      work.accept(tile);
    }
  }

  @Override
  public GraphProduct graph(SparseMatrix matrix) {
    return new CudaGraphProduct(matrix, queue, memory);
  }

  @Override
  public Diffuser diffuser(Walks walks) {
    return new CudaDiffuser(walks, queue, memory);
  }

  @Override
  public BlockProduct blocks(Blocks layout) {
    return new CudaBlockProduct(layout, queue, memory);
  }

  @Override
  public void batchedProduct(MatrixStack a, MatrixStack b, MatrixStack out) {
    ops.multiply(a, b, false, out);
  }

  @Override
  public void transpose(Tensor x, Tensor y) {
    Matrix from = x.matrix();
    new Launch(queue, "transpose")
        .ints(from.rows(), x.shape().nodes(), x.shape().batch())
        .matrices(from, y.matrix().reshape(from.columns()))
        .overQuads(from);
  }

  @Override
  public Normalizer normalizer() {
    return normalizer;
  }

  @Override
  public DoubleSupplier loss(
      Criterion criterion, Matrix forecast, Targets targets, Matrix gradient) {
    int kind =
        switch (criterion.loss()) {
          case MAE -> 0;
          case MSE -> 1;
          case HUBER -> 2;
        };
    Launch launch = new Launch(queue, "loss").ints(kind).floats(criterion.huberDelta());
    Stream.of(forecast, targets.truth(), targets.unit(), targets.share(), gradient)
        .forEach(matrix -> launch.matrices(matrix.reshape(matrix.length())));
    return total(launch, forecast.length());
  }

  @Override
  public DoubleSupplier norm(Matrix row) {
    DoubleSupplier squares = total(new Launch(queue, "sumSquares").matrices(row), row.length());
    return () -> Math.sqrt(squares.getAsDouble());
  }

  /** Launches a kernel whose last argument takes each block's part of a sum over some values. */
  private DoubleSupplier total(Launch launch, int length) {
    int blocks = Math.min(MOST_PARTS, Launch.ceilDiv(length, 4 * Card.THREADS));
    Matrix parts = workspace.take(1, blocks);
    launch.matrices(parts).overBlocks(blocks, Launch.BLOCK_SUM);
    Supplier<float[]> fetched = fetch(parts);
    workspace.give(parts.storage());
    return () -> {
      double total = 0;
      for (float part : fetched.get()) {
        total += part;
      }
      return total;
    };
  }

  @Override
  public void adam(AdamStep step, Matrix parameters, Matrix gradient, Matrix m, Matrix v) {
    new Launch(queue, "adam")
        .floats(step.rate(), step.beta1(), 1 - step.beta1(), step.beta2(), 1 - step.beta2())
        .floats(step.epsilon(), step.gradientScale(), step.penalty(), step.shrink())
        .matrices(parameters, gradient, m, v)
        .overQuads(parameters);
  }

  @Override
  public void close() {
    workspace.close();
    queue.close();
  }
}
