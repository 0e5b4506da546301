package roadcast.models.internal.neural.networks;

import roadcast.models.internal.correlation.CorrelationGraph;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.prepare.Decomposition;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.NodeEncoding;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.layers.Embeddings;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.SkipConnection;

/**
 * The spatial and temporal identity network of <a href="https://arxiv.org/abs/2208.05233">Shao et
 * al. (2022)</a>, on pairs of a node and an origin.
 *
 * @param embedding the width of the projected history, and of each of the three embeddings
 * @param blocks residual blocks, each four embeddings wide
 * @param neighbours whether it also reads the mean history of a node's graph neighbours
 * @param correlated how many nodes, whose changes correlate best with its own, give a second mean
 * @param leading how many nodes, whose changes best lead its own by one step, give a third
 */
public record Stid(
    int embedding, int blocks, double dropout, boolean neighbours, int correlated, int leading)
    implements NetworkSpec {

  public static final Stid DEFAULTS = new Stid(32, 3, 0, true, 3, 3);

  private static final String SLOTS = "slots";
  private static final int WEEKDAYS = 7;

  public Stid {
    Require.between("embedding", embedding, 1, 512);
    Require.between("blocks", blocks, 0, 16);
    Require.fraction("dropout", dropout);
    Require.between("correlated", correlated, 0, 64);
    Require.between("leading", leading, 0, 64);
  }

  /** The means that it reads, by their stored names. */
  private Map<String, Function<FitContext, RoadGraph>> means() {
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

  @Override
  public ModelState prepare(FitContext context) {
    Decomposition.requireADay(context.training());
    ModelState state = new ModelState().putInts(SLOTS, context.readings().timeline().slotsPerDay());
    means().forEach((name, graph) -> GraphOperators.mean(graph.apply(context)).save(state, name));
    return state;
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    NodeEncoding encoding =
        new NodeEncoding(
            size,
            scaler,
            means().keySet().stream().map(name -> SparseMatrix.load(prepared, name)).toList());
    int width = 4 * embedding;
    List<Layer> layers = new ArrayList<>();
    layers.add(Dense.linear(encoding.channels(), embedding));
    layers.add(new Embeddings(List.of(size.nodes(), prepared.ints(SLOTS)[0], WEEKDAYS), embedding));
    for (int block = 0; block < blocks; block++) {
      List<Layer> inner = new ArrayList<>(List.of(Dense.relu(width, width)));
      NetworkBlocks.addDropout(inner, dropout);
      inner.add(Dense.linear(width, width));
      layers.add(SkipConnection.residual(inner));
    }
    layers.add(Dense.linear(width, size.horizon()));
    return new Design(layers, encoding);
  }

  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return NetworkBlocks.training(3, 1024, 400, 0.003, 0);
  }

  @Override
  public boolean needsGraph() {
    return neighbours;
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("stid", DEFAULTS);
    }
  }
}
