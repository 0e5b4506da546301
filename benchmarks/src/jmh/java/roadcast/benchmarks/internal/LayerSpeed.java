package roadcast.benchmarks.internal;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.nd4j.linalg.activations.Activation;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import roadcast.models.TrainingSettings.Loss;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.cpu.FusedKernels;
import roadcast.models.internal.neural.layers.ClusterConv;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.Pass;
import roadcast.models.internal.neural.layers.recurrent.Recurrent;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.Network;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/** Times a network of one layer of the clustered CNN, forward and back, at PeMSD7(M)'s sizes. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
public class LayerSpeed {
  private static final int NODES = 228;
  private static final int CLUSTERS = 29;
  private static final int BATCH = 32;

  /** The layers. */
  public enum Case {
    CONV_LSTM,
    MULTI_KERNEL_11_TO_32,
    MULTI_KERNEL_32_TO_64
  }

  @Param public Case layer;

  private final SplittableRandom random = new SplittableRandom(0);
  private Kernels kernels;
  private Network network;
  private NetworkInputs inputs;
  private HostTensor labels;

  @Setup
  public void build() {
    switch (layer) {
      case CONV_LSTM ->
          build(Recurrent.convLstm(NODES, 3, 5, List.of(16, 32)), new Shape(12, NODES, BATCH, 5));
      case MULTI_KERNEL_11_TO_32 -> buildMultiKernel(12, 11, 32);
      case MULTI_KERNEL_32_TO_64 -> buildMultiKernel(5, 32, 64);
    }
  }

  private void buildMultiKernel(int steps, int channels, int filters) {
    int[] clusters = IntStream.range(0, CLUSTERS).map(unused -> channels).toArray();
    build(ClusterConv.relu(3, clusters, filters), new Shape(steps, 1, BATCH, CLUSTERS * channels));
  }

  private void build(Layer only, Shape shape) {
    kernels = new FusedKernels(1);
    network = new Network(List.of(new Upstream(), only), kernels);
    network.initialize(random);
    inputs = NetworkInputs.of(noise(shape, random));
    Shape output = network.output(inputs).shape();
    labels = noise(output.withSteps(3 * output.steps()), random);
  }

  @Benchmark
  public double step() {
    return network.backpropagate(inputs, labels, new Criterion(Loss.MSE, 1), random);
  }

  @TearDown
  public void close() {
    network.close();
    kernels.close();
  }

  private static HostTensor noise(Shape shape, SplittableRandom random) {
    HostTensor tensor = new HostTensor(shape);
    for (int i = 0; i < tensor.values().length; i++) {
      tensor.values()[i] = (float) random.nextDouble();
    }
    return tensor;
  }

  /**
   * Passes its input on. Without a parameter before it, a layer would skip its input's gradient.
   */
  private record Upstream(List<Parameter> parameters) implements Layer {
    Upstream() {
      this(List.of(Parameter.filled("unused", 1, 1, 0)));
    }

    @Override
    public Activation forward(Tensor x, Pass pass) {
      return new Activation(x, dy -> dy);
    }
  }
}
