package roadcast.training.internal.stages;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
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
  private static final AtomicReference<Function<Experiment, Order>> OPENER =
      new AtomicReference<>();

  /** Called by {@link Experiment} as it loads, so that its public methods show no internal type. */
  public static void openWith(Function<Experiment, Order> opener) {
    OPENER.set(opener);
  }

  public static Order of(Experiment experiment) {
    return requireNonNull(OPENER.get()).apply(experiment);
  }

  /** The settings of a command that writes one file, which must be none of its inputs. */
  public Settings settingsApartFrom(Path output) {
    Settings settings = Settings.of(BenchmarkSettings.base(written));
    Outputs.requireApart(output, written.files());
    Outputs.requireApart(output, ResolvedSettings.files(settings));
    return settings;
  }

  /** Trains one run, and returns the data that it read. */
  public Prepared train(Path run) {
    return Training.run(Settings.of(written), run, request, overwrite, listener);
  }
}
