package roadcast.models.internal.neural.kernels.cpu;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.kernels.Diffuser;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Walks;

/**
 * Takes each hop from one term to the next where they lie, if {@link SparseRows} takes their
 * channels.
 */
final class InPlaceDiffuser implements Diffuser {
  private final Walks walks;
  private final List<SparseRows> matrices;
  private final List<SparseRows> transposes;
  private final SparseRows identity;
  private final ThreadPool pool;
  private final Diffuser others;

  /** The {@code others} take any other number of channels. */
  InPlaceDiffuser(Walks walks, ThreadPool pool, Diffuser others) {
    this.walks = walks;
    this.pool = pool;
    this.others = others;
    matrices = walks.matrices().stream().map(SparseRows::new).toList();
    transposes =
        walks.matrices().stream().map(SparseMatrix::transpose).map(SparseRows::new).toList();
    int nodes = walks.matrices().get(0).rows();
    identity =
        new SparseRows(
            SparseMatrix.of(
                nodes,
                nodes,
                IntStream.range(0, nodes)
                    .mapToObj(node -> new SparseMatrix.Cell(node, node, 1))
                    .toList()));
  }

  @Override
  public void forward(Tensor x, Tensor terms) {
    if (!SparseRows.takes(x.shape().channels())) {
      others.forward(x, terms);
      return;
    }
    onSamples(
        x,
        terms,
        own -> {
          own.multiply(identity, own.whole(), own.term(0), false);
          for (int walk = 0; walk < matrices.size(); walk++) {
            for (int hop = 1; hop <= walks.hops(); hop++) {
              own.multiply(
                  matrices.get(walk),
                  own.term(walks.term(walk, hop - 1)),
                  own.term(walks.term(walk, hop)),
                  false);
            }
          }
        });
  }

  @Override
  public void backward(Tensor dTerms, Tensor dx) {
    if (!SparseRows.takes(dx.shape().channels())) {
      others.backward(dTerms, dx);
      return;
    }
    onSamples(
        dx,
        dTerms,
        own -> {
          own.multiply(identity, own.term(0), own.whole(), true);
          for (int walk = 0; walk < transposes.size(); walk++) {
            for (int hop = walks.hops(); hop > 0; hop--) {
              SparseRows.Runs earlier =
                  hop == 1 ? own.whole() : own.term(walks.term(walk, hop - 1));
              own.multiply(transposes.get(walk), own.term(walks.term(walk, hop)), earlier, true);
            }
          }
        });
  }

  private void onSamples(Tensor x, Tensor terms, Consumer<Samples> work) {
    int batch = x.shape().batch();
    pool.run(
        thread -> {
          int first = pool.shareStart(batch, thread);
          int count = pool.shareStart(batch, thread + 1) - first;
          if (count > 0) {
            work.accept(new Samples(x, terms, first, count));
          }
        });
  }

  /** Some consecutive samples of a tensor and of its terms, which one thread diffuses. */
  private record Samples(Tensor x, Tensor terms, int first, int count) {
    SparseRows.Runs whole() {
      return runs(x, 0);
    }

    SparseRows.Runs term(int number) {
      return runs(terms, number * x.shape().channels());
    }

    private SparseRows.Runs runs(Tensor tensor, int channel) {
      int step = tensor.shape().channels();
      return new SparseRows.Runs(
          tensor.nodeRows(0).columns(first * step + channel, count * step - channel), step);
    }

    void multiply(SparseRows matrix, SparseRows.Runs from, SparseRows.Runs to, boolean adding) {
      matrix.multiply(from, to, count, x.shape().channels(), adding);
    }
  }
}
