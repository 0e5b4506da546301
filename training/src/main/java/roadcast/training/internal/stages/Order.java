package roadcast.training.internal.stages;

import java.nio.file.Path;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.settings.BenchmarkSettings;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/** What an {@link Experiment} holds, for the modules that expand one into many runs. */
public record Order(
    SettingsTree written, ResourceRequest request, boolean overwrite, Listener listener) {

  public static Order of(Experiment experiment) {
    return Bridge.get().order().apply(experiment);
  }

  /** The settings of a command that writes one file, which must be none of its inputs. */
  public Settings settingsApartFrom(Path output) {
    Settings settings = Settings.of(BenchmarkSettings.base(written));
    Outputs.requireApart(output, written.files());
    Outputs.requireApart(output, ResolvedSettings.files(settings));
    return settings;
  }

  public Trained train(Path run) {
    return Training.train(Settings.of(written), run, request, overwrite, listener);
  }
}
