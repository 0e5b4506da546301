package roadcast.models.internal.neural.networks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.prepare.Decomposition;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.Partition;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.graph.GraphVariable;
import roadcast.models.internal.neural.graph.NetBuilder;
import roadcast.models.internal.neural.inputs.ClusterEncoding;
import roadcast.models.internal.neural.inputs.ClusterMembers;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.layers.ClusterConv;
import roadcast.models.internal.neural.layers.Dropout;
import roadcast.models.internal.neural.layers.MaxPool;
import roadcast.models.internal.neural.layers.NodeMixing;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Reshape;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.layers.recurrent.Recurrent;
import roadcast.models.internal.partition.fuzzy.FuzzyDtwSpec;

/**
 * The clustered CNN with ConvLSTM of <a href="https://arxiv.org/abs/1902.00636">Asadi and Regan
 * (2019)</a>, perhaps followed by their denoising autoencoders.
 *
 * @param clusters how the nodes are clustered
 * @param filters of each multi-kernel convolution, for each cluster
 * @param kernel the steps that those read
 * @param dense the units of each cluster's dense layer
 * @param features what the clusters give each node at each step
 * @param units of each ConvLSTM layer
 * @param span the nodes that those read
 * @param head the width of the layer that also reads the seasonal values
 * @param outages the share of training windows that end in a made-up outage
 * @param autoencoders null for none
 */
