package roadcast.training.internal.jobs;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.Require;
import roadcast.models.Compute;
import roadcast.training.Listener;
import roadcast.training.internal.Registry;
import roadcast.training.internal.devices.Allocation;
import roadcast.training.internal.devices.CudaHost;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.devices.Placement;
import roadcast.training.internal.settings.Settings;

/**
 * The flags of a command that fits. A null leaves the choice to Roadcast.
 *
 * @param master the URL of a Spark cluster
 * @param host looks at the machine's GPUs
 */
public record ResourceRequest(
    DeviceRequest device,
    @Nullable String executor,
    @Nullable String master,
    @Nullable Integer workers,
    @Nullable Integer threads,
    Compute.@Nullable KernelKind kernels,
    Supplier<CudaHost> host) {

  public static final ResourceRequest DEFAULTS =
      new ResourceRequest(new DeviceRequest.Auto(), null, null, null, null, null, CudaHost::probe);

  public ResourceRequest {
    if (workers != null) {
      Require.between("--workers", workers, 1, 1024);
    }
    if (threads != null) {
      Require.between("--threads", threads, 1, 1024);
    }
    if (executor != null) {
      Require.that(
          !executor.equals(Clusters.SPARK) || Registry.executors().names().contains(executor),
          "--executor " + executor,
          "the Spark executor is not built",
          "It needs a checkout, not an archive: run ./roadcast build --spark there");
      Registry.executors().find(executor, "--executor");
    }
    Require.that(
        master == null || Clusters.SPARK.equals(executor),
        "--master",
        "it names a Spark cluster, which --executor " + executor + " does not use",
        "Give --executor spark, or leave out --master");
  }

  public ResourceRequest withDevice(DeviceRequest other) {
    return new ResourceRequest(other, executor, master, workers, threads, kernels, host);
  }

  public ResourceRequest withExecutor(String other) {
    return new ResourceRequest(device, other, master, workers, threads, kernels, host);
  }

  /** It implies the Spark executor. */
  public ResourceRequest withMaster(String other) {
    String implied = Objects.requireNonNullElse(executor, Clusters.SPARK);
    return new ResourceRequest(device, implied, other, workers, threads, kernels, host);
  }

  public ResourceRequest withWorkers(int other) {
    return new ResourceRequest(device, executor, master, other, threads, kernels, host);
  }

  public ResourceRequest withThreads(int other) {
    return new ResourceRequest(device, executor, master, workers, other, kernels, host);
  }

  public ResourceRequest withKernels(Compute.KernelKind other) {
    return new ResourceRequest(device, executor, master, workers, threads, other, host);
  }

  /** Whether jobs run on other machines. */
  public boolean onCluster() {
    return Clusters.SPARK.equals(executor);
  }

  /** Chooses the device. Only networks can use a GPU, but one that is asked for must still work. */
  public Placement place(Settings settings) {
    boolean local = LocalExecutor.NAME.equals(executor);
    boolean fused = kernels == Compute.KernelKind.FUSED;
    String cpuOnly = local ? "--executor local" : fused ? "--kernels fused" : null;
    if (device instanceof DeviceRequest.Cuda) {
      Placement gpus =
          onCluster() ? Clusters.place(device, master) : Placement.choose(device, host);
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
    if (onCluster()) {
      return Clusters.place(device, master);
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
    if (placement instanceof Placement.Cluster cluster) {
      // Its scheduler is offered every job, and starts as many as it has room for.
      return new Resources(
          placement,
          Math.min(parts, Objects.requireNonNullElse(workers, parts)),
          Objects.requireNonNullElse(threads, 1),
          kernelsFor(cluster.gpus()));
    }
    int cores = Allocation.defaultThreads();
    int room =
        placement instanceof Placement.Cuda cuda
            ? cuda.gpus().size()
            : Math.max(1, cores / Objects.requireNonNullElse(threads, 1));
    int jobs = Math.min(parts, Objects.requireNonNullElse(workers, room));
    return new Resources(
        placement,
        jobs,
        Objects.requireNonNullElse(threads, Math.max(1, cores / jobs)),
        kernelsFor(placement instanceof Placement.Cuda));
  }

  private Compute.KernelKind kernelsFor(boolean gpus) {
    return Objects.requireNonNullElse(
        kernels, gpus ? Compute.KernelKind.PORTABLE : Compute.KernelKind.FUSED);
  }

  /** Refuses an executor that could not run jobs in this folder, such as a cluster that is down. */
  public void check(Placement placement, Path folder, Listener listener) {
    executorFor(placement).check(folder, allot(placement, 1), listener);
  }

  public ExecutorType executorFor(Placement placement) {
    String usual = placement instanceof Placement.Cuda ? ProcessExecutor.NAME : LocalExecutor.NAME;
    return Registry.executors().find(Objects.requireNonNullElse(executor, usual), "--executor");
  }
}
