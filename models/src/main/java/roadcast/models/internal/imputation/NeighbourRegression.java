package roadcast.models.internal.imputation;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import roadcast.datasets.RoadGraph;
import roadcast.models.internal.linalg.NormalEquations;

/**
 * Explains a node's residuals by those of its best correlated nodes. Each step has the regression
 * on the best few that report at it.
 */
final class NeighbourRegression {
  /** How many nodes are held ready, of which a step uses up to {@link #USED}. */
  static final int CANDIDATES = 10;

  private static final int USED = 5;

  /** The ridge, as the number of steps at which a regressor would seem to explain nothing. */
  private static final double DOUBT = 20;

  private final float[] own;

  /** The best first. */
  private final float[][] others;

  /** By the set of regressors, as bits. */
  private final Map<Integer, double[]> coefficients = new HashMap<>();

  NeighbourRegression(float[][] residuals, int node, RoadGraph alike) {
    own = residuals[node];
    others =
        IntStream.range(alike.firstEdge(node), alike.firstEdge(node + 1))
            .boxed()
            .sorted(Comparator.comparingDouble(edge -> -alike.weight(edge)))
            .map(edge -> residuals[alike.target(edge)])
            .toArray(float[][]::new);
  }

  /** At every step; 0 where none of the others reports. */
  float[] fitted() {
    NormalEquations all =
        NormalEquations.of(
            others.length,
            (step, row) -> {
              for (int other = 0; other < others.length; other++) {
                row[other] = Float.isNaN(others[other][step]) ? 0 : others[other][step];
              }
              row[others.length] = own[step];
            },
            IntStream.range(0, own.length).filter(step -> !Float.isNaN(own[step])).toArray());
    float[] fitted = new float[own.length];
    for (int step = 0; all.rows() > 0 && step < fitted.length; step++) {
      int set = 0;
      for (int other = 0; other < others.length && Integer.bitCount(set) < USED; other++) {
        set |= Float.isNaN(others[other][step]) ? 0 : 1 << other;
      }
      double[] weights = coefficients.computeIfAbsent(set, chosen -> solve(all, chosen));
      for (int rest = set, at = 0; rest != 0; rest &= rest - 1) {
        fitted[step] += (float) (weights[at++] * others[Integer.numberOfTrailingZeros(rest)][step]);
      }
    }
    return fitted;
  }

  private double[] solve(NormalEquations all, int set) {
    int[] chosen = IntStream.range(0, others.length).filter(i -> ((set >> i) & 1) == 1).toArray();
    return all.only(chosen).inflated(1 + DOUBT / all.rows()).solve().coefficients();
  }
}
