package roadcast.models.internal.neural.networks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.prepare.Decomposition;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.internal.correlation.CorrelationGraph;
import roadcast.models.internal.linalg.SparseMatrix;

/**
 * The means of other nodes' windows that a node's row holds.
 *
 * @param neighbours whether one is of its graph neighbours
 * @param correlated how many nodes, whose changes correlate best with its own, give a second
 * @param leading how many nodes, whose changes best lead its own by one step, give a third
 */
record NeighbourMeans(boolean neighbours, int correlated, int leading) {
  private static final String SLOTS = "slots";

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

  int count() {
    return graphs().size();
  }

  /** Finds each mean's weights, and stores them with the steps in a day. */
  ModelState prepare(FitContext context) {
    Readings training = context.training();
    Decomposition.requireADay(training);
    ModelState state = new ModelState().putInts(SLOTS, training.timeline().slotsPerDay());
    graphs().forEach((name, graph) -> GraphOperators.mean(graph.apply(context)).save(state, name));
    return state;
  }

  static int slotsPerDay(ModelState prepared) {
    return prepared.ints(SLOTS)[0];
  }

  List<SparseMatrix> load(ModelState state) {
    return graphs().keySet().stream().map(name -> SparseMatrix.load(state, name)).toList();
  }
}
