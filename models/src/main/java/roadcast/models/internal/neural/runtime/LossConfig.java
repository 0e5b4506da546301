package roadcast.models.internal.neural.runtime;

import java.util.Collection;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.conf.InputPreProcessor;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.NoParamLayer;
import org.deeplearning4j.nn.conf.memory.LayerMemoryReport;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Deeplearning4j's configuration of the {@link LossVertex}. It is never serialised. */
final class LossConfig extends NoParamLayer {
  private static final long serialVersionUID = 1;

  private final transient GraphMemory memory;

  LossConfig(GraphMemory memory) {
    this.memory = memory;
  }

  @Override
  public Layer instantiate(
      NeuralNetConfiguration conf,
      Collection<TrainingListener> listeners,
      int index,
      @Nullable INDArray parameterView,
      boolean initialize,
      DataType type) {
    Layer layer = new LossVertex(conf, memory);
    layer.setIndex(index);
    return layer;
  }

  @Override
  public InputType getOutputType(int index, InputType input) {
    throw noInputTypes();
  }

  @Override
  public InputPreProcessor getPreProcessorForInputType(InputType input) {
    throw noInputTypes();
  }

  @Override
  public LayerMemoryReport getMemoryReport(InputType input) {
    throw noInputTypes();
  }

  static UnsupportedOperationException noInputTypes() {
    return new UnsupportedOperationException("No DL4J input type is [step][node][sample][channel]");
  }
}
