package roadcast.models.internal.neural.networks;

import java.util.List;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.inputs.DecoderEncoding;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.WindowEncoding;
import roadcast.models.internal.neural.layers.recurrent.EncoderDecoder;
import roadcast.models.internal.neural.layers.recurrent.ReceptiveField;

/**
 * The diffusion convolutional recurrent network of <a href="https://arxiv.org/abs/1707.01926">Li et
 * al. (2018)</a>.
 *
 * @param units of each layer of the encoder, and of the decoder
 * @param hops the powers of each random walk
 * @param sampling k, where training feeds the decoder the truth with probability k / (k + exp(step
 *     / k)); 0 for never
 * @param timeOfDay whether each step also has the sine and cosine of its time of day
 * @param start what the decoder is fed first
 * @param profile whether the decoder is given each node's daily profile at the step it forecasts
 */
public record Dcrnn(
    List<Integer> units, int hops, double sampling, boolean timeOfDay, Start start, boolean profile)
    implements NetworkSpec {

  public static final Dcrnn DEFAULTS = new Dcrnn(List.of(32, 32), 2, 0, false, Start.ZERO, false);

  private static final String ALONG = "walk.along";
  private static final String AGAINST = "walk.against";

  /** The decoder's first input. */
  public enum Start {
    ZERO,
    LAST_READING
  }

  public Dcrnn {
    units = Widths.checked("units", units);
    Require.between("hops", hops, 0, 8);
    Require.notNegative("sampling", sampling);
  }

  @Override
  public ModelState prepare(FitContext context) {
    ModelState state = new ModelState();
    GraphOperators.randomWalk(context.graph(), false).save(state, ALONG);
    GraphOperators.randomWalk(context.graph(), true).save(state, AGAINST);
    if (profile) {
      SeasonalProfile.saveProfile(context, state);
      context.note("This dcrnn also reads each node's daily profile, which its paper's does not.");
    }
    return state;
  }

  @Override
  public void refresh(FitContext context, ModelState prepared) {
    if (profile) {
      SeasonalProfile.saveProfile(context, prepared);
    }
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    WindowEncoding window = new WindowEncoding(size, scaler, size.window(), timeOfDay, false);
    DecoderEncoding encoding =
        new DecoderEncoding(
            window,
            start == Start.LAST_READING,
            profile ? SeasonalProfile.profile(size, prepared) : null,
            sampling);
    ReceptiveField diffusion =
        new ReceptiveField.Diffusion(
            List.of(SparseMatrix.load(prepared, ALONG), SparseMatrix.load(prepared, AGAINST)),
            hops);
    EncoderDecoder cells =
        new EncoderDecoder(
            diffusion, window.channels(), encoding.decoderChannels(), units, size.horizon());
    return Design.of(encoding, x -> x.through("encoder-decoder", cells));
  }

  @Override
  public boolean sharded(LayerGraph graph) {
    return true;
  }

  @Override
  public boolean needsGraph() {
    return hops > 0;
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("dcrnn", DEFAULTS);
    }
  }
}
