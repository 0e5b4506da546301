package roadcast.models.internal.neural.kernels.cpu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.nd4j.linalg.api.buffer.DataType;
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
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.Targets;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;
import roadcast.models.internal.neural.kernels.Walks;
import roadcast.models.internal.neural.kernels.Workspace;
import roadcast.models.internal.neural.kernels.nd4j.Nd4jAllocator;
import roadcast.models.internal.neural.kernels.nd4j.Nd4jBackend;

/**
 * The fast path on a CPU. BLAS runs single-threaded under a pool of our own threads, whose partial
 * sums are added in a fixed order, so that a thread count has one result.
 */
public final class FusedKernels implements Kernels {
  /** The fewest columns of a product that are worth a thread. */
  private static final int LEAST_BAND = 64;

  private final Workspace workspace = new Workspace(new Nd4jAllocator(DataType.FLOAT, true));
  private final ThreadPool pool;
  private final Storage ones;
  private final List<HeapBuffers> buffers;
  private final List<Ops> ops;
  private final Normalizer normalizer;

  public FusedKernels(int threads) {
    if (Nd4jBackend.isCuda()) {
      throw new IllegalStateException("The fused kernels need ND4J's CPU backend");
    }
    ones = workspace.allocate(RowBands.TILE);
    ones.handle().assign(1);
    pool = new ThreadPool(threads);
    buffers = Stream.generate(HeapBuffers::new).limit(threads).toList();
    ops = buffers.stream().map(own -> opsOn(own, ones.row().reshape(1))).toList();
    normalizer = new FusedNorm(pool, buffers);
  }

  private static Ops opsOn(HeapBuffers buffers, Matrix ones) {
    return MachineCode.widest()
        .<Ops>map(code -> new MachineOps(code, buffers, ones))
        .orElseGet(() -> new FusedOps(buffers, ones));
  }

  @Override
  public void begin() {
    Nd4jBackend.useThreads(1);
    workspace.reclaim();
  }

  /** In pieces, so that no large array passes through the heap. */
  @Override
  public void dropoutMask(Matrix mask, double p, Supplier<SplittableRandom> source) {
    for (int first = 0; first < mask.length(); first += HeapBuffers.SIZE) {
      Kernels.super.dropoutMask(
          mask.reshape(1).rows(first, Math.min(HeapBuffers.SIZE, mask.length() - first)),
          p,
          source);
    }
  }

  @Override
  public Workspace workspace() {
    return workspace;
  }

  @Override
  public Ops ops() {
    return ops.get(0);
  }

  @Override
  public void forEachTile(Shape shape, Consumer<Tile> work) {
    RowBands bands = RowBands.of(shape.width(), pool.size());
    List<FusedTiles> tiles =
        ops.stream().map(own -> new FusedTiles(own, workspace, shape, bands)).toList();
    List<Map<Matrix, Matrix>> sums = new ArrayList<>(Collections.nCopies(bands.count(), Map.of()));
    pool.forEach(
        bands.count(), (thread, band) -> sums.set(band, tiles.get(thread).walk(band, work)));
    for (Map<Matrix, Matrix> ofBand : sums) {
      ofBand.forEach(
          (total, share) -> {
            ops().add(share, total);
            workspace.give(share.storage());
          });
    }
    tiles.forEach(FusedTiles::finish);
  }

  @Override
  public GraphProduct graph(SparseMatrix matrix) {
    return new FusedGraphProduct(matrix, pool, buffers);
  }

  @Override
  public Diffuser diffuser(Walks walks) {
    Diffuser onHeap = new FusedDiffuser(walks, pool, buffers);
    return MachineCode.available() ? new InPlaceDiffuser(walks, pool, onHeap) : onHeap;
  }

  @Override
  public BlockProduct blocks(Blocks layout) {
    return new FusedBlockProduct(layout, pool);
  }

