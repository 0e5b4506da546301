package roadcast.models.internal.neural.networks;

import java.util.List;
import java.util.Optional;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.ModelState;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.graph.GraphVariable;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.WindowEncoding;
import roadcast.models.internal.neural.layers.Reshape;
import roadcast.models.internal.neural.layers.recurrent.Recurrent;

/**
 * A fully connected LSTM, whose input at each step is all nodes. It is a baseline of <a
 * href="https://arxiv.org/abs/1902.00636">Asadi and Regan (2019)</a>.
 *
 * @param units of each layer
 * @param dropout on the last state
 */
public record Lstm(List<Integer> units, double dropout) implements NetworkSpec {
  public static final Lstm DEFAULTS = new Lstm(List.of(400, 200), 0.1);

  public Lstm {
    units = Widths.checked("units", units);
    Require.fraction("dropout", dropout);
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    return Design.of(WindowEncoding.plain(size, scaler), x -> define(x, size));
  }

  /** The LSTM over all nodes of each step, and its output layer. */
  GraphVariable define(GraphVariable input, Dimensions size) {
    GraphVariable x = input.through("nodes-to-channels", Reshape.nodesToChannels());
    x = x.through("lstm", Recurrent.lstm(x.channels(), units)).dropout(dropout);
    return NetworkBlocks.flatHead(x, List.of(), 0, size);
  }

  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return NetworkBlocks.training(8, 64, 0.003, 5);
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("lstm", DEFAULTS);
    }
  }
}
