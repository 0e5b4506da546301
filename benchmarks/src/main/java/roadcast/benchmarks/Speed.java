package roadcast.benchmarks;

import java.time.Duration;
import org.hipparchus.util.Precision;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.speed.DeviceProcess;
import roadcast.benchmarks.internal.speed.StepTimer;
import roadcast.datasets.internal.support.Require;
import roadcast.models.Compute;
import roadcast.models.internal.neural.kernels.cuda.driver.Counts;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.devices.KernelChoice;
import roadcast.training.internal.devices.Placement;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.jobs.Resources;

/**
 * Times whole optimiser steps of a neural model, through the code that trains it: cutting and
 * scaling the batch, both passes, the loss and Adam.
 *
 * <p>The readings are random, and the graph is a ring in which each node reaches its next eight.
 */
public final class Speed {
  /**
   * A measurement.
   *
   * @param stepMs the median
   */
  public record Result(
      String model,
      int nodes,
      int batch,
      int threads,
      long parameters,
      double stepMs,
      double samplesPerS) {}

  /**
   * What one step asks of a card under the CUDA kernels, and of its host.
   *
   * @param launches kernels and copies, those within graphs included
   * @param graphs launches of whole CUDA graphs
   * @param synchronisations waits for the card
   * @param allocations of memory on the card, or of pinned memory on the host
   * @param batchMs the host's time to build a batch, on other threads; 0 for inference
   * @param batchWaitMs how long the card waited for that batch
   */
  public record CardStep(
      long launches,
      long graphs,
      long synchronisations,
      long allocations,
      double batchMs,
      double batchWaitMs) {}

  /**
   * A measurement with its counts.
   *
   * @param card null unless the kernels are the CUDA ones
   */
  public record Profile(Result result, @Nullable CardStep card) {}

  /** The JIT needs this long to compile a step, which is little beside any real training. */
  private static final Duration WARM_UP = Duration.ofSeconds(10);

  private final String model;
  private final int nodes;
  private final int batch;
  private int steps = 10;
  private Duration warmUp = WARM_UP;
  private boolean inference;
  private ResourceRequest request = ResourceRequest.DEFAULTS;

  /** Sets up a measurement of a {@code model.type} with its defaults. */
  public Speed(String model, int nodes) {
    this(model, nodes, StepTimer.defaultBatch(model));
  }

  /** The same, in batches of another size. */
  public Speed(String model, int nodes, int batch) {
    Require.between("--nodes", nodes, 1, 1_000_000);
    Require.between("--batch", batch, 1, 1 << 16);
    StepTimer.defaultBatch(model);
    this.model = model;
    this.nodes = nodes;
    this.batch = batch;
  }

  /** Takes the median of {@code count} steps, after the warm-up. */
  public Speed steps(int count) {
    Require.between("--steps", count, 1, 1_000_000);
    steps = count;
    return this;
  }

  /** Takes untimed steps for {@code time} first, ten seconds by default, and at least three. */
  public Speed warmUp(Duration time) {
    Require.between("--warm-up", time.toSeconds(), 0, 3_600);
    warmUp = time;
    return this;
  }

  /** Times forecasts of a batch instead. */
  public Speed inference() {
    inference = true;
    return this;
  }

  /** As {@link Experiment#device}. */
  public Speed device(String device) {
    request = request.withDevice(DeviceRequest.parse(device));
    return this;
  }

  /** As {@link Experiment#threads}. */
  public Speed threads(int count) {
    request = request.withThreads(count);
    return this;
  }

  /** As {@link Experiment#kernels(Compute.KernelKind)}. */
  public Speed kernels(Compute.KernelKind kind) {
    request = request.withKernels(KernelChoice.of(kind));
    return this;
  }

  /** As {@link Experiment#kernels(String)}. */
  public Speed kernels(String name) {
    request = request.withKernels(KernelChoice.parse(name));
    return this;
  }

  /** Measures, on the first card if the device is a GPU. */
  public Result measure(Listener listener) {
    return profile(listener).result();
  }

  /** The same, with the counts of a step on a card. */
  public Profile profile(Listener listener) {
    Placement placement = request.place(StepTimer.settings(model, batch));
    listener.note(placement.reason());
    Resources resources = request.allot(placement, 1);
    StepTimer timer =
        new StepTimer(
            model,
            nodes,
            batch,
            steps,
            warmUp.toNanos(),
            inference,
            resources.threads(),
            resources.kernels());
    if (!(placement instanceof Placement.Cuda cuda)) {
      return profile(timer, timer.measure());
    }
    try (DeviceProcess gpu = new DeviceProcess(cuda, cuda.gpus().get(0))) {
      return profile(timer, gpu.time(timer));
    }
  }

  /** A card's step is short, so its times get more decimals. */
  static Profile profile(StepTimer timer, StepTimer.Timing timing) {
    Counts counts = timing.counts();
    return new Profile(
        new Result(
            timer.model(),
            timer.nodes(),
            timer.batch(),
            timer.threads(),
            timing.parameters(),
            Precision.round(timing.millis(), counts == null ? 1 : 3),
            Precision.round(1000 * timer.batch() / timing.millis(), 1)),
        counts == null
            ? null
            : new CardStep(
                counts.launches(),
                counts.graphs(),
                counts.synchronisations(),
                counts.allocations(),
                Precision.round(timing.batchMillis(), 3),
                Precision.round(timing.waitMillis(), 3)));
  }
}
