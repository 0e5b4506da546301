package roadcast.models.internal.neural.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import roadcast.models.internal.neural.kernels.GraphProduct;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.SparseMatrix;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Constant;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.Pass;

/** One layer's pass, with the working memory that it has borrowed. */
final class LayerPass implements Pass {
  private final GraphMemory memory;
  private final List<Parameter> parameters;
  private final int offset;
  private final boolean training;
  private final boolean needsInputGradient;
  private final List<Tensor> borrowed = new ArrayList<>();

  /** The layer's parameters start at {@code offset} among the network's. */
  LayerPass(
      GraphMemory memory,
      List<Parameter> parameters,
      int offset,
      boolean training,
      boolean needsInputGradient) {
    this.memory = memory;
    this.parameters = parameters;
    this.offset = offset;
    this.training = training;
    this.needsInputGradient = needsInputGradient;
  }

  /** Returns all that was borrowed, and the spent tensor, except for the result. */
  void release(Tensor spent, Tensor result) {
    borrowed.add(spent);
    for (Tensor tensor : borrowed) {
      if (!tensor.storage().equals(result.storage())) {
        memory.kernels.workspace().give(tensor.storage());
      }
    }
  }

  @Override
  public Kernels kernels() {
    return memory.kernels;
  }

  @Override
  public boolean training() {
    return training;
  }

  @Override
  public boolean needsInputGradient() {
    return needsInputGradient;
  }

  @Override
  public SplittableRandom random() {
    return memory.random();
  }

  @Override
  public Matrix value(Parameter parameter) {
    return within(memory.parameters, parameter);
  }

  @Override
  public Matrix gradient(Parameter parameter) {
    return within(memory.gradient(), parameter);
  }

  private Matrix within(Storage flat, Parameter parameter) {
    int before =
        parameters.subList(0, parameters.indexOf(parameter)).stream()
            .mapToInt(Parameter::length)
            .sum();
    return flat.matrix(offset + before, parameter.rows(), parameter.columns());
  }

  @Override
  public Matrix constant(Constant constant) {
    return memory.constant(constant);
  }

  @Override
  public GraphProduct graph(SparseMatrix matrix) {
    return memory.graph(matrix);
  }

  @Override
  public Tensor tensor(Shape shape) {
    Tensor tensor = memory.kernels.workspace().take(shape);
    borrowed.add(tensor);
    return tensor;
  }
}
