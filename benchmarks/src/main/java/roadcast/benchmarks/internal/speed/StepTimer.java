package roadcast.benchmarks.internal.speed;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.Trainable;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.ensemble.Ensemble;
import roadcast.models.internal.neural.fit.Prefetching;
import roadcast.models.internal.neural.kernels.cuda.CudaKernels;
import roadcast.models.internal.neural.kernels.cuda.driver.Counts;
import roadcast.models.internal.neural.runtime.KernelFactory;
import roadcast.training.internal.Registry;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.devices.KernelChoice;
import roadcast.training.internal.loop.Optimizer;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/** One measurement of {@code Speed}, in this process. */
public record StepTimer(
    String model,
    int nodes,
    int batch,
    int steps,
    long warmUpNanos,
    boolean inference,
    int threads,
    KernelChoice kernels) {

  private static final int WARM_UP_STEPS = 3;
  private static final Counts NO_COUNTS = new Counts(0, 0, 0, 0);
  private static final Prefetching.Times NO_BATCHES = new Prefetching.Times(0, 0);

  /** The models that take optimiser steps. */
  public static List<String> networks() {
    return Registry.models().names().stream().filter(model -> training(model).isPresent()).toList();
  }

  private static Optional<TrainingSettings> training(String model) {
    ModelSpec spec = Registry.models().find(model, "MODEL").defaults();
    // An ensemble's steps are those of its members, which are timed under their own names.
    return spec instanceof Ensemble ? Optional.empty() : spec.trainingDefaults();
  }

  /** Refuses a model that is no network. */
  public static int defaultBatch(String model) {
    return training(model)
        .orElseThrow(
            () ->
                new BadInputException(
                    "MODEL",
                    model + " takes no optimiser steps",
                    "Name a neural model, such as stgcn"))
        .batch();
  }

  /** The settings of a network with its defaults, but for any overrides. */
  public static Settings settings(String model, int batch, String... overrides) {
    List<String> all = new ArrayList<>(List.of(overrides));
    all.addAll(
        List.of("model.type=" + model, "training.batch=" + batch, "training.schedule=constant"));
    return Settings.of(SettingsTree.overrides(all));
  }

  /** The results of a whole step at this size, each under the name of what it checks. */
  public ModelState probe() {
    return StepProbe.run(this);
  }

  /**
   * What was measured.
   *
   * @param millis the median step
   * @param counts what the last step asked of a card; null unless the kernels are the CUDA ones
   * @param batchMillis the host's mean time to build a batch, as {@code waitMillis} is the card's
   *     wait for it
   */
  public record Timing(
      long parameters,
      double millis,
      @Nullable Counts counts,
      double batchMillis,
      double waitMillis) {
    Timing withParameters(long count) {
      return new Timing(count, millis, counts, batchMillis, waitMillis);
    }
  }

  public Timing measure() {
    Settings settings = settings(model, batch);
    List<Timing> timings = new ArrayList<>();
    try (Compute compute = new ComputeSpec(kernels, threads).open()) {
      Consumer<Trainable> routine =
          inference ? network -> {} : network -> timings.add(train(network, settings, compute));
      FitContext context = RingFit.context(settings, nodes, compute, routine);
      try (Forecaster forecaster = settings.model().spec().fit(context)) {
        if (inference) {
          timings.add(
              time(
                  step -> RingFit.forecast(forecaster, context, batch), compute, () -> NO_BATCHES));
        }
        return timings.get(0).withParameters(forecaster.parameters());
      }
    }
  }

  /** Takes the training loop's own steps, on random batches. */
  private Timing train(Trainable network, Settings settings, Compute compute) {
    Optimizer optimizer = new Optimizer(network, requireNonNull(settings.training()));
    SplittableRandom random = new SplittableRandom(0);
    IntFunction<int[]> batches =
        step -> new SplittableRandom(step).ints(batch, 0, network.examples()).toArray();
    optimizer.announce(0, Integer.MAX_VALUE, batches, random);
    return time(
        step -> {
          if (!Double.isFinite(optimizer.take(step, batches.apply(step), random))) {
            throw new IllegalStateException("The loss diverged, so the steps were not whole");
          }
        },
        compute,
        network instanceof Prefetching prefetching ? prefetching::times : () -> NO_BATCHES);
  }

  private Timing time(IntConsumer step, Compute compute, Supplier<Prefetching.Times> host) {
    int taken = 0;
    for (long start = System.nanoTime();
        taken < WARM_UP_STEPS || System.nanoTime() - start < warmUpNanos; ) {
      step.accept(taken++);
    }
    Supplier<Counts> counts =
        kernels == KernelChoice.CUDA
            ? ((CudaKernels) KernelFactory.of(compute))::counts
            : () -> NO_COUNTS;
    Prefetching.Times before = host.get();
    Counts earlier = NO_COUNTS;
    double[] millis = new double[steps];
    for (int i = 0; i < steps; i++) {
      earlier = counts.get();
      long start = System.nanoTime();
      step.accept(taken++);
      millis[i] = (System.nanoTime() - start) / 1e6;
    }
    Counts last = counts.get().minus(earlier);
    Prefetching.Times after = host.get();
    Arrays.sort(millis);
    return new Timing(
        0,
        (millis[(steps - 1) / 2] + millis[steps / 2]) / 2,
        kernels == KernelChoice.CUDA ? last : null,
        (after.buildingNanos() - before.buildingNanos()) / 1e6 / steps,
        (after.waitingNanos() - before.waitingNanos()) / 1e6 / steps);
  }
}
