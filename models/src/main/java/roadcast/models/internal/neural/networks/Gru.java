package roadcast.models.internal.neural.networks;

import java.util.List;
import java.util.Optional;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.ModelState;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.WindowEncoding;
import roadcast.models.internal.neural.layers.recurrent.Recurrent;

/**
 * The GRU of <a href="https://arxiv.org/abs/1406.1078">Cho et al. (2014)</a>. It reads each node's
 * window alone, with weights that all nodes share.
 *
 * @param units of each layer
 * @param timeOfDay whether each step also has the sine and cosine of its time of day
 */
public record Gru(List<Integer> units, boolean timeOfDay) implements NetworkSpec {
  public static final Gru DEFAULTS = new Gru(List.of(64), true);

  public Gru {
    units = Widths.checked("units", units);
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    WindowEncoding encoding = new WindowEncoding(size, scaler, size.window(), timeOfDay, true);
    return Design.of(
        encoding, x -> x.through("gru", Recurrent.gru(x.channels(), units)).linear(size.horizon()));
  }

  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return NetworkBlocks.training(6, 8, 0.01, 5);
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("gru", DEFAULTS);
    }
  }
}
