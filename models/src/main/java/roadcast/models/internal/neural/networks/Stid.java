package roadcast.models.internal.neural.networks;

import java.util.List;
import java.util.Optional;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.AutoSwitch;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.lookback.RecentDays;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.graph.GraphVariable;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.ExtraInputs;
import roadcast.models.internal.neural.inputs.ExtraInputs.Choice;
import roadcast.models.internal.neural.inputs.LookbackEncoding;
import roadcast.models.internal.neural.inputs.NodeEncoding;
import roadcast.models.internal.neural.layers.Embeddings;

/**
 * The spatial and temporal identity network of <a href="https://arxiv.org/abs/2208.05233">Shao et
 * al. (2022)</a>, on pairs of a node and an origin.
 *
 * @param embedding the width of the projected history, and of each of the three embeddings
 * @param blocks residual blocks, each four embeddings wide
 * @param neighbours with {@code correlated} and {@code leading}, as in {@link NeighbourMeans}
 * @param recentDays whether it also reads the {@link RecentDays}, as {@link Roadnet} does
 */
public record Stid(
    int embedding,
    int blocks,
    double dropout,
    boolean neighbours,
    int correlated,
    int leading,
    AutoSwitch recentDays)
    implements NetworkSpec {

  public static final Stid DEFAULTS = new Stid(32, 3, 0, true, 3, 3, AutoSwitch.FALSE);

  private static final int WEEKDAYS = 7;

  public Stid {
    Require.between("embedding", embedding, 1, 512);
    Require.between("blocks", blocks, 0, 16);
    Require.fraction("dropout", dropout);
    Require.between("correlated", correlated, 0, 64);
    Require.between("leading", leading, 0, 64);
  }

  private NeighbourMeans means() {
    return new NeighbourMeans(neighbours, correlated, leading);
  }

  @Override
  public int exampleBytes(int features) {
    return recentDays == AutoSwitch.FALSE
        ? 0
        : LookbackEncoding.exampleBytes(means().count(), features, 1);
  }

  @Override
  public ModelState prepare(FitContext context) {
    ModelState state = means().prepare(context);
    if (recentDays != AutoSwitch.FALSE) {
      ExtraInputs.earlier(context, Choice.NONE)
          .orElseGet(
              () -> {
                boolean wanted = RecentDays.wanted(recentDays, context);
                return ExtraInputs.of(context, Choice.NONE, wanted, Covariates.NONE, 1);
              })
          .save(state);
    }
    return state;
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    int slots = NeighbourMeans.slotsPerDay(prepared);
    NodeEncoding windows = new NodeEncoding(size, scaler, means().load(prepared));
    if (recentDays == AutoSwitch.FALSE) {
      return Design.of(windows, x -> define(x, slots, size));
    }
    LookbackEncoding longer =
        new LookbackEncoding(windows, ExtraInputs.load(Choice.NONE, prepared), slots, false);
    return Design.of(longer, x -> define(x, slots, size));
  }

  private GraphVariable define(GraphVariable x, int slots, Dimensions size) {
    GraphVariable joined =
        x.linear(embedding)
            .through(
                "embeddings", new Embeddings(List.of(size.nodes(), slots, WEEKDAYS), embedding));
    return NetworkBlocks.residualBlocks(joined, blocks, dropout).linear(size.horizon());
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
