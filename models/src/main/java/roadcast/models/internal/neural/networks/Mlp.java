package roadcast.models.internal.neural.networks;

import java.util.List;
import java.util.Optional;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.ModelState;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.WindowEncoding;
import roadcast.models.internal.neural.layers.Reshape;

/**
 * A multi-layer perceptron from the window of all nodes to the change of each. It is a baseline of
 * <a href="https://arxiv.org/abs/1902.00636">Asadi and Regan (2019)</a>.
 *
 * @param units of each hidden layer
 */
public record Mlp(List<Integer> units, double dropout) implements NetworkSpec {
  public static final Mlp DEFAULTS = new Mlp(List.of(500, 300, 200), 0.1);

  public Mlp {
    units = Widths.checked("units", units);
    Require.fraction("dropout", dropout);
  }

  static int inputs(Dimensions size) {
    return Widths.product(size.window(), size.nodes(), size.features());
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    return Design.of(
        WindowEncoding.plain(size, scaler),
        x -> NetworkBlocks.flatHead(x.through("flatten", Reshape.flatten()), units, dropout, size));
  }

  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return NetworkBlocks.training(15, 64, 0.001, 0);
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("mlp", DEFAULTS);
    }
  }
}
