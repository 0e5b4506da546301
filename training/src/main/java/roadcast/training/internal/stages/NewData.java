package roadcast.training.internal.stages;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.ContentHash;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.GraphSettings;
import roadcast.datasets.internal.Require;
import roadcast.datasets.internal.Words;
import roadcast.datasets.internal.read.DatasetLoader;
import roadcast.training.Listener;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;
import roadcast.training.internal.store.Plan;
import roadcast.training.internal.store.StoredRun;

/** Reads data for a stored run, under the run's own {@code data} settings and some overrides. */
public final class NewData {
  private final StoredRun run;
  private final SettingsTree overrides;

  public NewData(StoredRun run, SettingsTree overrides) {
    this.run = run;
    this.overrides = overrides;
    for (String key : overrides.keys()) {
      Require.that(
          (key.equals("data") || key.startsWith("data.")) && !key.equals("data.carry_forward"),
          key,
          "a trained run fixes this setting",
          "Override only how the data is read, as in data.values=FILE; or train a new run");
    }
  }

  /** The readings that the run was trained on, if that is what the settings still lead to. */
  public Optional<Readings> own() {
    Settings settings = Settings.of(run.settings().with(overrides));
    if (Path.of("-").equals(settings.data().values())) {
      return Optional.empty();
    }
    try {
      Readings readings =
          DatasetLoader.load(settings.data(), GraphSettings.DEFAULTS).dataset().readings();
      return Optional.of(readings)
          .filter(read -> ContentHash.of(read).equals(run.plan().readings()));
    } catch (BadInputException e) {
      if (namesValues()) {
        // Another file need not fit the training data's calendar; it is read again without it.
        return Optional.empty();
      }
      throw new BadInputException(
          e.place(),
          e.problem() + " (this is the run's training data)",
          "Say where it is now, with data.values=FILE",
          e);
    }
  }

  public boolean namesValues() {
    return overrides.keys().contains("data.values");
  }

  /** The run's own file, read in another way. */
  public Dataset reread() {
    return DatasetLoader.load(
            Settings.of(run.settings().with(overrides)).data(), GraphSettings.DEFAULTS)
        .dataset();
  }

  /**
   * Other readings. They keep the run's interval, days and mask, but have their own start and end.
   */
  public Dataset other(Listener listener) {
    Plan plan = run.plan();
    SettingsTree inherited =
        run.settings()
            .without("data.start", "data.end", "data.last")
            .with(
                SettingsTree.overrides(
                    List.of(
                        "data.interval=" + plan.interval(), "data.days=" + Words.of(plan.days()))));
    DatasetLoader.Loaded loaded =
        DatasetLoader.load(Settings.of(inherited.with(overrides)).data(), GraphSettings.DEFAULTS);
    loaded.warnings().forEach(listener::warning);
    return loaded.dataset();
  }

  /** The file, as messages name it. */
  public String place() {
    return String.valueOf(Settings.of(run.settings().with(overrides)).data().values());
  }
}
