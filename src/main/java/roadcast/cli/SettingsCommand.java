package roadcast.cli;

import com.beust.jcommander.Parameter;
import java.io.File;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.DeviceFlags;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.internal.jobs.SparkFlags;

/** A command that takes SETTINGS. */
abstract class SettingsCommand extends Command {
  /** The arguments as SETTINGS: an optional YAML file, and then overrides. */
  Experiment settings(Listener listener) {
    boolean hasFile =
        !arguments.isEmpty()
            && (!arguments.get(0).contains("=") || new File(arguments.get(0)).isFile());
    Experiment experiment =
        hasFile
            ? Experiment.from(Path.of(arguments.get(0))).with(laterArguments())
            : Experiment.of(arguments.toArray(String[]::new));
    return experiment.listener(listener);
  }

  /** The flags of a command that fits. */
  static final class FitFlags extends DeviceFlags {
    @Parameter(
        names = "--workers",
        description = "Jobs at once (default: one per GPU, or per core); more may share the GPUs")
    @Nullable Integer workers;

    @Parameter(
        names = "--executor",
        description = "local (the default on a CPU), processes (the default on GPUs) or spark")
    @Nullable String executor;

    @Parameter(names = "--master", description = "The Spark cluster, such as spark://host:7077")
    @Nullable String master;

    Experiment apply(Experiment experiment) {
      Experiment set = experiment.device(device);
      set = threads == null ? set : set.threads(threads);
      set = workers == null ? set : set.workers(workers);
      set = SparkFlags.submitted() ? set.executor(SparkFlags.SPARK) : set;
      set = executor == null ? set : set.executor(executor);
      set = master == null ? set : set.master(master);
      return kernels == null ? set : set.kernels(kernels);
    }
  }
}
