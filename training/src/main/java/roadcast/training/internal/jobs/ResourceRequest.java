package roadcast.training.internal.jobs;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.Require;
import roadcast.models.Compute;
import roadcast.training.internal.Registry;
import roadcast.training.internal.devices.Allocation;
import roadcast.training.internal.devices.CudaHost;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.devices.Placement;
import roadcast.training.internal.settings.Settings;

/**
 * The flags of a command that fits. A null leaves the choice to Roadcast.
 *
 * @param host looks at the machine's GPUs
 */
public record ResourceRequest(
    DeviceRequest device,
    @Nullable String executor,
    @Nullable Integer workers,
    @Nullable Integer threads,
    Compute.@Nullable KernelKind kernels,
    Supplier<CudaHost> host) {

  public static final ResourceRequest DEFAULTS =
      new ResourceRequest(new DeviceRequest.Auto(), null, null, null, null, CudaHost::probe);

  public ResourceRequest {
    if (workers != null) {
      Require.between("--workers", workers, 1, 1024);
    }
    if (threads != null) {
      Require.between("--threads", threads, 1, 1024);
    }
    if (executor != null) {
      Registry.executors().find(executor, "--executor");
    }
  }

  public ResourceRequest withDevice(DeviceRequest other) {
    return new ResourceRequest(other, executor, workers, threads, kernels, host);
  }

  public ResourceRequest withExecutor(String other) {
    return new ResourceRequest(device, other, workers, threads, kernels, host);
  }

  public ResourceRequest withWorkers(int other) {
    return new ResourceRequest(device, executor, other, threads, kernels, host);
  }

  public ResourceRequest withThreads(int other) {
    return new ResourceRequest(device, executor, workers, other, kernels, host);
  }

  public ResourceRequest withKernels(Compute.KernelKind other) {
    return new ResourceRequest(device, executor, workers, threads, other, host);
  }

  /** Chooses the device. Only networks can use a GPU, but one that is asked for must still work. */
  public Placement place(Settings settings) {
    boolean local = LocalExecutor.NAME.equals(executor);
    boolean fused = kernels == Compute.KernelKind.FUSED;
    String cpuOnly = local ? "--executor local" : fused ? "--kernels fused" : null;
    if (device instanceof DeviceRequest.Cuda) {
      Placement gpus = Placement.choose(device, host);
      Require.that(
          cpuOnly == null,
          "--device " + device,
          cpuOnly + " works on the CPU only",
          "Leave out one of the two");
      Require.that(
          settings.training() != null,
          "--device " + device,
          settings.model().type() + " is fitted on the CPU only",
          "Leave out --device");
      return gpus;
    }
    if (settings.training() == null) {
      return new Placement.Cpu(
          "Using the CPU: " + settings.model().type() + " has no use for a GPU.");
    }
    return cpuOnly == null
        ? Placement.choose(device, host)
        : new Placement.Cpu("Using the CPU, for " + cpuOnly + ".");
  }

  /**
   * Shares out the machine. It goes by all of a run's parts, not those that remain, so that a
   * resumed run has the same threads, and so the same result.
   */
  public Resources allot(Placement placement, int parts) {
    int cores = Allocation.defaultThreads();
    boolean onGpus = placement instanceof Placement.Cuda;
    int room =
        placement instanceof Placement.Cuda cuda
            ? cuda.gpus().size()
            : Math.max(1, cores / Objects.requireNonNullElse(threads, 1));
    int jobs = Math.min(parts, Objects.requireNonNullElse(workers, room));
    return new Resources(
        placement,
        jobs,
        Objects.requireNonNullElse(threads, Math.max(1, cores / jobs)),
        Objects.requireNonNullElse(
            kernels, onGpus ? Compute.KernelKind.PORTABLE : Compute.KernelKind.FUSED));
  }

  public ExecutorType executorFor(Placement placement) {
    String usual = placement instanceof Placement.Cuda ? ProcessExecutor.NAME : LocalExecutor.NAME;
    return Registry.executors().find(Objects.requireNonNullElse(executor, usual), "--executor");
  }
}
