package roadcast.training.internal.jobs;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Require;
import roadcast.models.internal.ensemble.Ensemble;
import roadcast.training.Listener;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.devices.CudaHost;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.devices.Gpu;
import roadcast.training.internal.devices.KernelChoice;
import roadcast.training.internal.devices.MachineShare;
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
    @Nullable KernelChoice kernels,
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
          !executor.equals(SparkFlags.SPARK) || ExecutorType.registry().names().contains(executor),
          "--executor " + executor,
          "the Spark executor is not built",
          "It needs a checkout, not an archive: run ./roadcast build --spark there");
      ExecutorType.registry().find(executor, "--executor");
    }
    Require.that(
        master == null || SparkFlags.SPARK.equals(executor),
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
    String implied = Objects.requireNonNullElse(executor, SparkFlags.SPARK);
    return new ResourceRequest(device, implied, other, workers, threads, kernels, host);
  }

  public ResourceRequest withWorkers(int other) {
    return new ResourceRequest(device, executor, master, other, threads, kernels, host);
  }

  public ResourceRequest withThreads(int other) {
    return new ResourceRequest(device, executor, master, workers, other, kernels, host);
  }

  public ResourceRequest withKernels(KernelChoice other) {
    return new ResourceRequest(device, executor, master, workers, threads, other, host);
  }

  /** Whether jobs run on other machines. */
  public boolean onCluster() {
    return SparkFlags.SPARK.equals(executor);
  }

  /** Chooses the device. Only networks can use a GPU, but one that is asked for must still work. */
  public Placement place(Settings settings) {
    boolean local = LocalExecutor.NAME.equals(executor);
    String cpuOnly =
        local ? "--executor local" : kernels == KernelChoice.FUSED ? "--kernels fused" : null;
    String type = settings.model().type();
    boolean builtIn = Ensemble.hasOwnLayers(settings.model().spec());
    if (kernels == KernelChoice.CUDA && settings.training() != null) {
      requireCudaKernelsCanServe(type, builtIn, local);
    }
    if (device instanceof DeviceRequest.Cuda) {
      Require.that(
          cpuOnly == null,
          "--device " + device,
          cpuOnly + " works on the CPU only",
          "Leave out one of the two");
      Require.that(
          settings.training() != null,
          "--device " + device,
          type + " is fitted on the CPU only",
          "Leave out --device");
    }
    if (onCluster()) {
      return SparkFlags.place(device, master, kernels, builtIn);
    }
    if (settings.training() == null) {
      return new Placement.Cpu("Using the CPU: " + type + " has no use for a GPU.");
    }
    return cpuOnly == null
        ? Placement.choose(device, kernels, builtIn, host)
        : new Placement.Cpu("Using the CPU, for " + cpuOnly + ".");
  }

  private void requireCudaKernelsCanServe(String type, boolean builtIn, boolean local) {
    String flag = "--kernels cuda";
    Require.that(builtIn, flag, Placement.PLUGIN + ", and not " + type, "Leave out --kernels");
    Require.that(
        !local && !(device instanceof DeviceRequest.Cpu),
        flag,
        (local ? "--executor local" : "--device cpu") + " rules out a GPU",
        "Leave out one of the two");
    Require.that(
        !onCluster() || device instanceof DeviceRequest.Cuda,
        flag,
        "on a cluster, GPUs are used only when they are asked for",
        "Add --device cuda");
  }

  /**
   * Where a stored model forecasts in this process, which only our own kernels can take to a card.
   *
   * @param parts the model's
   */
  public List<ComputeSpec> forecasting(Settings settings, int parts, Listener listener) {
    List<ComputeSpec> onCpu = ComputeSpec.onCpu(1, MachineShare.defaultThreads());
    if (device instanceof DeviceRequest.Cpu) {
      return onCpu;
    }
    if (!Ensemble.hasOwnLayers(settings.model().spec())) {
      String problem = settings.model().type() + " forecasts on the CPU only";
      Require.that(
          device instanceof DeviceRequest.Auto,
          "--device " + device,
          problem,
          "Leave out --device");
      listener.note("Using the CPU: " + problem + ".");
      return onCpu;
    }
    Placement placement = Placement.choose(device, null, true, () -> host.get().withoutBackend());
    listener.note(placement.reason());
    return placement instanceof Placement.Cuda cuda
        ? ComputeSpec.onCards(Math.min(parts, cuda.gpus().size()), cuda.gpus())
        : onCpu;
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
          Objects.requireNonNullElse(cluster.onCards(), cpuKernels()));
    }
    int cores = MachineShare.defaultThreads();
    int room =
        placement instanceof Placement.Cuda cuda
            ? cuda.gpus().size()
            : Math.max(1, cores / Objects.requireNonNullElse(threads, 1));
    int jobs = Math.min(parts, Objects.requireNonNullElse(workers, room));
    if (placement instanceof Placement.Cuda cuda && jobs > room) {
      requireShareable(cuda.gpus());
    }
    return new Resources(
        placement,
        jobs,
        Objects.requireNonNullElse(threads, Math.max(1, cores / jobs)),
        placement instanceof Placement.Cuda cuda ? cuda.kernels() : cpuKernels());
  }

  private static void requireShareable(List<Gpu> gpus) {
    for (Gpu gpu : gpus) {
      Require.that(
          !gpu.exclusive(),
          "--workers",
          gpu.label() + " is in the compute mode for one process, so workers cannot share it",
          "Give at most " + gpus.size());
    }
  }

  /** Only a model that is no network gets this far with {@code --kernels cuda}. */
  private KernelChoice cpuKernels() {
    return kernels == KernelChoice.PORTABLE ? kernels : KernelChoice.FUSED;
  }

  /** Refuses an executor that could not run jobs in this folder, such as a cluster that is down. */
  public void check(Placement placement, Path folder, Listener listener) {
    executorFor(placement).check(folder, allot(placement, 1), listener);
  }

  public ExecutorType executorFor(Placement placement) {
    String usual = placement instanceof Placement.Cuda ? ProcessExecutor.NAME : LocalExecutor.NAME;
    return ExecutorType.registry().find(Objects.requireNonNullElse(executor, usual), "--executor");
  }
}
