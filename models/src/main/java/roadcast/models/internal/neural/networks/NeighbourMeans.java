package roadcast.models.internal.neural.networks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import roadcast.datasets.RoadGraph;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.internal.correlation.CorrelationGraph;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.lookback.RecentDays;
import roadcast.models.internal.neural.inputs.LookbackEncoding;

/**
 * The means of other nodes' windows that a node's row holds.
 *
 * @param neighbours whether one is of its graph neighbours
 * @param correlated how many nodes, whose changes correlate best with its own, give a second
 * @param leading how many nodes, whose changes best lead its own by one step, give a third
 */
record NeighbourMeans(boolean neighbours, int correlated, int leading) {
  /** By their stored names. */
  private Map<String, Function<FitContext, RoadGraph>> graphs() {
    Map<String, Function<FitContext, RoadGraph>> means = new LinkedHashMap<>();
    if (neighbours) {
      means.put("neighbours", context -> context.graph().undirected());
    }
    if (correlated > 0) {
      means.put("correlated", context -> alike(context, correlated, 0));
    }
    if (leading > 0) {
      means.put("leading", context -> alike(context, leading, 1));
    }
    return means;
  }

  private static RoadGraph alike(FitContext context, int most, int lead) {
    return CorrelationGraph.ofChanges(context.training(), most, lead, context.compute().threads());
  }

  /** The bytes of a node and a step in the series of a {@link LookbackEncoding}, at the least. */
  int lookbackBytes(int features, boolean recentDays) {
    // Each mean and the node's own, and the windows and scaled copy that they are made from.
    int series = (2 + graphs().size()) * features + 1;
    return Float.BYTES * (series + (recentDays ? RecentDays.KINDS : 0));
  }

  /** Finds each mean's weights, and stores them. */
  void save(FitContext context, ModelState state) {
    graphs().forEach((name, graph) -> GraphOperators.mean(graph.apply(context)).save(state, name));
  }

  List<SparseMatrix> load(ModelState state) {
    return graphs().keySet().stream().map(name -> SparseMatrix.load(state, name)).toList();
  }
}
