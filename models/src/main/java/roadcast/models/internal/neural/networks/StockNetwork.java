package roadcast.models.internal.neural.networks;

import org.deeplearning4j.nn.conf.BackpropType;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.GradientNormalization;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.graph.GraphVertex;
import org.deeplearning4j.nn.conf.graph.LayerVertex;
import org.deeplearning4j.nn.conf.layers.ActivationLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.LossLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.nd4j.linalg.api.buffer.DataType;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.graph.GraphVariable;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.WindowEncoding;
import roadcast.models.internal.neural.layers.Reshape;
import roadcast.models.internal.neural.layers.StockGraph;
import roadcast.models.network.Dl4jModel;

/**
 * A plugin's configuration of Deeplearning4j's own layers, as the rest of Roadcast knows networks.
 */
public record StockNetwork(Dl4jModel model) implements NetworkSpec {
  @Override
  public ModelState prepare(FitContext context) {
    context.note(
        "The training section sets this neural model's loss and optimiser, in place of any in its configuration.");
    return new ModelState();
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    return Design.of(
        new WindowEncoding(size, scaler, size.window(), false, false),
        x ->
            model.perNode()
                ? throughStock(x, size.horizon())
                : throughStock(
                        x.through("nodes-to-channels", Reshape.nodesToChannels()),
                        Widths.product(size.nodes(), size.horizon()))
                    .through("channels-to-nodes", Reshape.channelsToNodes(size.nodes())));
  }

  private GraphVariable throughStock(GraphVariable x, int outputs) {
    ComputationGraphConfiguration given = model.configure(x.channels(), x.steps(), outputs).clone();
    require(
        given.getNetworkInputs().size() == 1 && given.getNetworkOutputs().size() == 1,
        "several inputs or outputs",
        "Give it one of each");
    require(
        given.getDataType() == DataType.FLOAT,
        "the data type " + given.getDataType(),
        "Leave it at FLOAT");
    require(
        given.getBackpropType() == BackpropType.Standard,
        "truncated backpropagation",
        "Shorten window instead");
    for (GraphVertex vertex : given.getVertices().values()) {
      if (vertex instanceof LayerVertex layer) {
        requireNothingForAnUpdater(layer.getLayerConf());
        dropLoss(layer.getLayerConf());
      } else {
        require(
            vertex.numParams(true) == 0,
            "weights in the vertex " + vertex.getClass().getSimpleName(),
            "Use a layer instead, such as SelfAttentionLayer");
      }
    }
    return x.through("dl4j", new StockGraph(given, x.shape(), outputs));
  }

  /** Deeplearning4j applies these in its updaters, which are not used. */
  private static void requireNothingForAnUpdater(NeuralNetConfiguration vertex) {
    var layer = vertex.getLayer();
    String where = " in the layer " + layer.getLayerName();
    require(
        layer.initializer().paramKeys(layer).stream()
            .map(layer::getRegularizationByParam)
            .allMatch(penalties -> penalties == null || penalties.isEmpty()),
        "a penalty on weights" + where,
        "Set training.weight_decay instead");
    require(
        layer.getGradientNormalization() == null
            || layer.getGradientNormalization() == GradientNormalization.None,
        "gradient normalisation" + where,
        "Set training.clip instead");
    require(
        layer.getConstraints() == null || layer.getConstraints().isEmpty(),
        "constraints" + where,
        "Leave them out");
  }

  /** An output layer takes no errors from outside, so its twin without a loss takes its place. */
  private static void dropLoss(NeuralNetConfiguration vertex) {
    if (vertex.getLayer() instanceof OutputLayer output) {
      DenseLayer dense =
          new DenseLayer.Builder()
              .name(output.getLayerName())
              .nIn(output.getNIn())
              .nOut(output.getNOut())
              .hasBias(output.hasBias())
              .activation(output.getActivationFn())
              .weightInit(output.getWeightInitFn())
              .biasInit(output.getBiasInit())
              .updater(output.getIUpdater())
              .gradientNormalization(GradientNormalization.None)
              .build();
      dense.setIDropout(output.getIDropout());
      dense.setWeightNoise(output.getWeightNoise());
      vertex.setLayer(dense);
    } else if (vertex.getLayer() instanceof LossLayer loss) {
      vertex.setLayer(
          new ActivationLayer.Builder()
              .name(loss.getLayerName())
              .activation(loss.getActivationFn())
              .build());
    }
  }

  private static void require(boolean holds, String found, String remedy) {
    Require.that(
        holds,
        "model",
        "its configuration has " + found + ", which Roadcast cannot train with",
        remedy);
  }
}
