package roadcast.models.internal.neural.runtime;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.kernels.BlockProduct;
import roadcast.models.internal.neural.kernels.Blocks;
import roadcast.models.internal.neural.kernels.Diffuser;
import roadcast.models.internal.neural.kernels.GraphProduct;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Walks;
import roadcast.models.internal.neural.layers.Constant;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.Pass;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.layers.StockGraph;
import roadcast.models.internal.neural.layers.StockInstance;

/** One vertex's pass, with the working memory that it has borrowed. */
final class VertexPass implements Pass {
  private final GraphMemory memory;
  private final boolean training;
  private final IntPredicate needsGradient;
  private final Supplier<Tensor> gradientSoFar;
  private final Set<Storage> borrowed = new LinkedHashSet<>();
  private final Set<Storage> handedOn = new HashSet<>();

  VertexPass(
      GraphMemory memory,
      boolean training,
      IntPredicate needsGradient,
      Supplier<Tensor> gradientSoFar) {
    this.memory = memory;
    this.training = training;
    this.needsGradient = needsGradient;
    this.gradientSoFar = gradientSoFar;
  }

  Set<Storage> borrowed() {
    return borrowed;
  }

  /** Hands a result's memory on to the graph, which frees it whatever the layer says later. */
  void disown(Storage storage) {
    if (borrowed.remove(storage)) {
      handedOn.add(storage);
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
  public boolean needsGradient(int input) {
    return needsGradient.test(input);
  }

  @Override
  public Tensor gradientSoFar() {
    return gradientSoFar.get();
  }

  @Override
  public Tensor side(SideInput side, Shape shape) {
    Tensor tensor = tensor(shape);
    memory.kernels.feed(tensor.matrix(), () -> memory.inputs().sides().get(side, shape).values());
    return tensor;
  }

  @Override
  public SplittableRandom random() {
    return memory.random();
  }

  @Override
  public Matrix value(Parameter parameter) {
    return memory.within(memory.parameters, parameter);
  }

  @Override
  public Matrix gradient(Parameter parameter) {
    return memory.within(memory.gradient(), parameter);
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
  public Diffuser diffuser(Walks walks) {
    return memory.diffuser(walks);
  }

  @Override
  public BlockProduct blocks(Blocks layout) {
    return memory.blocks(layout);
  }

  @Override
  public StockInstance instance(StockGraph graph) {
    return memory.instance(graph);
  }

  @Override
  public void release(Tensor tensor) {
    if (borrowed.remove(tensor.storage())) {
      memory.kernels.workspace().give(tensor.storage());
    } else if (!handedOn.remove(tensor.storage())) {
      throw new IllegalStateException("The tensor is not on loan to this layer");
    }
  }

  @Override
  public Tensor tensor(Shape shape) {
    Tensor tensor = memory.kernels.workspace().take(shape);
    borrowed.add(tensor.storage());
    return tensor;
  }
}
