package roadcast.models.internal.neural.runtime;

import static java.util.Objects.requireNonNull;

import java.util.function.DoubleSupplier;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.gradient.DefaultGradient;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.layers.LossLayer;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.jspecify.annotations.Nullable;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.ndarray.INDArray;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.kernels.Targets;
import roadcast.models.internal.neural.kernels.Tensor;

/**
 * The graph's output: it passes forecasts through, and starts the backward pass from their masked
 * loss. DL4J's own losses divide by dimension 0, which here is not the batch.
 */
final class LossVertex extends LossLayer {
  private static final long serialVersionUID = 1;

  private final transient GraphMemory memory;
  private transient @Nullable Criterion criterion;
  private transient DoubleSupplier loss = () -> Double.NaN;

  LossVertex(NeuralNetConfiguration conf, GraphMemory memory) {
    super(conf, memory.kernels.workspace().dataType());
    this.memory = memory;
  }

  void use(Criterion chosen) {
    criterion = chosen;
  }

  @Override
  public INDArray activate(boolean training, LayerWorkspaceMgr unused) {
    return input;
  }

  @Override
  public Pair<Gradient, INDArray> backpropGradient(
      @Nullable INDArray none, LayerWorkspaceMgr unused) {
    Tensor forecast = memory.pass().output();
    Tensor gradient = memory.kernels.workspace().take(forecast.shape());
    Targets targets = Targets.of(memory.feed(memory::labels), forecast, gradient, memory.kernels);
    loss =
        memory.kernels.loss(
            requireNonNull(criterion), forecast.matrix(), targets, gradient.matrix());
    memory.pass().startBackward(gradient);
    return new Pair<>(new DefaultGradient(), memory.placeholder);
  }

  /** The loss of the last backward pass, once that pass has run. */
  DoubleSupplier loss() {
    return loss;
  }

  /** The graph asks for a score within the pass, when a card has not yet computed one. */
  @Override
  public double computeScore(double regularization, boolean training, LayerWorkspaceMgr unused) {
    return 0;
  }

  @Override
  public void clear() {
    input = null;
  }
}
