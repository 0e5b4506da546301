package roadcast.models.internal.neural.layers;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.SparseMatrix;
import roadcast.models.internal.neural.kernels.Tensor;

/** What a recurrent cell sees from a node: some terms, of which the first is the node's own. */
public sealed interface Reach {
  /** The node alone. */
  Reach SELF = new Line(1);

  int terms();

  /** The terms after the first, of one step. */
  List<Tensor> spread(Tensor x, Pass pass);

  /** Adds the gradients of the further terms to that of the first; theirs may be spoilt. */
  void gather(List<Tensor> gradients, Pass pass);

  /** DCRNN's diffusion: the powers of each random walk, up to so many hops. */
  record Diffusion(List<SparseMatrix> walks, int hops) implements Reach {
    @Override
    public int terms() {
      return 1 + walks.size() * hops;
    }

    @Override
    public List<Tensor> spread(Tensor x, Pass pass) {
      List<Tensor> terms = new ArrayList<>();
      for (SparseMatrix walk : walks) {
        Tensor last = x;
        for (int hop = 0; hop < hops; hop++) {
          Tensor next = pass.tensor(x.shape());
          pass.graph(walk).apply(last, next);
          terms.add(next);
          last = next;
        }
      }
      return terms;
    }

    @Override
    public void gather(List<Tensor> gradients, Pass pass) {
      for (int term = terms() - 1; term > 0; term--) {
        Tensor before = gradients.get((term - 1) % hops == 0 ? 0 : term - 1);
        pass.graph(walks.get((term - 1) / hops)).addTransposed(gradients.get(term), before);
      }
    }
  }

  /**
   * A convolution's taps along the order of the nodes, with zeros beyond its ends: the node itself,
   * the one before, the one after, the second before, and so on to an odd number.
   */
  record Line(int terms) implements Reach {
    @Override
    public List<Tensor> spread(Tensor x, Pass pass) {
      List<Tensor> taps = new ArrayList<>();
      int nodes = x.shape().nodes();
      for (int term = 1; term < terms; term++) {
        Tensor tap = pass.tensor(x.shape());
        int beyond = Math.min(nodes, Math.abs(offset(term)));
        pass.kernels()
            .ops()
            .zero(tap.nodes(offset(term) < 0 ? 0 : nodes - beyond, beyond).matrix());
        shifted(x, offset(term), tap, pass, ops -> ops::copy);
        taps.add(tap);
      }
      return taps;
    }

    @Override
    public void gather(List<Tensor> gradients, Pass pass) {
      for (int term = 1; term < terms; term++) {
        shifted(gradients.get(term), -offset(term), gradients.get(0), pass, ops -> ops::add);
      }
    }

    private static int offset(int term) {
      return term % 2 == 1 ? -(term + 1) / 2 : term / 2;
    }

    /** Brings node n + offset of one tensor to node n of another. */
    private static void shifted(
        Tensor from,
        int offset,
        Tensor to,
        Pass pass,
        Function<Ops, BiConsumer<Matrix, Matrix>> how) {
      int count = from.shape().nodes() - Math.abs(offset);
      if (count > 0) {
        Tensor source = from.nodes(Math.max(0, offset), count);
        Tensor target = to.nodes(Math.max(0, -offset), count);
        pass.kernels()
            .forEachTile(
                target.shape(),
                tile -> how.apply(tile.ops()).accept(tile.of(source), tile.of(target)));
      }
    }
  }
}