public record ClusteredCnn(
    FuzzyDtwSpec clusters,
    List<Integer> filters,
    int kernel,
    int dense,
    int features,
    List<Integer> units,
    int span,
    int head,
    double dropout,
    double outages,
    @Nullable Denoising autoencoders)
    implements NetworkSpec {

  public static final ClusteredCnn DEFAULTS = withDefaults(null);
  public static final ClusteredCnn DENOISED =
      withDefaults(new Denoising(List.of(40, 20, 10, 20, 40), 0.2, 20, null));

  private static final String HISTORY = "history";

  /**
   * One autoencoder for each cluster, on its members' forecasts.
   *
   * @param units of each hidden layer
   * @param dropout before each of those, which is the noise
   * @param series whether the forecast is their output alone, as in the paper; null for false
   */
  public record Denoising(
      List<Integer> units, double dropout, int pretrainEpochs, @Nullable Boolean series) {
    public Denoising {
      units = Widths.checked("units", units);
      Require.fraction("dropout", dropout);
      Require.between("pretrain_epochs", pretrainEpochs, 1, 100_000);
      // Stating the default leaves a run the same run.
      series = Boolean.TRUE.equals(series) ? series : null;
    }

    private List<Operator> layers(ClusterMembers groups, int horizon) {
      List<Operator> layers =
          new ArrayList<>(List.of(new NodeMixing(groups.pick()), Reshape.nodesToChannels()));
      int[] inputs = groups.perMember(horizon);
      for (int width : units) {
        if (dropout > 0) {
          layers.add(new Dropout(dropout));
        }
        layers.add(ClusterConv.relu(1, inputs, width));
        inputs = groups.perCluster(width);
      }
      layers.add(ClusterConv.linear(Widths.last(units), groups.perMember(horizon)));
      layers.add(Reshape.channelsToNodes(groups.members()));
      layers.add(new NodeMixing(groups.merge()));
      return layers;
    }
  }

  private static ClusteredCnn withDefaults(@Nullable Denoising autoencoders) {
    return new ClusteredCnn(
        FuzzyDtwSpec.DEFAULTS,
        List.of(32, 64),
        3,
        64,
        2,
        List.of(16, 32),
        3,
        64,
        0.5,
        0.02,
        autoencoders);
  }

  public ClusteredCnn {
    filters = Widths.checked("filters", filters);
    Require.between("kernel", kernel, 1, 32);
    Widths.require("dense", dense);
    Require.between("features", features, 1, 64);
    units = Widths.checked("units", units);
    Widths.requireOddKernel("span", span);
    Widths.require("head", head);
    Require.fraction("dropout", dropout);
    Require.fraction("outages", outages);
  }

  @Override
  public ModelState prepare(FitContext context) {
    ModelState state = new ModelState();
    SeasonalProfile.saveProfile(context, state);
    Partition partition = clusters.cluster(context.training(), context.graph(), context::note);
    ClusterMembers.of(partition, context.graph()).save(state);
    return state.putInts(
        HISTORY, Decomposition.history(context.readings().timeline(), context.window()));
  }

  @Override
  public void refresh(FitContext context, ModelState prepared) {
    SeasonalProfile.saveProfile(context, prepared);
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    ClusterMembers groups = ClusterMembers.load(prepared);
    int steps = Math.max(size.window(), fewestSteps());
    ClusterEncoding encoding =
        new ClusterEncoding(
            size,
            scaler,
            SeasonalProfile.profile(size, prepared),
            groups,
            steps,
            prepared.ints(HISTORY)[0],
            outages);

    if (autoencoders == null) {
      return Design.of(encoding, x -> define(x, groups, encoding, size));
    }
    List<Operator> denoiser = autoencoders.layers(groups, size.horizon());
    Autoencoder stage =
        new Autoencoder(
            "the autoencoders",
            autoencoders.pretrainEpochs(),
            encoding::changes,
            List.of(),
            denoiser);
    boolean series = Boolean.TRUE.equals(autoencoders.series());
    return Design.of(encoding, x -> denoised(define(x, groups, encoding, size), denoiser, series))
        .pretrainedBy(List.of(stage));
  }

  private GraphVariable define(
      GraphVariable residuals, ClusterMembers groups, ClusterEncoding encoding, Dimensions size) {
    NetBuilder net = residuals.builder();
    net.scope("clusters");
    GraphVariable x = residuals;
    int[] inputs = groups.perMember(size.features());
    for (int count : filters) {
      x = x.through("conv", ClusterConv.relu(kernel, inputs, count)).through("pool", MaxPool.STEPS);
      inputs = groups.perCluster(count);
    }
    x =
        x.through("linear", ClusterConv.relu(x.steps(), inputs, dense))
            .dropout(dropout)
            .through(
                "linear", ClusterConv.linear(dense, groups.perMember(size.window() * features)))
            .through("channels-to-nodes", Reshape.channelsToNodes(groups.members()))
            .mixed("merge", new NodeMixing(groups.mergeInOrder()))
            .through("channels-to-steps", Reshape.channelsToSteps(size.window()));

    net.scope("head");
    x = x.join(net.side(SideInput.TRENDS, size.window(), size.nodes(), encoding.trendChannels()));
    return x.through("conv-lstm", Recurrent.convLstm(size.nodes(), span, x.channels(), units))
        .join(net.side(SideInput.SEASONS, 1, size.nodes(), encoding.seasonChannels()))
        .linear(head)
        .relu()
        .linear(size.horizon())
        .mixed("unorder", new NodeMixing(groups.unorder()));
  }

  /**
   * In series, the last linear layer reads the autoencoders alone, and starts as the identity.
   * Otherwise it sees the forecast from before them too, and starts as that one.
   */
  private static GraphVariable denoised(
      GraphVariable forecast, List<Operator> denoiser, boolean series) {
    forecast.builder().scope("autoencoders");
    GraphVariable rebuilt = forecast.through("layer", denoiser);
    return series
        ? rebuilt.plus(rebuilt.linearFromZero(forecast.channels()))
        : forecast.plus(forecast.join(rebuilt).linearFromZero(forecast.channels()));
  }

  /** The shortest input that leaves one step after every convolution and pooling. */
  private int fewestSteps() {
    int steps = kernel;
    for (int layer = 1; layer < filters.size(); layer++) {
      steps = 2 * steps - 1 + kernel - 1;
    }
    return steps;
  }

  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return NetworkBlocks.training(5, 32, 0.005, 5);
  }

  @Override
  public boolean needsGraph() {
    return true;
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("c-cnn-lstm", DEFAULTS);
    }
  }

  /** Registers the model with its autoencoders. */
  public static final class DenoisedType extends NamedModel {
    public DenoisedType() {
      super("c-cnn-lstm-da", DENOISED);
    }
  }
}
