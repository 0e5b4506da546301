package roadcast.benchmarks.internal.speed;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.Predictions;
import roadcast.models.Trainable;
import roadcast.models.Trainer;
import roadcast.models.TrainingSettings;
import roadcast.training.Listener;
import roadcast.training.internal.jobs.PartContext;
import roadcast.training.internal.settings.Settings;

/** A network's fit on random readings, over a ring in which each node reaches its next eight. */
final class RingFit {
  private static final int REACH = 8;

  /** Two days, from which seasonal networks take a profile and residuals. */
  private static final int FEWEST_STEPS = 2 * 288;

  private RingFit() {}

  /** In place of training, and without pretraining, the fit runs a routine. */
  static FitContext context(
      Settings settings, int nodes, Compute compute, Consumer<Trainable> routine) {
    TrainingSettings training = requireNonNull(settings.training());
    int steps =
        Math.max(FEWEST_STEPS, settings.window() + settings.horizon() + 4 * training.batch());
    Readings readings = noise(steps + settings.horizon(), nodes);
    return new PartContext(
        readings,
        Covariates.NONE,
        steps,
        nodes,
        ring(nodes),
        DailyProfile.of(readings),
        Optional.empty(),
        1,
        true,
        settings,
        0,
        Optional.of(new Routine(training, routine)),
        compute,
        Listener.SILENT,
        Optional.empty());
  }

  /** Forecasts the first windows. */
  static Predictions forecast(Forecaster forecaster, FitContext context, int windows) {
    int[] origins = IntStream.range(context.window(), context.window() + windows).toArray();
    Predictions forecasts = new Predictions(context.ownedNodes(), windows, context.horizon());
    forecaster.forecast(context.windows(origins, forecaster.history()), forecasts);
    return forecasts;
  }

  private static Readings noise(int rows, int nodes) {
    SplittableRandom random = new SplittableRandom(0);
    float[][] values = new float[rows][nodes];
    for (float[] row : values) {
      for (int node = 0; node < nodes; node++) {
        row[node] = (float) random.nextGaussian();
      }
    }
    Timeline timeline = Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofMinutes(5));
    return Readings.of(
        timeline, IntStream.range(0, nodes).mapToObj(String::valueOf).toList(), values);
  }

  private static RoadGraph ring(int nodes) {
    RoadGraph.Builder ring = RoadGraph.builder(nodes);
    for (int node = 0; node < nodes; node++) {
      for (int hop = 1; hop <= REACH; hop++) {
        ring.add(node, (node + hop) % nodes, 1);
      }
    }
    return ring.build();
  }

  private record Routine(TrainingSettings settings, Consumer<Trainable> routine)
      implements Trainer {
    @Override
    public void pretrain(String name, Trainable network, int epochs) {}

    @Override
    public void train(Trainable network) {
      routine.accept(network);
    }
  }
}
