package roadcast.models.internal.neural.layers;

import java.util.List;
import java.util.stream.IntStream;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;

/**
 * Halves the steps or the nodes of [T][N][B][C]: y[i] = max(x[2i], x[2i + 1]). Of an odd number,
 * the first stays as it is, and the pairs begin after it.
 */
public enum MaxPool implements Layer {
  STEPS,
  NODES;

  /** What is left of an axis. */
  private static int halved(int length) {
    return (length + 1) / 2;
  }

  @Override
  public Shape output(Shape x) {
    return this == STEPS ? x.withSteps(halved(x.steps())) : x.withNodes(halved(x.nodes()));
  }

  /** As max(a, b) = b + relu(a - b). */
  @Override
  public Activation forward(Tensor x, Pass pass) {
    Shape in = x.shape();
    Shape out = output(in);
    Ops ops = pass.kernels().ops();
    Tensor y = pass.tensor(out);
    Tensor excess = pass.tensor(out);
    List<Run> runs = runs(in);
    for (Run run : runs) {
      run.ifOdd(() -> ops.copy(run.single(x), run.singleOut(y)));
      run.ifPairs(
          () -> {
            ops.subtract(run.side(x, 0), run.side(x, 1), run.out(excess));
            ops.relu(run.out(excess));
            ops.copy(run.side(x, 1), run.out(y));
            ops.add(run.out(excess), run.out(y));
          });
    }
    return new Activation(
        y,
        dy -> {
          Tensor dx = pass.tensor(in);
          for (Run run : runs) {
            run.ifOdd(() -> ops.copy(run.singleOut(dy), run.single(dx)));
            run.ifPairs(
                () -> {
                  ops.copy(run.out(dy), run.side(dx, 1));
                  ops.reluBackward(run.out(excess), run.out(dy));
                  ops.copy(run.out(dy), run.side(dx, 0));
                  ops.subtract(run.side(dx, 1), run.out(dy), run.side(dx, 1));
                });
          }
          return dx;
        });
  }

  private List<Run> runs(Shape in) {
    int node = in.batch() * in.channels();
    if (this == STEPS) {
      return List.of(new Run(0, in.steps(), in.nodes() * node));
    }
    return in.nodes() % 2 == 0
        ? List.of(new Run(0, in.steps() * in.nodes(), node))
        : IntStream.range(0, in.steps()).mapToObj(step -> new Run(step, in.nodes(), node)).toList();
  }

  /** One of some consecutive runs [items][length], whose items are pooled in pairs. */
  private record Run(int number, int items, int length) {
    void ifOdd(Runnable work) {
      if (items % 2 == 1) {
        work.run();
      }
    }

    void ifPairs(Runnable work) {
      if (items > 1) {
        work.run();
      }
    }

    Matrix single(Tensor in) {
      return in.matrix().reshape(length).rows(number * items, 1);
    }

    Matrix singleOut(Tensor out) {
      return out.matrix().reshape(length).rows(number * halved(items), 1);
    }

    /** The first or the second of each pair. */
    Matrix side(Tensor in, int which) {
      Matrix pairs = single(in).rows(items % 2, items / 2 * 2).reshape(2 * length);
      return pairs.columns(which * length, length);
    }

    Matrix out(Tensor out) {
      return singleOut(out).rows(items % 2, items / 2);
    }
  }
}
