package roadcast.models.internal.neural.networks;

import java.util.List;
import java.util.Optional;
import roadcast.datasets.internal.support.Require;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.NamedModel;
import roadcast.models.network.Axis;
import roadcast.models.network.Net;
import roadcast.models.network.NetworkModel;
import roadcast.models.network.Variable;

/**
 * The transformer with spatio-temporal adaptive embeddings of <a
 * href="https://arxiv.org/abs/2308.10425">Liu et al. (2023)</a>. It is written against the public
 * API alone.
 *
 * @param embedding the width of each of the input's, the time of day's and the weekday's embeddings
 * @param adaptive that of the learned one for each step and node
 * @param layers of attention over the steps, and then as many over the nodes
 * @param feedForward the hidden width of each layer's perceptron
 */
public record Staeformer(
    int embedding, int adaptive, int layers, int heads, int feedForward, double dropout)
    implements NetworkModel {
  public static final Staeformer DEFAULTS = new Staeformer(24, 80, 3, 4, 256, 0.1);

  public Staeformer {
    Widths.require("embedding", embedding);
    Widths.require("adaptive", adaptive);
    Require.between("layers", layers, 1, 16);
    Require.between("heads", heads, 1, 64);
    int width = 3 * embedding + adaptive;
    Require.that(
        width % heads == 0,
        "heads",
        heads + " heads cannot share the " + width + " channels of the embeddings evenly",
        "Make 3 * embedding + adaptive a multiple of heads");
    Widths.require("feed_forward", feedForward);
    Require.fraction("dropout", dropout);
  }

  @Override
  public Variable define(Net net) {
    Variable readings = net.readings();
    net.scope("embedding");
    double xavier = Math.sqrt(6.0 / adaptive / (readings.nodes() + readings.steps()));
    Variable x =
        readings
            .join(net.timeOfDay(), net.weekday())
            .linear(embedding)
            .join(
                net.timeOfDayEmbedding(embedding),
                net.weekdayEmbedding(embedding),
                net.parameter(readings.steps(), readings.nodes(), adaptive, xavier));
    for (Axis axis : List.of(Axis.STEPS, Axis.NODES)) {
      for (int layer = 1; layer <= layers; layer++) {
        net.scope((axis == Axis.STEPS ? "temporal" : "spatial") + layer);
        x = x.plus(x.attention(axis, heads).dropout(dropout)).layerNorm();
        x = x.plus(x.linear(feedForward).relu().linear(x.channels()).dropout(dropout)).layerNorm();
      }
    }
    net.scope("head");
    return x.stepsToChannels().linear(net.horizon());
  }

  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return NetworkBlocks.training(10, 16, 0.001, 5);
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("staeformer", DEFAULTS);
    }
  }
}
