package roadcast.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.speed.DeviceProcess;
import roadcast.benchmarks.internal.speed.HostDescription;
import roadcast.benchmarks.internal.speed.StepTimer;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Words;
import roadcast.models.ModelState;
import roadcast.models.internal.neural.KernelProbe;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.devices.CudaHost;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.devices.Gpu;
import roadcast.training.internal.devices.KernelChoice;
import roadcast.training.internal.devices.MachineShare;
import roadcast.training.internal.devices.Placement;

/** Says what a machine offers, and holds each GPU's arithmetic against the CPU's. */
public final class Doctor {
  /** Single precision in another order differs by about a thousandth of this. */
  private static final double TOLERANCE = 1e-3;

  private static final int NODES = 228;

  /**
   * In its own batches, STAEformer would take a CPU longer than all other neural models together.
   */
  private static final int ATTENTION_BATCH = 2;

  private static final int STEPS = 5;

  /** Shorter than {@link Speed}'s, since the neural models share most of what the JIT compiles. */
  private static final Duration WARM_UP = Duration.ofSeconds(2);

  /**
   * One result on a device, against the fused kernels on the CPU. A card computes it with the
   * kernels that it would train on, and the CPU with the portable ones.
   *
   * @param difference the largest, as a share of the largest value
   */
  public record Check(String name, double difference, boolean passed) {}

  /**
   * What was found on one device.
   *
   * @param steps a training step's time there, for each neural model; none if the device failed
   * @param failure why it could not be examined; null if it could
   */
  public record Device(
      String name, List<Check> checks, List<Speed.Result> steps, @Nullable String failure) {
    /** Whether it works. */
    public boolean healthy() {
      return failure == null && checks.stream().allMatch(Check::passed);
    }
  }

  /**
   * The findings.
   *
   * @param machine a line each on Java, the cores, the backend, BLAS, the driver and the cards
   * @param devices the CPU, and then each card that can be used; if none can, every card as failed
   */
  public record Result(List<String> machine, List<Device> devices) {
    /** Whether every device works. A machine without GPUs can be healthy. */
    public boolean healthy() {
      return devices.stream().allMatch(Device::healthy);
    }
  }

  private Doctor() {}

  /** Examines this machine. */
  public static Result examine(Listener listener) {
    return examine(CudaHost.probe(), Doctor::timers, listener);
  }

  /** Every neural model, with its defaults. */
  static List<StepTimer> timers(KernelChoice kernels) {
    int threads = MachineShare.defaultThreads();
    return StepTimer.networks().stream()
        .map(
            model ->
                new StepTimer(
                    model,
                    NODES,
                    model.equals("staeformer") ? ATTENTION_BATCH : StepTimer.defaultBatch(model),
                    STEPS,
                    WARM_UP.toNanos(),
                    false,
                    threads,
                    kernels))
        .toList();
  }

  static Result examine(
      CudaHost host, Function<KernelChoice, List<StepTimer>> timers, Listener listener) {
    listener.note("Checking the CPU.");
    ModelState layers = probe(KernelChoice.FUSED);
    List<StepTimer> onCpu = timers.apply(KernelChoice.FUSED);
    List<Device> devices = new ArrayList<>();
    devices.add(
        examine(
            "CPU",
            checks -> checks.addAll(compare(layers, probe(KernelChoice.PORTABLE))),
            () -> time(onCpu, StepTimer::measure, listener)));
    Placement placement = Placement.choose(new DeviceRequest.Auto(), null, true, () -> host);
    if (placement instanceof Placement.Cuda cuda) {
      Map<StepTimer, ModelState> steps = new HashMap<>();
      List<StepTimer> onCard = timers.apply(cuda.kernels());
      for (Gpu gpu : cuda.gpus()) {
        listener.note("Checking " + gpu.label() + ".");
        try (DeviceProcess process = new DeviceProcess(cuda, gpu)) {
          Consumer<List<Check>> checking =
              checks -> {
                checks.addAll(compare(layers, process.probe(null)));
                for (int network = 0; network < onCard.size(); network++) {
                  ModelState expected = steps.computeIfAbsent(onCpu.get(network), StepTimer::probe);
                  checks.addAll(compare(expected, process.probe(onCard.get(network))));
                }
              };
          devices.add(examine(gpu.label(), checking, () -> time(onCard, process::time, listener)));
        }
      }
    } else {
      host.gpus()
          .forEach(
              gpu ->
                  devices.add(
                      new Device(
                          gpu.label(),
                          List.of(),
                          List.of(),
                          "it cannot be used. " + placement.reason())));
    }
    List<String> machine = new ArrayList<>(HostDescription.describe());
    machine.addAll(host.describe());
    machine.add("--device auto: " + placement.reason());
    return new Result(List.copyOf(machine), List.copyOf(devices));
  }

  /** Collects a device's checks, and times it if they all pass. A failure keeps those so far. */
  static Device examine(
      String name, Consumer<List<Check>> checking, Supplier<List<Speed.Result>> timing) {
    List<Check> checks = new ArrayList<>();
    try {
      checking.accept(checks);
      boolean right = checks.stream().allMatch(Check::passed);
      return new Device(name, checks, right ? timing.get() : List.of(), null);
    } catch (BadInputException | IllegalStateException e) {
      Interruption.check();
      return new Device(name, checks, List.of(), e.getMessage());
    }
  }

  private static List<Speed.Result> time(
      List<StepTimer> timers, Function<StepTimer, StepTimer.Timing> device, Listener listener) {
    listener.note("Timing " + Words.count(timers.size(), "neural model") + " there.");
    return timers.stream()
        .map(timer -> Speed.profile(timer, device.apply(timer)).result())
        .toList();
  }

  private static ModelState probe(KernelChoice kernels) {
    return DeviceProcess.probeLayers(new ComputeSpec(kernels, MachineShare.defaultThreads()));
  }

  static List<Check> compare(ModelState expected, ModelState actual) {
    return expected.floatNames().stream()
        .map(
            name -> {
              double difference =
                  KernelProbe.difference(expected.floats(name), actual.floats(name));
              return new Check(name, difference, difference <= TOLERANCE);
            })
        .toList();
  }
}
