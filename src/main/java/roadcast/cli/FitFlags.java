package roadcast.cli;

import com.beust.jcommander.Parameter;
import org.jspecify.annotations.Nullable;
import roadcast.training.Experiment;

/** The flags of a command that fits. */
final class FitFlags extends DeviceFlags {
  @Parameter(names = "--workers", description = "Jobs at once (default: one per GPU, or per core)")
  @Nullable Integer workers;

  @Parameter(
      names = "--executor",
      description = "local (the default on a CPU) or processes (the default on GPUs)")
  @Nullable String executor;

  Experiment apply(Experiment experiment) {
    Experiment set = experiment.device(device);
    set = threads == null ? set : set.threads(threads);
    set = workers == null ? set : set.workers(workers);
    set = executor == null ? set : set.executor(executor);
    return kernelKind().map(set::kernels).orElse(set);
  }
}
