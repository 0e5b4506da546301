package roadcast.models.internal.neural.runtime;

import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.api.MaskState;
import org.deeplearning4j.nn.conf.graph.GraphVertex;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.memory.MemoryReport;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.graph.vertex.BaseGraphVertex;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.jspecify.annotations.Nullable;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * An operator as a vertex of Deeplearning4j's graph, which says when it runs. The arrays that the
 * graph hands on are one placeholder, and the {@link GraphPass} holds the values. It is never
 * serialised, since a stored network is rebuilt from its settings.
 */
final class OperatorVertex extends GraphVertex {
  private static final long serialVersionUID = 1;

  private final int place;
  private final long parameters;
  private final transient GraphMemory memory;

  OperatorVertex(int place, long parameters, GraphMemory memory) {
    this.place = place;
    this.parameters = parameters;
    this.memory = memory;
  }

  @Override
  public OperatorVertex clone() {
    return new OperatorVertex(place, parameters, memory);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof OperatorVertex vertex && vertex.place == place;
  }

  @Override
  public int hashCode() {
    return place;
  }

  @Override
  public long numParams(boolean backprop) {
    return parameters;
  }

  @Override
  public int minVertexInputs() {
    return 1;
  }

  @Override
  public int maxVertexInputs() {
    return Integer.MAX_VALUE;
  }

  @Override
  public BaseGraphVertex instantiate(
      ComputationGraph graph,
      String name,
      int index,
      @Nullable INDArray view,
      boolean initialize,
      DataType type) {
    return new Running(graph, name, index, type, place, memory);
  }

  @Override
  public InputType getOutputType(int index, InputType... inputs) {
    throw LossConfig.noInputTypes();
  }

  @Override
  public MemoryReport getMemoryReport(InputType... inputs) {
    throw LossConfig.noInputTypes();
  }

  // BaseGraphVertex implements a method of variable arity with an array.
  @SuppressWarnings("overrides")
  private static final class Running extends BaseGraphVertex {
    private static final long serialVersionUID = 1;

    private final int place;
    private final transient GraphMemory memory;

    Running(
        ComputationGraph graph,
        String name,
        int index,
        DataType type,
        int place,
        GraphMemory memory) {
      super(graph, name, index, null, null, type);
      this.place = place;
      this.memory = memory;
    }

    @Override
    public INDArray doForward(boolean training, LayerWorkspaceMgr unused) {
      memory.pass().forward(place);
      return memory.placeholder;
    }

    /** It gives the graph no gradients, which it would add up. */
    @Override
    public Pair<Gradient, INDArray[]> doBackward(boolean truncated, LayerWorkspaceMgr unused) {
      memory.pass().backward(place);
      return new Pair<>(null, new INDArray[getNumInputArrays()]);
    }

    @Override
    public boolean hasLayer() {
      return false;
    }

    @Override
    public @Nullable Layer getLayer() {
      return null;
    }

    /** The pass finds a parameter's gradient by its place among the graph's. */
    @Override
    public void setBackpropGradientsViewArray(@Nullable INDArray view) {}

    @Override
    public Pair<INDArray, MaskState> feedForwardMaskArrays(
        INDArray[] masks, MaskState state, int batch) {
      return new Pair<>(null, state);
    }

    @Override
    public String toString() {
      return getVertexName();
    }
  }
}
