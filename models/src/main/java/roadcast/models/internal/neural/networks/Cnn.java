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
import roadcast.models.internal.neural.layers.LayerNorm;
import roadcast.models.internal.neural.layers.MaxPool;
import roadcast.models.internal.neural.layers.Reshape;

/**
 * A convolutional network on the image of steps by nodes. Each convolution is followed by max
 * pooling, which halves both, and by layer normalisation. It is a baseline of <a
 * href="https://arxiv.org/abs/1902.00636">Asadi and Regan (2019)</a>.
 *
 * @param filters of each convolution
 * @param kernel the side of their square kernels
 * @param units of each dense layer before the output
 * @param dropout after each of those
 */
public record Cnn(List<Integer> filters, int kernel, List<Integer> units, double dropout)
    implements NetworkSpec {
  public static final Cnn DEFAULTS = new Cnn(List.of(16, 32, 64, 128), 5, List.of(500, 300), 0.1);

  public Cnn {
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
              .through("pool", List.of(MaxPool.STEPS, MaxPool.NODES));
      x = x.through("layer-norm", new LayerNorm(x.nodes(), count));
    }
    return NetworkBlocks.flatHead(x.through("flatten", Reshape.flatten()), units, dropout, size);
  }

  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return NetworkBlocks.training(8, 32, 0.001, 0);
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("cnn", DEFAULTS);
    }
  }
}
