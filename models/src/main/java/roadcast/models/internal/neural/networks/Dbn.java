package roadcast.models.internal.neural.networks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.Encoding;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Reshape;
import roadcast.models.internal.neural.runtime.HostTensor;

/**
 * The "deep belief network" baseline of <a href="https://arxiv.org/abs/1902.00636">Asadi and Regan
 * (2019)</a>: a perceptron whose hidden layers are first trained one by one, each as an autoencoder
 * of the one below.
 *
 * @param units of each hidden layer
 * @param pretrainEpochs of each of them
 */
public record Dbn(List<Integer> units, double dropout, int pretrainEpochs) implements NetworkSpec {
  public static final Dbn DEFAULTS = new Dbn(Mlp.DEFAULTS.units(), Mlp.DEFAULTS.dropout(), 10);

  public Dbn {
    units = Widths.checked("units", units);
    Require.fraction("dropout", dropout);
    Require.between("pretrain_epochs", pretrainEpochs, 1, 100_000);
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    Design perceptron = new Mlp(units, dropout).design(size, scaler, prepared);
    Encoding encoding = perceptron.encoding();
    List<Operator> layers =
        perceptron.graph().vertices().stream().map(LayerGraph.Vertex::operator).toList();
    List<Operator> hidden =
        layers.stream().filter(Dense.class::isInstance).limit(units.size()).toList();
    BiFunction<FitContext, int[], HostTensor> windows =
        (context, origins) ->
            encoding.encode(context.windows(origins, size.window()), 0, origins.length).main();

    List<Autoencoder> stages = new ArrayList<>();
    for (int level = 0; level < units.size(); level++) {
      Dense decoder =
          Dense.linear(units.get(level), level == 0 ? Mlp.inputs(size) : units.get(level - 1));
      List<Operator> below =
          level == 0 ? List.of() : layers.subList(0, layers.indexOf(hidden.get(level)));
      List<Operator> autoencoder =
          level == 0
              ? List.of(
                  Reshape.flatten(),
                  hidden.get(level),
                  decoder,
                  Reshape.channelsToNodes(Widths.product(size.window(), size.nodes())))
              : List.of(hidden.get(level), decoder);
      stages.add(
          new Autoencoder("layer " + (level + 1), pretrainEpochs, windows, below, autoencoder));
    }
    return perceptron.pretrainedBy(stages);
  }

  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return Mlp.DEFAULTS.trainingDefaults();
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("dbn", DEFAULTS);
    }
  }
}
