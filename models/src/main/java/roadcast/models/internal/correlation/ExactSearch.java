package roadcast.models.internal.correlation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.read.graph.TopCandidates;

/** Correlates every pair of nodes, in loops whose sums are the same on every CPU. */
final class ExactSearch {
  /** Nodes whose correlations are summed in one pass over the data. */
  private static final int BLOCK = 16;

  private static final int UNROLL = 4;

  private ExactSearch() {}

  static RoadGraph of(NeighbourQuery query) {
    int nodes = query.nodes();
    List<TopCandidates> best = Stream.generate(query::candidates).limit(nodes).toList();
    boolean mutual = query.mutual();
    float[][] own = byStep(query.own());
    float[][] against = mutual ? own : byStep(query.against());
    float[][] sums = new float[BLOCK][nodes];
    for (int first = 0; first < nodes; first += BLOCK) {
      int end = Math.min(nodes, first + BLOCK);
      for (int step = 0; step < own.length; step += UNROLL) {
        for (int node = first; node < end; node++) {
          addProducts(own, against, step, node, mutual ? node : nodes, sums[node - first]);
        }
      }
      for (int node = first; node < end; node++) {
        for (int other = 0; other < (mutual ? node : nodes); other++) {
          if (other != node) {
            best.get(node).offer(other, sums[node - first][other]);
          }
          if (mutual) {
            best.get(other).offer(node, sums[node - first][other]);
          }
        }
        Arrays.fill(sums[node - first], 0);
      }
    }
    return query.graph(best);
  }

  /** Adds four steps' products of a node with each of the first {@code count} others. */
  private static void addProducts(
      float[][] own, float[][] others, int step, int node, int count, float[] sums) {
    float[] a = others[step];
    float[] b = others[step + 1];
    float[] c = others[step + 2];
    float[] d = others[step + 3];
    float ownA = own[step][node];
    float ownB = own[step + 1][node];
    float ownC = own[step + 2][node];
    float ownD = own[step + 3][node];
    for (int other = 0; other < count; other++) {
      sums[other] += (ownA * a[other] + ownB * b[other]) + (ownC * c[other] + ownD * d[other]);
    }
  }

  /** [step][node], with steps of 0 up to a multiple of UNROLL. */
  private static float[][] byStep(NodeSignals signals) {
    float[][] all = new float[(signals.steps() + UNROLL - 1) / UNROLL * UNROLL][signals.nodes()];
    for (int node = 0; node < signals.nodes(); node++) {
      float[] signal = signals.of(node);
      for (int step = 0; step < signal.length; step++) {
        all[step][node] = signal[step];
      }
    }
    return all;
  }
}
