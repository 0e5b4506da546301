package roadcast.models.internal.neural.networks;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.FitContext;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.graph.GraphVariable;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.graph.NetBuilder;
import roadcast.models.internal.neural.inputs.CalendarEncoding;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.Encoding;
import roadcast.models.internal.neural.inputs.WindowEncoding;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.NodeMixing;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.layers.primitives.BatchNorm;
import roadcast.models.internal.neural.layers.primitives.WeightedSum;
import roadcast.models.network.Dl4jModel;
import roadcast.models.network.Net;
import roadcast.models.network.NetworkModel;
import roadcast.models.network.Variable;

/** A network of the public API, as the rest of Roadcast knows networks. */
public record DefinedNetwork(NetworkModel model) implements NetworkSpec {
  private static final String ALONG = "walk.along";
  private static final String AGAINST = "walk.against";
  private static final String SLOTS = "slots";
  private static final int WEEKDAYS = 7;

  /** Empty for a model that is not one network. */
  public static Optional<NetworkSpec> of(ModelSpec spec) {
    if (spec instanceof NetworkModel model) {
      return Optional.of(new DefinedNetwork(model));
    }
    return spec instanceof Dl4jModel stock
        ? Optional.of(new StockNetwork(stock))
        : Optional.of(spec).filter(NetworkSpec.class::isInstance).map(NetworkSpec.class::cast);
  }

  @Override
  public ModelState prepare(FitContext context) {
    return prepare(context.graph(), context.readings().timeline().slotsPerDay());
  }

  /** For a graph, and days of {@code slots} steps. */
  public ModelState prepare(RoadGraph graph, int slots) {
    ModelState state = new ModelState().putInts(SLOTS, slots);
    if (model.needsGraph()) {
      GraphOperators.randomWalk(graph, false).save(state, ALONG);
      GraphOperators.randomWalk(graph, true).save(state, AGAINST);
    }
    return state;
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    Encoding encoding =
        new CalendarEncoding(new WindowEncoding(size, scaler, size.window(), false, false));
    NetBuilder builder = new NetBuilder(encoding.input());
    GraphVariable output = builder.own(model.define(new Sources(builder, size, prepared)));
    Shape forecast = new Shape(1, size.nodes(), LayerGraph.ANY_BATCH, size.horizon());
    Require.that(
        output.shape().batch() == LayerGraph.ANY_BATCH,
        "model",
        "the neural model's output " + output + " is the same for every window",
        "Make it from net.readings() or the calendar");
    Require.that(
        output.shape().equals(forecast),
        "model",
        "the neural model's output is "
            + output
            + ", and a forecast is "
            + LayerGraph.format(forecast),
        "End it in one step of the readings' nodes, as with lastSteps(1).linear(net.horizon())");
    LayerGraph graph = builder.build(output);
    return new Design(graph, encoding);
  }

  /** Attention's scores would leave the cache; batch normalisation needs the whole batch. */
  @Override
  public boolean sharded(LayerGraph graph) {
    return graph.has(WeightedSum.class) && !graph.has(BatchNorm.class);
  }

  private final class Sources implements Net {
    private final NetBuilder builder;
    private final Dimensions size;
    private final ModelState prepared;
    private final GraphVariable calendar;

    /** One of each, since a network prepares every distinct matrix for its kernels. */
    private final Map<String, NodeMixing> walks = new HashMap<>();

    Sources(NetBuilder builder, Dimensions size, ModelState prepared) {
      this.builder = builder;
      this.size = size;
      this.prepared = prepared;
      calendar = builder.side(SideInput.CALENDAR, size.window(), 1, CalendarEncoding.CHANNELS);
    }

    @Override
    public int horizon() {
      return size.horizon();
    }

    @Override
    public Variable readings() {
      return builder.input();
    }

    @Override
    public Variable timeOfDay() {
      return calendar.channels(CalendarEncoding.SHARE, 1);
    }

    @Override
    public Variable weekday() {
      return calendar.channels(CalendarEncoding.WEEKDAY, 1);
    }

    @Override
    public Variable timeOfDayEmbedding(int channels) {
      return calendar
          .channels(CalendarEncoding.SLOT, 1)
          .embedded("time-of-day", prepared.ints(SLOTS)[0], channels);
    }

    @Override
    public Variable weekdayEmbedding(int channels) {
      return calendar.channels(CalendarEncoding.WEEKDAY, 1).embedded("weekday", WEEKDAYS, channels);
    }

    @Override
    public Variable parameter(int steps, int nodes, int channels, double spread) {
      return builder.parameter(steps, nodes, channels, spread);
    }

    @Override
    public Variable alongEdges(Variable x) {
      return walk("along-edges", ALONG, x);
    }

    @Override
    public Variable againstEdges(Variable x) {
      return walk("against-edges", AGAINST, x);
    }

    private Variable walk(String kind, String stored, Variable x) {
      Require.that(
          model.needsGraph(),
          "model",
          "the neural model follows the graph's edges, and its needsGraph() is false",
          "Let it return true");
      return builder
          .own(x)
          .mixed(
              kind,
              walks.computeIfAbsent(
                  stored, name -> new NodeMixing(SparseMatrix.load(prepared, name))));
    }

    @Override
    public void scope(String name) {
      builder.scope(name);
    }
  }
}
