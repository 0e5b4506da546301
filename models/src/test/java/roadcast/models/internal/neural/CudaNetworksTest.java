package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.models.AdamStep;
import roadcast.models.Compute;
import roadcast.models.Trainable;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.fit.Prefetching;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.cuda.CudaKernels;
import roadcast.models.internal.neural.kernels.cuda.driver.Counts;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.networks.Dcrnn;
import roadcast.models.internal.neural.networks.DefinedNetwork;
import roadcast.models.internal.neural.networks.GraphWaveNet;
import roadcast.models.internal.neural.networks.Staeformer;
import roadcast.models.internal.neural.networks.Stgcn;
import roadcast.models.internal.neural.networks.Stid;
import roadcast.models.internal.neural.runtime.KernelFactory;
import roadcast.models.internal.neural.runtime.Network;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/** Whole networks on the CUDA kernels. */
@StandIn.Required
class CudaNetworksTest {
  private static Compute onCard(int threads) {
    Compute compute = new Compute(threads, Compute.KernelKind.FUSED);
    compute.shared(Kernels.class, StandIn::kernels, Kernels::close);
    return compute;
  }

  private static void fit(
      NetworkSpec spec, int nodes, Compute compute, Consumer<Trainable> routine) {
    try (compute) {
      spec.fit(Roads.context(Roads.speeds(nodes, 72), nodes, 0, compute, routine)).close();
    }
  }

  static List<NetworkSpec> networks() {
    return Small.all();
  }

  /** Batches of two sizes take turns, so each is run directly, then captured, and then replayed. */
  private static List<float[]> gradients(NetworkSpec spec, Compute compute) {
    List<float[]> found = new ArrayList<>();
    fit(
        spec,
        7,
        compute,
        network -> {
          for (int step = 0; step < 6; step++) {
            SplittableRandom random = new SplittableRandom(step);
            double loss =
                network.gradient(
                    step, random.ints(2 + step % 2, 0, network.examples()).toArray(), random);
            found.add(new float[] {(float) loss});
            found.add(new float[] {(float) network.gradientNorm()});
            network.descend(new AdamStep(1e-3, 0, 0.9, 1, 1, 0, 1));
            found.add(network.moments());
          }
        });
    return found;
  }

  @ParameterizedTest
  @MethodSource("networks")
  void replayedStepsFollowTheirNewBatchesAndMasksAsTheCpuDoes(NetworkSpec spec) {
    List<float[]> expected = gradients(spec, new Compute(1, Compute.KernelKind.PORTABLE));
    List<float[]> actual = gradients(spec, onCard(1));
    assertThat(actual).hasSameSizeAs(expected).isNotEmpty();
    for (int i = 0; i < expected.size(); i++) {
      assertThat(KernelProbe.difference(expected.get(i), actual.get(i)))
          .as("result " + i)
          .isBetween(0.0, 2e-4);
    }
  }

  /** A card tries more batches for size than a CPU does, and none may leave a trace. */
  @Test
  void trainingStartsFromTheSameRunningMomentsAsOnTheCpu() {
    NetworkSpec spec = new DefinedNetwork(new GraphWaveNet(1, 2, 2, 4, 4, 4, 4, 1, 2, true, 0));
    List<float[]> starts = new ArrayList<>();
    for (Compute compute : List.of(new Compute(1, Compute.KernelKind.FUSED), onCard(1))) {
      fit(spec, 7, compute, network -> starts.add(network.parameters()));
    }
    assertThat(starts.get(1)).isEqualTo(starts.get(0)).endsWith(0, 0, 0, 0, 1, 1, 1, 1);
  }

  private static Counts step(NetworkSpec spec, int nodes, int batch) {
    Compute compute = onCard(1);
    CudaKernels kernels = (CudaKernels) KernelFactory.of(compute);
    List<Counts> counts = new ArrayList<>();
    fit(
        spec,
        nodes,
        compute,
        network -> {
          for (int step = 0; step < 3; step++) {
            Counts before = kernels.counts();
            Roads.step(network, batch);
            counts.add(kernels.counts().minus(before));
          }
        });
    return counts.get(counts.size() - 1);
  }

  static Stream<Arguments> budgets() {
    return Stream.of(
        Arguments.of(Stgcn.DEFAULTS, 210),
        Arguments.of(Dcrnn.DEFAULTS, 1300),
        Arguments.of(Stid.DEFAULTS, 70),
        Arguments.of(new DefinedNetwork(GraphWaveNet.DEFAULTS), 700),
        // As deep as the default, and narrow. With this many heads, cuBLAS is called once a step.
        Arguments.of(new DefinedNetwork(new Staeformer(4, 4, 3, 8, 8, 0.1)), 700));
  }

  @ParameterizedTest
  @MethodSource("budgets")
  void aStepIsOneGraphWithOneWaitAndNoAllocation(NetworkSpec spec, int most) {
    Counts counts = step(spec, 5, 2);
    assertThat(counts.launches()).isBetween(20L, (long) most);
    assertThat(counts).isEqualTo(new Counts(counts.launches(), 1, 1, 0));
    assertThat(step(spec, 11, 3)).as("at another size").isEqualTo(counts);
  }

  private static float[] trainedWithBatchesBuiltAhead(NetworkSpec spec, int threads) {
    List<float[]> parameters = new ArrayList<>();
    fit(
        spec,
        7,
        onCard(threads),
        network -> {
          SplittableRandom random = new SplittableRandom(0);
          IntFunction<int[]> batches = step -> new int[] {step, step + 9};
          ((Prefetching) network).announce(0, 12, batches, random);
          for (int step = 0; step < 12; step++) {
            network.gradient(step, batches.apply(step), random);
            network.descend(new AdamStep(1e-2, 0.9, 0.999, 1e-8, 1, 0, 1));
          }
          assertThat(((Prefetching) network).times().buildingNanos()).isPositive();
          parameters.add(network.parameters());
        });
    return parameters.get(parameters.size() - 1);
  }

  static List<NetworkSpec> randomNetworks() {
    return List.of(Small.STGCN, Small.DCRNN, Small.DENOISED);
  }

  @ParameterizedTest
  @MethodSource("randomNetworks")
  void theThreadsThatBuildBatchesChangeNoBit(NetworkSpec spec) {
    assertThat(trainedWithBatchesBuiltAhead(spec, 5))
        .isEqualTo(trainedWithBatchesBuiltAhead(spec, 1));
  }

  /** The stand-in ends the process if a graph uses memory that has been freed or moved. */
  @Test
  void aGraphOutlivesNeitherItsWorkingMemoryNorItsStaging() {
    SplittableRandom random = new SplittableRandom(0);
    NetworkInputs small = DoubleTensor.random(new Shape(1, 3, 2, 4), 0, 1, random).inputs();
    NetworkInputs large = DoubleTensor.random(new Shape(1, 3000, 100, 4), 0, 1, random).inputs();
    try (Kernels kernels = StandIn.kernels();
        Network network = new Network(List.of(Dense.linear(4, 1)), kernels)) {
      network.initialize(random);
      float[] expected = network.output(small).values();
      for (Runnable change :
          List.<Runnable>of(kernels.workspace()::close, () -> network.output(large))) {
        assertThat(network.output(small).values()).isEqualTo(expected);
        change.run();
        assertThat(network.output(small).values()).isEqualTo(expected);
      }
    }
  }
}
