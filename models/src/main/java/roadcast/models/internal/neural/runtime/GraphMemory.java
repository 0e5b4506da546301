package roadcast.models.internal.neural.runtime;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.kernels.BlockProduct;
import roadcast.models.internal.neural.kernels.Blocks;
import roadcast.models.internal.neural.kernels.Diffuser;
import roadcast.models.internal.neural.kernels.GraphProduct;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Walks;
import roadcast.models.internal.neural.layers.Constant;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.StockGraph;
import roadcast.models.internal.neural.layers.StockInstance;

/** The native memory that one network owns, and the state of its current pass. */
final class GraphMemory implements AutoCloseable {
  final Kernels kernels;
  final Storage parameters;

  private final IdentityHashMap<Parameter, Integer> offsets = new IdentityHashMap<>();
  private final Map<Blocks, BlockProduct> blocks = new HashMap<>();
  private final Map<Constant, Storage> constants = new HashMap<>();
  private final Map<SparseMatrix, GraphProduct> graphs = new HashMap<>();
  private final Map<Walks, Diffuser> diffusers = new HashMap<>();
  private final Map<StockGraph, StockInstance> instances = new HashMap<>();

  /** What Deeplearning4j hands from vertex to vertex. Its value is never read. */
  final INDArray placeholder;

  private @Nullable GraphPass pass;
  private @Nullable NetworkInputs inputs;
  private @Nullable HostTensor labels;
  private @Nullable Storage gradient;
  private @Nullable SplittableRandom random;

  GraphMemory(Kernels kernels, List<Parameter> all) {
    this.kernels = kernels;
    this.parameters = kernels.workspace().allocate(all.stream().mapToLong(Parameter::length).sum());
    this.placeholder = Nd4j.zeros(kernels.workspace().dataType(), 1, 1, 1, 1);
    int offset = 0;
    for (Parameter parameter : all) {
      offsets.put(parameter, offset);
      offset += parameter.length();
    }
  }

  /** Where a parameter starts among all; -1 if it is not this network's. */
  int offset(Parameter parameter) {
    return offsets.getOrDefault(parameter, -1);
  }

  /** A parameter's part of the parameters, or of their gradient. */
  Matrix within(Storage flat, Parameter parameter) {
    return flat.matrix(
        requireNonNull(offsets.get(parameter)), parameter.rows(), parameter.columns());
  }

  /** Sets what the next pass reads; only one that trains has labels and a generator. */
  void stage(
      NetworkInputs given, @Nullable HostTensor targets, @Nullable SplittableRandom generator) {
    inputs = given;
    labels = targets;
    random = generator;
  }

  /** Starts a pass. */
  void begin(LayerGraph graph, boolean training) {
    kernels.begin();
    pass = new GraphPass(graph, this, training, feed(() -> inputs().main()));
  }

  GraphPass pass() {
    return requireNonNull(pass, "no pass has begun");
  }

  /** A tensor that is filled from the heap each time that the pass runs. */
  Tensor feed(Supplier<HostTensor> source) {
    Tensor tensor = kernels.workspace().take(source.get().shape());
    kernels.feed(tensor.matrix(), () -> source.get().values());
    return tensor;
  }

  NetworkInputs inputs() {
    return requireNonNull(inputs);
  }

  HostTensor labels() {
    return requireNonNull(labels, "only a training pass has labels");
  }

  SplittableRandom random() {
    return requireNonNull(random, "only a training pass draws random numbers");
  }

  boolean hasGradient() {
    return gradient != null;
  }

  Storage gradient() {
    return requireNonNull(gradient, "no gradient has been computed");
  }

  void adoptGradient(INDArray flat) {
    gradient = kernels.workspace().adopt(flat);
  }

  Matrix constant(Constant constant) {
    Storage storage = constants.get(constant);
    if (storage == null) {
      storage = kernels.workspace().allocate((long) constant.rows() * constant.columns());
      storage.row().write(constant.values());
      constants.put(constant, storage);
    }
    return storage.matrix(0, constant.rows(), constant.columns());
  }

  GraphProduct graph(SparseMatrix matrix) {
    return graphs.computeIfAbsent(matrix, kernels::graph);
  }

  Diffuser diffuser(Walks walks) {
    return diffusers.computeIfAbsent(walks, kernels::diffuser);
  }

  BlockProduct blocks(Blocks layout) {
    return blocks.computeIfAbsent(layout, kernels::blocks);
  }

  StockInstance instance(StockGraph graph) {
    return instances.computeIfAbsent(graph, StockGraph::instantiate);
  }

  @Override
  public void close() {
    instances.values().forEach(StockInstance::close);
    parameters.close();
    placeholder.close();
    if (gradient != null) {
      gradient.close();
    }
    constants.values().forEach(Storage::close);
    graphs.values().forEach(GraphProduct::close);
    diffusers.values().forEach(Diffuser::close);
    blocks.values().forEach(BlockProduct::close);
  }
}
