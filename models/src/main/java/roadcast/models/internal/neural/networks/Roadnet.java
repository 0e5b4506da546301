package roadcast.models.internal.neural.networks;

import java.util.List;
import java.util.Optional;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.AutoSwitch;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.lookback.CovariateContext;
import roadcast.models.internal.lookback.CovariateSpec;
import roadcast.models.internal.lookback.Distribution;
import roadcast.models.internal.lookback.JointSpec;
import roadcast.models.internal.lookback.RecentDays;
import roadcast.models.internal.lookback.TargetContext;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.ExtraInputs;
import roadcast.models.internal.neural.inputs.ExtraInputs.Choice;
import roadcast.models.internal.neural.inputs.LookbackEncoding;
import roadcast.models.internal.neural.inputs.NodeEncoding;
import roadcast.models.internal.neural.layers.Embeddings;

/**
 * Roadcast's own network: the frame of {@link Stid}, with the recent days, covariates and
 * quantiles.
 *
 * @param width that of its hidden layers and embeddings
 * @param blocks residual blocks of two layers
 * @param neighbours with {@code correlated} and {@code leading}, as in {@link NeighbourMeans}
 * @param recentDays whether it reads them; by default, if the training part has two weeks
 * @param changes whether its windows come less the last reading
 * @param mask whether it is told which of the window's readings are real
 * @param networkMean whether it reads the mean of its part's nodes
 * @param earlier how many windows before its own give a mean
 * @param anomalies whether it reads how far it, its neighbours and all nodes lay from their usual
 *     values
 * @param harmonics pairs of sine and cosine for the time of day; 0 for an embedding of each slot
 * @param quantiles whether it forecasts five quantiles, or else the median alone
 * @param scaleCounts whether the standard scaler goes by node where the target shows no congestion
 * @param examples about how many an epoch should have; it passes over less data several times
 */
public record Roadnet(
    int width,
    int blocks,
    double dropout,
    boolean neighbours,
    int correlated,
    int leading,
    AutoSwitch recentDays,
    boolean changes,
    boolean mask,
    boolean networkMean,
    int earlier,
    boolean anomalies,
    int harmonics,
    boolean quantiles,
    boolean scaleCounts,
    int examples)
    implements NetworkSpec, CovariateSpec, JointSpec {
  public static final Roadnet DEFAULTS =
      new Roadnet(
          128,
          3,
          0,
          true,
          3,
          3,
          AutoSwitch.AUTO,
          true,
          true,
          true,
          8,
          true,
          12,
          true,
          true,
          1_200_000);

  private static final int WEEKDAYS = 7;
  private static final int MOST_PASSES = 4;

  public Roadnet {
    Require.between("width", width, 1, 2048);
    Require.between("blocks", blocks, 0, 16);
    Require.fraction("dropout", dropout);
    Require.between("correlated", correlated, 0, 64);
    Require.between("leading", leading, 0, 64);
    Require.between("earlier", earlier, 0, 64);
    Require.between("examples", examples, 0, 500_000_000);
    Require.between("harmonics", harmonics, 0, 64);
  }

  private NeighbourMeans means() {
    return new NeighbourMeans(neighbours, correlated, leading);
  }

  private Choice choice() {
    return new Choice(changes, mask, networkMean, earlier, anomalies, harmonics);
  }

  /** Counts differ by orders of magnitude from road to road, and speeds do not. */
  @Override
  public TrainingSettings.Scaling scaling(FitContext context) {
    TrainingSettings.Scaling given = NetworkSpec.super.scaling(context);
    boolean counts = scaleCounts && context.congestion().isEmpty();
    boolean byNode = counts && given == TrainingSettings.Scaling.STANDARD;
    return byNode ? TrainingSettings.Scaling.PER_NODE : given;
  }

  @Override
  public int passes(int pairs) {
    return (int) Math.max(1, Math.min(MOST_PASSES, Math.round((double) examples / pairs)));
  }

  @Override
  public int exampleBytes(int features) {
    return LookbackEncoding.exampleBytes(
        means().count(), features, recentDays == AutoSwitch.FALSE ? 0 : 1);
  }

  @Override
  public ModelState prepare(FitContext context) {
    ModelState state = means().prepare(context);
    ExtraInputs.earlier(context, choice())
        .orElseGet(
            () ->
                ExtraInputs.of(
                    context,
                    choice(),
                    RecentDays.wanted(recentDays, context),
                    CovariateContext.of(context),
                    TargetContext.targets(context)))
        .save(state);
    return state;
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    int slots = NeighbourMeans.slotsPerDay(prepared);
    LookbackEncoding encoding =
        new LookbackEncoding(
            new NodeEncoding(size, scaler, means().load(prepared)),
            ExtraInputs.load(choice(), prepared),
            slots,
            quantiles);
    Embeddings embeddings =
        Embeddings.summed(
            encoding.tables() == 2
                ? List.of(size.nodes(), WEEKDAYS)
                : List.of(size.nodes(), slots, WEEKDAYS),
            width);
    int outputs =
        (quantiles ? Distribution.LEVELS.size() : 1) * encoding.targets() * size.horizon();
    return Design.of(
        encoding,
        x ->
            NetworkBlocks.residualBlocks(
                    x.linear(width).through("embeddings", embeddings), blocks, dropout)
                .linearFromZero(outputs));
  }

  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return NetworkBlocks.training(1, 512, 400, 0.003, 0);
  }

  @Override
  public boolean needsGraph() {
    return neighbours;
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("roadnet", DEFAULTS);
    }
  }
}
