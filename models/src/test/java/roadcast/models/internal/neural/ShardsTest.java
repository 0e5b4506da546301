package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.Compute;
import roadcast.models.Compute.KernelKind;
import roadcast.models.FixedContext;
import roadcast.models.TrainingSettings.Loss;
import roadcast.models.internal.neural.fit.NetworkSpec.Design;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.Examples;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.runtime.KernelFactory;
import roadcast.models.internal.neural.runtime.Network;
import roadcast.models.internal.neural.runtime.ShardedBackpropagation;

class ShardsTest {
  private static final int NODES = 300;
  private static final Criterion SQUARES = new Criterion(Loss.MSE, 1);

  /** A shard holds three samples at most. One node's gap leaves some with fewer targets. */
  @ParameterizedTest
  @CsvSource({"1,2", "1,7", "2,1", "2,7", "3,11"})
  void shardsGiveTheWholeBatchsLossAndGradient(int threads, int size) {
    float[][] series = Roads.speeds(NODES, 48);
    IntStream.range(0, 200).forEach(node -> series[node][13] = Float.NaN);
    try (Compute compute = new Compute(threads, KernelKind.FUSED)) {
      FixedContext context = Roads.context(series, NODES, 0, compute, network -> {});
      Scaler scaler = Scaler.standard(context.training(), context.profile());
      Design design =
          Small.DCRNN.design(
              new Dimensions(NODES, 1, 12, 12), scaler, Small.DCRNN.prepare(context));
      Examples.Batch batch =
          design
              .encoding()
              .examples(context, scaler)
              .draw(IntStream.range(0, size).toArray(), 8, new SplittableRandom(1));
      try (Network network = new Network(design.graph(), KernelFactory.of(compute));
          ShardedBackpropagation shards =
              new ShardedBackpropagation(network, threads, Integer.MAX_VALUE)) {
        // The second round shows that the copies follow the network's parameters.
        for (int seed = 0; seed < 2; seed++) {
          SplittableRandom random = new SplittableRandom(seed);
          network.initialize(random);
          double loss = shards.backpropagate(batch.inputs(), batch.labels(), SQUARES, random);
          float[] gradient = network.gradient().read();
          shards.backpropagate(batch.inputs(), batch.labels(), SQUARES, random);
          assertThat(network.gradient().read()).as("the same again").isEqualTo(gradient);

          assertThat(network.backpropagate(batch.inputs(), batch.labels(), SQUARES, random))
              .isCloseTo(loss, withinPercentage(1e-3));
          Numbers.assertClose(
              "gradient",
              Numbers.doubles(gradient),
              Numbers.doubles(network.gradient().read()),
              1e-4);
        }
      }
    }
  }
}
