package example;

import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.LSTM;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.conf.layers.recurrent.LastTimeStep;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.lossfunctions.LossFunctions.LossFunction;
import roadcast.models.ModelSpec;
import roadcast.models.ModelType;
import roadcast.models.network.Dl4jModel;

/** An LSTM over all nodes at once, of Deeplearning4j's own layers. */
public final class StockLstm implements ModelType {
  @Override
  public String name() {
    return "stock-lstm";
  }

  @Override
  public ModelSpec defaults() {
    return new Spec(64);
  }

  /** The components are the keys of the {@code model} section. */
  public record Spec(int units) implements Dl4jModel {
    @Override
    public ComputationGraphConfiguration configure(int channels, int steps, int outputs) {
      LSTM lstm = new LSTM.Builder().nOut(units).activation(Activation.TANH).build();
      OutputLayer head =
          new OutputLayer.Builder(LossFunction.L1)
              .nOut(outputs)
              .activation(Activation.IDENTITY)
              .build();
      return new NeuralNetConfiguration.Builder()
          .graphBuilder()
          .addInputs("readings")
          .setInputTypes(InputType.recurrent(channels, steps))
          .addLayer("lstm", new LastTimeStep(lstm), "readings")
          .addLayer("head", head, "lstm")
          .setOutputs("head")
          .build();
    }
  }
}
