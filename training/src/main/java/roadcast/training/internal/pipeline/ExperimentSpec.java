package roadcast.training.internal.pipeline;

import java.nio.file.Path;
import java.util.function.Consumer;
import roadcast.training.Listener;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.settings.BenchmarkSettings;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;
import roadcast.training.internal.settings.TrackingSettings;
import roadcast.training.internal.settings.UnusedSettings;
import roadcast.training.internal.tracking.FitTracker;
import roadcast.training.internal.tracking.Tracker;

/** The settings and flags of a command, of which {@code Experiment} is the public front. */
public record ExperimentSpec(
    SettingsTree written, ResourceRequest request, boolean overwrite, Listener listener) {

  /** The settings of a command that writes one file, which must be none of its inputs. */
  public Settings settingsApartFrom(Path output) {
    Settings settings = Settings.of(BenchmarkSettings.base(written));
    TrackingSettings.unusedIn(written).ifPresent(listener::warning);
    OutputGuard.requireApart(output, written.files());
    OutputGuard.requireApart(output, ResolvedSettings.files(settings));
    return settings;
  }

  /** This command, for one that tracks nothing. It warns if it was asked to. */
  public ExperimentSpec untracked() {
    TrackingSettings.unusedIn(written)
        .or(() -> TrackingSettings.withoutServer(written))
        .ifPresent(listener::warning);
    return new ExperimentSpec(
        written.without(TrackingSettings.SECTION), request, overwrite, listener);
  }

  public TrainedRun train(Path run) {
    return train(run, trained -> {});
  }

  /** Trains, and lets {@code finish} add a report before the run's files are tracked. */
  public TrainedRun train(Path run, Consumer<TrainedRun> finish) {
    Settings settings = Settings.of(written);
    UnusedSettings.of(written, settings).forEach(listener::warning);
    try (Tracker tracker = Tracker.of(written, "train", listener);
        FitTracker fit = FitTracker.of(tracker, run)) {
      TrainedRun trained =
          RunTrainer.train(settings, run, request, overwrite, fit.hearing(listener));
      finish.accept(trained);
      fit.complete(trained.stored());
      return trained;
    }
  }
}
