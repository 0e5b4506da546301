package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.Compute;
import roadcast.models.Compute.KernelKind;
import roadcast.models.FixedContext;
import roadcast.models.Trainable;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.fit.NetworkSpec.Design;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.ExtraInputs;
import roadcast.models.internal.neural.inputs.ExtraInputs.Choice;
import roadcast.models.internal.neural.inputs.LookbackEncoding;
import roadcast.models.internal.neural.inputs.NodeEncoding;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.networks.Dcrnn;
import roadcast.models.internal.neural.networks.GraphOperators;
import roadcast.models.internal.neural.networks.Mlp;
import roadcast.models.internal.neural.networks.Stgcn;
import roadcast.models.internal.neural.networks.Stid;

/** What happens before a network trains: its refusals, and its pretraining. */
class NetworkFitTest {
  private static void never(Trainable network) {
    throw new AssertionError("Training started with " + network.examples() + " examples");
  }

  private static void fit(
      NetworkSpec spec, int nodes, int steps, long megabytes, Consumer<Trainable> routine) {
    try (Compute compute = new Compute(1, KernelKind.FUSED, megabytes << 20)) {
      spec.fit(Roads.context(Roads.speeds(nodes, steps), nodes, 0, compute, routine)).close();
    }
  }

  @Test
  void aBatchTooLargeForMemoryIsRefusedAndTheOneNamedTrainsAndValidates() {
    Throwable refusal =
        catchThrowable(() -> fit(Stgcn.DEFAULTS, 32, 80, 24, NetworkFitTest::never));
    assertThat(refusal)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("a batch of 32 needs", "partition.method");
    int named =
        Integer.parseInt(
            refusal.getMessage().replaceAll("(?s).*Lower training.batch to (\\d+).*", "$1"));
    assertThat(named).isBetween(3, 31);

    try (Compute compute = new Compute(1, KernelKind.FUSED, 24 << 20)) {
      Consumer<Trainable> routine =
          network -> {
            for (int epoch = 0; epoch < 2; epoch++) {
              Roads.step(network, named);
              assertThat(network.validationError()).isPresent();
            }
            assertThatThrownBy(() -> network.gradient(0, new int[32], new SplittableRandom(0)))
                .hasMessageContaining("needs more than the");
          };
      // With so few examples, no batch is larger than the one named.
      FixedContext context = Roads.context(Roads.speeds(32, 330), 32, 0, compute, routine);
      Stgcn.DEFAULTS.fit(Roads.trainedOn(context, 23 + named)).close();
    }
  }

  @Test
  void shardsShrinkToFitAndOneExampleThatDoesNotIsRefused() {
    fit(Dcrnn.DEFAULTS, 32, 80, 24, network -> Roads.step(network, 32));
    assertThatThrownBy(() -> fit(Dcrnn.DEFAULTS, 400, 80, 24, NetworkFitTest::never))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("one example needs", "horizon", "partition.method");
  }

  @Test
  void examplesTooLargeForTheHeapAreCutFromTheReadingsOrElseRefused() {
    int nodes = 100;
    int steps = 20_000;
    int means = (int) (Runtime.getRuntime().maxMemory() / (4L * nodes * steps));
    FixedContext context =
        Roads.context(
            Roads.speeds(nodes, steps),
            nodes,
            0,
            new Compute(1, KernelKind.FUSED),
            NetworkFitTest::never);
    Scaler scaler = Scaler.none(context.training(), context.profile());
    NodeEncoding encoding =
        new NodeEncoding(
            new Dimensions(nodes, 1, 12, 12),
            scaler,
            Collections.nCopies(2 * means, GraphOperators.mean(context.graph())));
    assertThat(encoding.examples(context, scaler).count())
        .isEqualTo(nodes * (context.trainingSteps() - 23));
    LookbackEncoding longer =
        new LookbackEncoding(
            encoding, ExtraInputs.of(context, Choice.NONE, true, Covariates.NONE, 1), 288, false);
    assertThatThrownBy(() -> longer.examples(context, scaler))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("Java's heap", "data.last");
  }

  @Test
  void tooManyParametersAreRefusedBeforeAnyIsAllocated() {
    assertThatThrownBy(() -> fit(Mlp.DEFAULTS, 1000, 30, 256, NetworkFitTest::never))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("8,623,000 parameters", "narrower");
    assertThatThrownBy(
            () -> fit(new Mlp(List.of(2048), 0), 100_000, 24, 1L << 30, NetworkFitTest::never))
        .hasMessageContaining("memory to train 250,000,000");
  }

  static Stream<NetworkSpec> seasonal() {
    return Stream.of(Stid.DEFAULTS, Small.CLUSTERED, Small.DENOISED, Small.DCRNN);
  }

  @ParameterizedTest
  @MethodSource("seasonal")
  void aSeasonalNetworkRefusesLessThanADay(NetworkSpec spec) {
    FixedContext context =
        Roads.context(
            Roads.speeds(4, 30), 4, 0, new Compute(1, KernelKind.FUSED), NetworkFitTest::never);
    assertThatThrownBy(() -> spec.fit(Roads.trainedOn(context, 23)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("split", "needs a day");
  }

  static Stream<NetworkSpec> pretrained() {
    return Stream.of(Small.DBN, Small.DENOISED);
  }

  /** Each stage sets its parameters to its number, which must arrive in just its own layers. */
  @ParameterizedTest
  @MethodSource("pretrained")
  void whatAStageLearnsArrivesInItsLayers(NetworkSpec spec) {
    List<float[]> seen = new ArrayList<>();
    Consumer<Trainable> routine =
        network -> {
          assertThat(network.gradient(0, new int[] {0, 5}, new SplittableRandom(0)))
              .isPositive()
              .isFinite();
          seen.add(network.parameters());
          float[] marked = network.parameters();
          Arrays.fill(marked, seen.size() / 64f);
          network.setParameters(marked);
        };
    try (Compute compute = new Compute(1, KernelKind.FUSED)) {
      FixedContext context = Roads.context(Roads.speeds(7, 72), 7, 0, compute, routine);
      spec.fit(context).close();
      Design design =
          spec.design(
              new Dimensions(7, 1, 12, 12),
              Scaler.none(context.training(), context.profile()),
              spec.prepare(context));
      assertThat(seen).hasSize(design.pretraining().size() + 1).hasSizeGreaterThan(1);
      float[] start = seen.get(seen.size() - 1);
      int at = 0;
      for (Parameter parameter : design.graph().parameters()) {
        for (int stage = 0; stage < design.pretraining().size(); stage++) {
          Set<Parameter> own = Collections.newSetFromMap(new IdentityHashMap<>());
          own.addAll(parameters(design.pretraining().get(stage).layers()));
          boolean learned = own.contains(parameter);
          assertThat(start[at] == (stage + 1) / 64f).as(parameter.name()).isEqualTo(learned);
        }
        at += parameter.length();
      }
    }
  }

  private static List<Parameter> parameters(List<Operator> layers) {
    return layers.stream().flatMap(layer -> layer.parameters().stream()).toList();
  }
}
