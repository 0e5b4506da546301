package roadcast.training.internal.pipeline;

import roadcast.training.internal.Mappers;
import java.util.ArrayList;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.read.DatasetLoader;
import roadcast.datasets.internal.read.source.InputPaths;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Listener;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/** Reads data for a stored run, under the run's own {@code data} settings and some overrides. */
public final class NewData {
  private static final Path STANDARD_INPUT = Path.of("-");

  /** Settings that a file can contradict. */
  private static final List<String> STATED = List.of("data.interval", "data.days", "data.target");

  /** A dataset, and whether its readings are exactly those that the run was trained on. */
  public record Found(Dataset dataset, boolean own) {}

  private final String owner;
  private final FitPlan plan;
  private final List<String> overridden;
  private final List<Path> settingsFiles;

  /** Reads a file as the training data was read. */
  private final DataSettings asTrained;

  /** Keeps the run's interval, days and mask, but leaves a file its own start and end. */
  private final DataSettings asOther;

  /** For a run with this plan, which was trained under these settings. */
  public NewData(FitPlan plan, SettingsTree trained, SettingsTree overrides) {
    this("run", plan, trained, overrides);
  }

  /**
   * For whatever was fitted to this plan, under these settings; messages call it the {@code owner}.
   */
  public NewData(String owner, FitPlan plan, SettingsTree trained, SettingsTree overrides) {
    this.owner = owner;
    this.plan = plan;
    overridden = overrides.keys();
    settingsFiles = overrides.files();
    for (String key : overridden) {
      Require.that(
          (key.equals("data") || key.startsWith("data.")) && !key.equals("data.carry_forward"),
          key,
          "a trained " + owner + " fixes this setting",
          "Override only how the data is read, as in data.values=FILE; or train a new " + owner);
    }
    // The plan also knows the numbers that a store hid, but no words.
    List<Object> missing = new ArrayList<>(plan.missing());
    missing.addAll(Settings.data(trained).missingWords());
    SettingsTree stated =
        SettingsTree.overrides(
            List.of(
                "data.interval=" + plan.interval(),
                "data.days=" + Words.of(plan.days()),
                "data.missing=" + Mappers.line(missing)));
    asTrained = Settings.data(trained.with(overrides));
    asOther =
        Settings.data(
            trained.without("data.start", "data.end", "data.last").with(stated).with(overrides));
  }

  /** The run's own data, wherever it is now, or else the other data that the overrides lead to. */
  public Found ownOrOther(Listener listener) {
    if (Stream.of("data.values", "data.url", "data.query").anyMatch(overridden::contains)) {
      return moved().orElseGet(() -> recognise(other(listener)));
    }
    DatasetLoader.Loaded loaded = ownFile();
    Found found = recognise(loaded.dataset());
    if (!found.own()) {
      Require.that(
          !overridden.isEmpty(),
          place(),
          "its content has changed since the run was trained on it",
          "Restore it, or name it with data.values=FILE to score all of it as other data");
      loaded.warnings().forEach(listener::warning);
    }
    return found;
  }

  private DatasetLoader.Loaded ownFile() {
    String remedy = "Say where it is now, with data.values=FILE";
    Require.that(
        !STANDARD_INPUT.equals(asTrained.values()),
        "data.values",
        "the run's training data came from standard input",
        remedy);
    Require.that(
        asTrained.name() != null
            || asTrained.url() != null
            || (asTrained.values() != null && InputPaths.exist(asTrained.values())),
        place(),
        "the run's training data is no longer there",
        remedy);
    return loadAsTrained();
  }

  /**
   * A run with its own start or end knows its data only under them. A pipe cannot be read twice.
   */
  private Optional<Found> moved() {
    Path file = asTrained.values();
    boolean samePeriod =
        Objects.equals(asTrained.start(), asOther.start())
            && Objects.equals(asTrained.end(), asOther.end())
            && Objects.equals(asTrained.last(), asOther.last());
    if (samePeriod || file == null || file.equals(STANDARD_INPUT) || isPipe(file)) {
      return Optional.empty();
    }
    try {
      return Optional.of(recognise(loadAsTrained().dataset()))
          .filter(Found::own);
    } catch (BadInputException e) {
      // It does not fit that calendar, so it is other data; reading it as such names any fault.
      return Optional.empty();
    }
  }

  /** The run knows its nodes, so their list may have gone. */
  private DatasetLoader.Loaded loadAsTrained() {
    return DatasetLoader.loadLike(
        asTrained, key -> key.equals("data.names") && !overridden.contains(key), plan.nodes());
  }

  private static boolean isPipe(Path file) {
    return Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
  }

  private Found recognise(Dataset dataset) {
    return new Found(dataset, ContentHash.of(dataset.readings()).equals(plan.readings()));
  }

  /** Other readings than the run's own. */
  public Dataset other(Listener listener) {
    DatasetLoader.Loaded loaded = loadOther();
    List<String> nodes = loaded.dataset().readings().nodes();
    // One column more or less would shift all the rest.
    Require.that(
        loaded.named() || nodes.equals(plan.nodes()),
        place(),
        "it has "
            + Words.count(nodes.size(), "column")
            + " without a header, and the "
            + owner
            + " has "
            + Words.count(plan.nodes().size(), "node")
            + " ("
            + Words.some(plan.nodes())
            + ")",
        "Name the columns in a first row; if it does name them, set data.header=true");
    loaded.warnings().forEach(listener::warning);
    List<String> features = loaded.dataset().readings().features();
    if (plan.features().equals(FitPlan.UNNAMED)
        && features.size() == 1
        && !features.equals(FitPlan.UNNAMED)) {
      listener.note("The " + owner + "'s readings are taken from " + Words.some(features) + ".");
    }
    if (loaded.dataset().synthetic() && !plan.synthetic()) {
      listener.note("The readings are synthetic.");
    }
    return loaded.dataset();
  }

  private DatasetLoader.Loaded loadOther() {
    try {
      return DatasetLoader.loadLike(asOther, key -> !overridden.contains(key), plan.nodes());
    } catch (BadInputException e) {
      String key = e.place();
      if (!STATED.contains(key) || overridden.contains(key)) {
        throw e;
      }
      // The usual remedy is to leave the key out, which here nobody gave.
      String otherwise =
          key.equals("data.interval") ? "" : ", or add " + key + "=null to take the file's own";
      throw new BadInputException(
          key,
          "in the " + owner + " " + e.problem(),
          "Give readings like the " + owner + "'s" + otherwise,
          e);
    }
  }

  /** The files that are read. */
  public List<Path> files() {
    return Stream.concat(Stream.ofNullable(asTrained.values()), settingsFiles.stream()).toList();
  }

  /** The readings' file, as messages name it. */
  public String place() {
    return STANDARD_INPUT.equals(asTrained.values()) ? "standard input" : asTrained.place();
  }
}