  /** Few products are cut into bands of columns, so that every thread has some work. */
  @Override
  public void batchedProduct(MatrixStack a, MatrixStack b, MatrixStack out) {
    int columns = out.first().columns();
    int wanted = pool.size() == 1 ? 1 : Math.floorDiv(4 * pool.size() - 1, out.count()) + 1;
    int bands = Math.max(1, Math.min(wanted, columns / LEAST_BAND));
    int items = out.count() * bands;
    int runs = Math.min(items, 16 * pool.size());
    pool.forEach(
        runs,
        (thread, run) -> {
          for (int item = part(items, run, runs); item < part(items, run + 1, runs); item++) {
            int first = part(columns, item % bands, bands);
            int count = part(columns, item % bands + 1, bands) - first;
            Matrix right = b.at(item / bands);
            Blas.gemm(
                a.at(item / bands),
                right.transposed() ? right.rows(first, count) : right.columns(first, count),
                0,
                out.at(item / bands).columns(first, count));
          }
        });
  }

  /** Where one of some even parts of a whole starts. */
  private static int part(int whole, int number, int parts) {
    return (int) ((long) whole * number / parts);
  }

  @Override
  public void transpose(Tensor x, Tensor y) {
    Shape shape = x.shape();
    int channels = shape.channels();
    // Few long copies are quicker than many short ones.
    boolean byNode = shape.nodes() <= shape.batch();
    int lines = byNode ? shape.nodes() : shape.batch();
    pool.forEach(
        shape.steps() * lines,
        (thread, item) -> {
          int line = item % lines;
          Matrix from = x.matrix().rows(item / lines * shape.width(), shape.width());
          Matrix to =
              y.matrix().reshape(channels).rows(item / lines * shape.width(), shape.width());
          Matrix run =
              (byNode ? from : to).rows(line * (shape.width() / lines), shape.width() / lines);
          Matrix spaced =
              (byNode ? to : from).reshape(lines * channels).columns(line * channels, channels);
          ops.get(thread).copy(byNode ? run : spaced, byNode ? spaced : run);
        });
  }

  @Override
  public Normalizer normalizer() {
    return normalizer;
  }

  @Override
  public DoubleSupplier loss(
      Criterion criterion, Matrix forecast, Targets targets, Matrix gradient) {
    double total =
        sumOverChunks(
            forecast,
            (own, chunk) -> {
              float[] values = own.load(0, forecast, chunk);
              float[] truth = own.load(1, targets.truth(), chunk);
              float[] unit = own.load(2, targets.unit(), chunk);
              float[] share = own.load(3, targets.share(), chunk);
              double loss = 0;
              for (int i = 0; i < chunk.length(); i++) {
                double error = (values[i] - truth[i]) * unit[i];
                loss += share[i] * criterion.value(error);
                values[i] = (float) (share[i] * criterion.slope(error) * unit[i]);
              }
              HeapBuffers.store(values, gradient, chunk);
              return loss;
            });
    return () -> total;
  }

  @Override
  public DoubleSupplier norm(Matrix row) {
    return () ->
        Math.sqrt(
            sumOverChunks(
                row,
                (own, chunk) -> {
                  float[] values = own.load(0, row, chunk);
                  double squares = 0;
                  for (int i = 0; i < chunk.length(); i++) {
                    squares += (double) values[i] * values[i];
                  }
                  return squares;
                }));
  }

  @Override
  public void adam(AdamStep step, Matrix parameters, Matrix gradient, Matrix m, Matrix v) {
    pool.forEach(
        new HeapBuffers.Chunk(parameters).count(),
        (thread, number) -> {
          HeapBuffers own = buffers.get(thread);
          HeapBuffers.Chunk chunk = new HeapBuffers.Chunk(parameters).moveTo(number);
          float[] p = own.load(0, parameters, chunk);
          float[] first = own.load(2, m, chunk);
          float[] second = own.load(3, v, chunk);
          VectorLoops.adam(step, p, own.load(1, gradient, chunk), first, second, chunk.length());
          HeapBuffers.store(p, parameters, chunk);
          HeapBuffers.store(first, m, chunk);
          HeapBuffers.store(second, v, chunk);
        });
  }

  private double sumOverChunks(
      Matrix like, ToDoubleBiFunction<HeapBuffers, HeapBuffers.Chunk> work) {
    double[] terms = new double[new HeapBuffers.Chunk(like).count()];
    pool.forEach(
        terms.length,
        (thread, number) ->
            terms[number] =
                work.applyAsDouble(
                    buffers.get(thread), new HeapBuffers.Chunk(like).moveTo(number)));
    return Arrays.stream(terms).sum();
  }

  @Override
  public void close() {
    pool.close();
    workspace.close();
    ones.close();
  }
}
