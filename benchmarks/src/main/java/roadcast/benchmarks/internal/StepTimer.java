package roadcast.benchmarks.internal;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import roadcast.benchmarks.Speed;
import roadcast.datasets.BadInputException;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.Predictions;
import roadcast.models.Trainable;
import roadcast.models.Trainer;
import roadcast.models.TrainingSettings;
import roadcast.training.Listener;
import roadcast.training.internal.Registry;
import roadcast.training.internal.devices.Allocation;
import roadcast.training.internal.jobs.PartContext;
import roadcast.training.internal.loop.Descent;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/** One measurement of {@link Speed}, in this process. */
public record StepTimer(
    String model,
    int nodes,
    int batch,
    int steps,
    long warmUpNanos,
    boolean inference,
    int threads,
    Compute.KernelKind kernels) {

  private static final int REACH = 8;

  /** Two days, from which seasonal networks take a profile and residuals. */
  private static final int FEWEST_STEPS = 2 * 288;

  private static final int WARM_UP_STEPS = 3;

  /** The models that take optimiser steps. */
  public static List<String> networks() {
    return Registry.models().names().stream().filter(model -> training(model).isPresent()).toList();
  }

  private static Optional<TrainingSettings> training(String model) {
    return Registry.models().find(model, "MODEL").defaults().trainingDefaults();
  }

  /** Refuses a model that is no network. */
  public static int defaultBatch(String model) {
    return training(model)
        .orElseThrow(
            () ->
                new BadInputException(
                    "MODEL", model + " takes no optimiser steps", "Name a network, such as stgcn"))
        .batch();
  }

  /** The settings of a network with its defaults. */
  public static Settings settings(String model, int batch) {
    return Settings.of(
        SettingsTree.overrides(
            List.of(
                "model.type=" + model, "training.batch=" + batch, "training.schedule=constant")));
  }

  public Speed.Result measure() {
    Settings settings = settings(model, batch);
    int trainingSteps = Math.max(FEWEST_STEPS, settings.window() + settings.horizon() + 4 * batch);
    Readings readings = noise(trainingSteps + settings.horizon());
    TimingTrainer trainer = new TimingTrainer(requireNonNull(settings.training()), this);
    try (Compute compute = new Compute(threads, kernels, Allocation.memoryBytes())) {
      FitContext context =
          new PartContext(
              readings,
              trainingSteps,
              nodes,
              ring(),
              DailyProfile.of(readings),
              Optional.empty(),
              settings,
              0,
              Optional.of(trainer),
              compute,
              Listener.SILENT);
      try (Forecaster forecaster = settings.model().spec().fit(context)) {
        double millis = inference ? forecastMillis(forecaster, context) : trainer.millis;
        return new Speed.Result(
            model,
            nodes,
            batch,
            threads,
            forecaster.parameters(),
            tenths(millis),
            tenths(1000 * batch / millis));
      }
    }
  }

  private double forecastMillis(Forecaster forecaster, FitContext context) {
    int[] origins = IntStream.range(context.window(), context.window() + batch).toArray();
    return medianMillis(
        step ->
            forecaster.forecast(
                context.windows(origins, forecaster.history()),
                new Predictions(nodes, batch, context.horizon())));
  }

  private double medianMillis(IntConsumer step) {
    int taken = 0;
    for (long start = System.nanoTime();
        taken < WARM_UP_STEPS || System.nanoTime() - start < warmUpNanos; ) {
      step.accept(taken++);
    }
    double[] millis = new double[steps];
    for (int i = 0; i < steps; i++) {
      long start = System.nanoTime();
      step.accept(taken++);
      millis[i] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(millis);
    return (millis[(steps - 1) / 2] + millis[steps / 2]) / 2;
  }

  private static double tenths(double value) {
    return Math.round(10 * value) / 10.0;
  }

  private Readings noise(int rows) {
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

  private RoadGraph ring() {
    RoadGraph.Builder ring = RoadGraph.builder(nodes);
    for (int node = 0; node < nodes; node++) {
      for (int hop = 1; hop <= REACH; hop++) {
        ring.add(node, (node + hop) % nodes, 1);
      }
    }
    return ring.build();
  }

  /** Takes the training loop's own steps, on random batches. */
  private static final class TimingTrainer implements Trainer {
    private final TrainingSettings settings;
    private final StepTimer timer;
    private double millis;

    TimingTrainer(TrainingSettings settings, StepTimer timer) {
      this.settings = settings;
      this.timer = timer;
    }

    @Override
    public TrainingSettings settings() {
      return settings;
    }

    @Override
    public void pretrain(String name, Trainable network, int epochs) {}

    @Override
    public void train(Trainable network) {
      if (timer.inference()) {
        return;
      }
      Descent descent = new Descent(network, settings);
      SplittableRandom random = new SplittableRandom(0);
      millis =
          timer.medianMillis(
              step -> {
                int[] batch = random.ints(settings.batch(), 0, network.examples()).toArray();
                if (!Double.isFinite(descent.take(step, batch, random))) {
                  throw new IllegalStateException("The loss diverged, so the steps were not whole");
                }
              });
    }
  }
}
