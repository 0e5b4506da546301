package roadcast.models.internal.neural.fit;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Seeds;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Predictions;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.internal.neural.fit.NetworkSpec.Autoencoder;
import roadcast.models.internal.neural.fit.NetworkSpec.Design;
import roadcast.models.internal.neural.inputs.Examples;
import roadcast.models.internal.neural.inputs.Reconstructions;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.Network;
import roadcast.models.internal.neural.runtime.NetworkInputs;
import roadcast.models.internal.neural.runtime.ShardedBackpropagation;

/** Fits a network: prepares it, sees that it fits in memory, pretrains it and trains it. */
final class NetworkFit {
  /** A network has diverged if its loss is that of errors this many times the targets' spread. */
  private static final double DIVERGED = 1000;

  /** From here on, the pairs of nodes cost more than the rest of a published network. */
  private static final int MANY_NODES = 1000;

  private static final Criterion SQUARES = new Criterion(TrainingSettings.Loss.MSE, 1);

  private NetworkFit() {}

  static NetworkForecaster run(NetworkSpec spec, FitContext context) {
    TrainingSettings settings = context.trainer().settings();
    Optional<WarmNetwork> warm = WarmNetwork.of(spec, context);
    Blueprint blueprint =
        warm.map(WarmNetwork::blueprint).orElseGet(() -> Blueprint.of(spec, context));
    Scaler scaler = blueprint.scaler();
    Design design = blueprint.design();
    noteQuadraticCost(blueprint, context);
    MemoryPlan memory = MemoryPlan.of(design.graph(), context.compute());
    Examples all = design.encoding().examples(context, scaler);
    Examples epoch = all.repeated(spec::passes);
    NetworkForecaster forecaster = new NetworkForecaster(blueprint, context.compute());
    Criterion criterion = new Criterion(settings.loss(), settings.huberDelta());
    double diverged = DIVERGED * spread(context, scaler);
    Network network = forecaster.network();
    try (NetworkTraining task =
        new NetworkTraining(
            network,
            warm.map(start -> start.examples(all, spec, context)).orElse(epoch),
            context.compute().threads(),
            criterion,
            criterion.value(diverged),
            () -> validationError(forecaster, context, diverged))) {
      int threads = context.compute().threads();
      boolean sharded =
          spec.sharded(design.graph())
              && context.compute().kernels() == Compute.KernelKind.FUSED
              && network.kernels().cardMemory().isEmpty();
      MemoryPlan.Needs needs = memory.measure(task);
      if (sharded) {
        // One more share is for validation.
        needs = needs.shared(threads + 1);
      } else {
        memory.require(needs, task, Math.min(settings.batch(), task.examples()));
      }
      // Not before: the passes that measure the memory move a batch normalisation's running
      // moments.
      network.initialize(new SplittableRandom(context.seed()));
      // A window takes less memory to forecast than to train on.
      forecaster.limitWindows(needs.most() / (epoch.count() / Examples.origins(context)));
      for (int stage = 0; warm.isEmpty() && stage < design.pretraining().size(); stage++) {
        pretrain(design.pretraining().get(stage), stage, network, context);
      }
      try (ShardedBackpropagation shards =
          sharded ? new ShardedBackpropagation(network, threads, needs.most()) : null) {
        task.use(shards == null ? network : shards);
        warm.ifPresentOrElse(
            start -> start.train(task, context), () -> context.trainer().train(task));
      }
      return forecaster;
    } catch (RuntimeException | Error e) {
      forecaster.close();
      throw e;
    }
  }

  private static void noteQuadraticCost(Blueprint blueprint, FitContext context) {
    int nodes = blueprint.size().nodes();
    if (nodes >= MANY_NODES && blueprint.design().graph().pairsNodes()) {
      context.note(
          "This neural model holds a value for every pair of its "
              + Words.count(nodes, "node")
              + ", so its time and memory grow with their square. To train it per subgraph, set partition.method and partition.parts.");
    }
  }

  private static float spread(FitContext context, Scaler scaler) {
    Scaler standard = Scaler.standard(context.training(), context.profile());
    float size = Math.abs(standard.restoreTarget(0, 0)) + standard.targetUnit(0);
    return Math.max(size, scaler.targetUnit(0));
  }

  private static void pretrain(Autoencoder stage, int number, Network whole, FitContext context) {
    try (Network below =
            stage.below().isEmpty() ? null : new Network(stage.below(), whole.kernels());
        Network network = new Network(stage.layers(), whole.kernels())) {
      network.initialize(new SplittableRandom(Seeds.derive(context.seed(), -1, number)));
      Function<int[], HostTensor> source = origins -> stage.source().apply(context, origins);
      if (below != null) {
        below.copyFrom(whole);
        source = source.andThen(NetworkInputs::of).andThen(below::output);
      }
      Examples examples = new Reconstructions(context, source);
      try (NetworkTraining task =
          new NetworkTraining(
              network, examples, 1, SQUARES, Double.MAX_VALUE, OptionalDouble::empty)) {
        context.trainer().pretrain(stage.name(), task, stage.epochs());
      }
      whole.copyFrom(network);
    }
  }

  private static OptionalDouble validationError(
      NetworkForecaster forecaster, FitContext context, double diverged) {
    Readings readings = context.readings();
    int end = readings.steps() - context.horizon() + 1;
    double total = 0;
    long count = 0;
    for (int first = context.trainingSteps(); first < end; first += forecaster.windowsPerPass()) {
      int[] origins =
          IntStream.range(first, Math.min(end, first + forecaster.windowsPerPass())).toArray();
      Predictions forecasts = forecaster.forecast(Lookback.of(context, origins)).point();
      for (int node = 0; node < context.ownedNodes(); node++) {
        for (int window = 0; window < origins.length; window++) {
          for (int step = 0; step < context.horizon(); step++) {
            float actual = readings.value(0, node, origins[window] + step);
            if (!Float.isNaN(actual)) {
              total += Math.abs(forecasts.get(node, window, step) - actual);
              count++;
            }
          }
        }
      }
    }
    if (count == 0) {
      return OptionalDouble.empty();
    }
    // An epoch's last step can diverge, and no loss follows it.
    return OptionalDouble.of(total / count > diverged ? Double.POSITIVE_INFINITY : total / count);
  }
}
