package roadcast.benchmarks.internal.comparison;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.BreakdownScorer;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.training.FitFailedException;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.devices.CudaHost;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.devices.KernelChoice;
import roadcast.training.internal.jobs.LocalExecutor;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.RunTrainer;
import roadcast.training.internal.pipeline.TrainedRun;
import roadcast.training.internal.process.ChildJvm;
import roadcast.training.internal.process.ChildRequest;
import roadcast.training.internal.process.WorkerFailure;
import roadcast.training.internal.run.Folders;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/**
 * Trains one run and breaks its errors down, in a process of its own. So its memory is its own, its
 * times owe nothing to the models before it, and its crash ends no other.
 */
record IsolatedRun(
    String settings,
    boolean earlierFold,
    String folder,
    boolean overwrite,
    String device,
    @Nullable String executor,
    @Nullable Integer workers,
    @Nullable Integer threads,
    @Nullable KernelChoice kernels,
    @Nullable List<String> holidays)
    implements ChildRequest<Boolean> {
  @Override
  public Boolean answer(Listener listener) {
    Path run = Path.of(folder);
    Settings bound = Settings.of(SettingsTree.parse(settings, run));
    ResourceRequest resources =
        new ResourceRequest(
            DeviceRequest.parse(device),
            executor,
            null,
            workers,
            threads,
            kernels,
            CudaHost::probe);
    boolean fits = overwrite || !StoredRun.isComplete(run);
    TrainedRun trained;
    try (PeakMemory memory = new PeakMemory()) {
      trained = RunTrainer.train(bound, earlierFold, run, resources, overwrite, listener);
      if (fits && memory.megabytes() > 0) {
        CachedResult.PEAK_MEGABYTES.write(run, trained.stored(), memory.megabytes());
      }
    }
    breakdown(run, trained, holidays);
    return true;
  }

  /**
   * Leaves a complete run with its breakdown. No process is started under the local executor, nor
   * for a cluster, where all runs share one application.
   */
  static void complete(
      Settings settings,
      boolean earlierFold,
      Path run,
      ResourceRequest resources,
      boolean overwrite,
      @Nullable List<String> holidays,
      Listener listener) {
    if (LocalExecutor.NAME.equals(resources.executor()) || resources.onCluster()) {
      TrainedRun trained =
          RunTrainer.train(settings, earlierFold, run, resources, overwrite, listener);
      breakdown(run, trained, holidays);
      return;
    }
    IsolatedRun request =
        new IsolatedRun(
            ResolvedSettings.yaml(settings),
            earlierFold,
            run.toString(),
            overwrite,
            resources.device().toString(),
            resources.executor(),
            resources.workers(),
            resources.threads(),
            resources.kernels(),
            holidays);
    List<String> output = new ArrayList<>();
    Path log = run.resolveSibling(run.getFileName() + ".log");
    Folders.delete(log);
    try (ChildJvm child = ChildJvm.onCpu(1)) {
      child.call(request, Boolean.class, listener, output::add);
    } catch (WorkerFailure.CrashException e) {
      Interruption.check();
      AtomicFiles.writeText(log, out -> out.write(String.join("\n", output) + "\n"));
      throw new FitFailedException(e.getMessage() + " (see " + log + ")", e);
    }
  }

  private static void breakdown(Path run, TrainedRun trained, @Nullable List<String> holidays) {
    CachedResult.BREAKDOWN.write(run, trained.stored(), BreakdownScorer.full(trained, holidays));
  }
}
