package roadcast.models.internal.neural.kernels.cuda;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.cuda.driver.CommandQueue;

/**
 * A sparse matrix on a card, which multiplies tensors along their nodes. A tensor may have several
 * terms side by side as its channels, and each row and entry names the term that it is about.
 */
final class SparseProduct implements AutoCloseable {
  /** As in sparse.cu. */
  private static final int TERMS = 32;

  /** One term's share in a row: a matrix's row times that term, or the term itself. */
  record Source(@Nullable SparseMatrix matrix, int term) {
    private List<SparseMatrix.Cell> row(int node) {
      return matrix == null ? List.of(new SparseMatrix.Cell(node, node, 1)) : matrix.row(node);
    }
  }

  /** A term of the result, as a sum of shares. */
  record Sum(int term, List<Source> sources) {
    Sum(int term, @Nullable SparseMatrix matrix, int from) {
      this(term, List.of(new Source(matrix, from)));
    }
  }

  private final CommandQueue queue;
  private final int rows;

  /** The places, starts, sources and weights of the kernel. */
  private final List<Storage> arrays;

  /** For results with some number of nodes. */
  SparseProduct(CommandQueue queue, DeviceMemory memory, int nodes, List<Sum> sums) {
    this.queue = queue;
    this.rows = nodes * sums.size();
    IntStream.Builder places = IntStream.builder();
    IntStream.Builder starts = IntStream.builder().add(0);
    IntStream.Builder sources = IntStream.builder();
    IntStream.Builder weights = IntStream.builder();
    int entries = 0;
    for (int node = 0; node < nodes; node++) {
      for (Sum sum : sums) {
        for (Source source : sum.sources()) {
          for (SparseMatrix.Cell cell : source.row(node)) {
            if (cell.value() != 0) {
              sources.add(place(cell.column(), source.term()));
              weights.add(Float.floatToIntBits((float) cell.value()));
              entries++;
            }
          }
        }
        places.add(place(node, sum.term()));
        starts.add(entries);
      }
    }
    arrays =
        Stream.of(places, starts, sources, weights)
            .map(values -> memory.of(values.build().toArray()))
            .toList();
  }

  private static int place(int node, int term) {
    return Math.multiplyExact(node, TERMS) + Objects.checkIndex(term, TERMS);
  }

  /** Computes the terms of out, or adds to them, where a term has some number of channels. */
  void apply(Tensor x, int channels, boolean adding, Tensor out) {
    Shape shape = out.shape();
    int runs =
        Launch.ceilDiv((long) shape.batch() * Launch.ceilDiv(channels, 4), Launch.WARP_THREADS);
    new Launch(queue, "sparseProduct")
        .ints(shape.steps(), rows, shape.batch(), channels)
        .matrices(arrays.stream().map(Storage::row).toArray(Matrix[]::new))
        .ints(x.shape().nodes())
        .matrices(x.matrix())
        .flag(adding)
        .ints(shape.nodes())
        .matrices(out.matrix())
        .overItems((long) shape.steps() * rows * runs * Launch.WARP_THREADS);
  }

  @Override
  public void close() {
    arrays.forEach(Storage::close);
  }
}
