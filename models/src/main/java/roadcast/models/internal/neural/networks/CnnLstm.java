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
import roadcast.models.internal.neural.layers.GridConv;
import roadcast.models.internal.neural.layers.MaxPool;

/**
 * Convolutions over steps and nodes, each followed by max pooling of the nodes, and then a fully
 * connected LSTM over the steps. It is a baseline of <a
 * href="https://arxiv.org/abs/1902.00636">Asadi and Regan (2019)</a>.
 *
 * @param filters of each convolution
 * @param kernel the side of their square kernels
 * @param units of each layer of the LSTM
 * @param dropout on its last state
 */
public record CnnLstm(List<Integer> filters, int kernel, List<Integer> units, double dropout)
    implements NetworkSpec {
  public static final CnnLstm DEFAULTS = new CnnLstm(List.of(16, 32), 3, List.of(300, 150), 0.1);

  public CnnLstm {
    filters = Widths.checked("filters", filters);
    Widths.requireOddKernel("kernel", kernel);
    units = Widths.checked("units", units);
    Require.fraction("dropout", dropout);
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    return Design.of(WindowEncoding.plain(size, scaler), x -> define(x, size));
  }

  private GraphVariable define(GraphVariable input, Dimensions size) {
    GraphVariable x = input;
    for (int count : filters) {
      x =
          x.through("conv", new GridConv(kernel, x.channels(), count))
              .through("pool", MaxPool.NODES);
    }
    return new Lstm(units, dropout).define(x, size);
  }

  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return NetworkBlocks.training(8, 64, 0.002, 5);
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("cnn-lstm", DEFAULTS);
    }
  }
}
