package roadcast.training.internal.pipeline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.read.DatasetLoader;
import roadcast.datasets.internal.read.source.InputPaths;
import roadcast.datasets.internal.read.table.InheritedSettings;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.settings.SourceSettings;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.Mappers;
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

  /** Keeps the run's interval, days, masks and zones, but leaves a file its own period. */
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
          (key.equals("data") || key.startsWith("data."))
              && !key.equals("data.carry_forward")
              && !key.equals("data.outages")
              && !key.equals("data.targets"),
          key,
          "a trained " + owner + " fixes this setting",
          "Override only how the data is read, as in data.values=FILE; or train a new " + owner);
    }
    // New readings replace all of the run's, where a map would be merged with the run's map.
    SettingsTree base =
        overridden.contains("data.values") ? trained.without("data.values") : trained;
    asTrained = Settings.data(base.with(overrides));
    // The plan knows which nodes were kept, so their lists need not be read again.
    SettingsTree general =
        base.without(
            "data.start", "data.from", "data.end", "data.last", "data.nodes", "data.exclude");
    asOther = Settings.data(general.with(stated(plan, trained)).with(overrides));
  }

  /** What the plan knows beyond the settings: the steps, and how a store was imported. */
  private static SettingsTree stated(FitPlan plan, SettingsTree trained) {
    SourceSettings source = plan.source().settings();
    ObjectNode keys = Mappers.JSON.valueToTree(source);
    List<Object> missing = new ArrayList<>(plan.missing());
    missing.addAll(
        Objects.requireNonNullElseGet(
            source.missingWords(), () -> Settings.data(trained).missingWords()));
    keys.remove("missing_words");
    keys.set("missing", Mappers.JSON.valueToTree(missing));
    // A store of the first release does not record which columns its features came from.
    if (plan.features().size() > 1 && source.features() == null && source.targets() == null) {
      DataSettings data = Settings.data(trained);
      if (data.features() == null && data.targets() == null && data.featureFiles() == null) {
        keys.set("features", Mappers.JSON.valueToTree(plan.features()));
      }
    }
    keys.put("interval", plan.interval().toString()).put("days", Words.of(plan.days()));
    return SettingsTree.overrides(List.of("data=" + keys));
  }

  /** The run's own data, wherever it is now, or else the other data that the overrides lead to. */
  public Found ownOrOther(Listener listener) {
    if (Stream.of("data.values", "data.url", "data.query").anyMatch(overridden::contains)) {
      return moved()
          .orElseGet(
              () -> recognise(checked(loadOther(GraphSettings.DEFAULTS), any -> true, listener)));
    }
    DatasetLoader.Loaded loaded = ownFile();
    Found found = recognise(loaded.dataset());
    if (!found.own()) {
      Require.that(
          !overridden.isEmpty(),
          place(),
          "its content has changed since the run was trained on it, or an earlier release read it otherwise",
          "Restore it, train again, or name it with data.values=FILE to score all of it as other data");
      loaded.warnings().forEach(listener::warning);
    }
    return found;
  }

  /** The run's own data, if it is still there. Its source may have gained steps and nodes since. */
  public Optional<Dataset> own() {
    if (asTrained.readingsPaths().stream().anyMatch(NewData::isPipe)) {
      return Optional.empty();
    }
    Dataset found;
    try {
      found = ownFile().dataset();
    } catch (BadInputException e) {
      Interruption.check();
      return Optional.empty();
    }
    Set<String> gained = new HashSet<>(found.readings().nodes());
    plan.nodes().forEach(gained::remove);
    Dataset kept = gained.size() < found.readings().nodes().size() ? found.without(gained) : found;
    int steps = kept.readings().steps();
    return IntStream.of(steps, Math.min(steps, plan.split().testEnd()))
        .distinct()
        .mapToObj(end -> recognise(kept.withReadings(kept.readings().slice(0, end))))
        .filter(Found::own)
        .map(Found::dataset)
        .findFirst();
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
            || (!asTrained.readingsPaths().isEmpty()
                && asTrained.readingsPaths().stream().allMatch(InputPaths::exist)),
        place(),
        "the run's training data is no longer there",
        remedy);
    return loadAsTrained();
  }

  /**
   * A run with its own start or end knows its data only under them. A pipe cannot be read twice.
   */
  private Optional<Found> moved() {
    List<Path> files = asTrained.readingsPaths();
    boolean samePeriod =
        Objects.equals(asTrained.start(), asOther.start())
            && Objects.equals(asTrained.from(), asOther.from())
            && Objects.equals(asTrained.end(), asOther.end())
            && Objects.equals(asTrained.last(), asOther.last());
    if (samePeriod
        || files.isEmpty()
        || files.contains(STANDARD_INPUT)
        || files.stream().anyMatch(NewData::isPipe)) {
      return Optional.empty();
    }
    try {
      return Optional.of(recognise(loadAsTrained().dataset())).filter(Found::own);
    } catch (BadInputException e) {
      // It does not fit that calendar, so it is other data; reading it as such names any fault.
      return Optional.empty();
    }
  }

  /** The run knows its nodes, so their list may have gone. */
  private DatasetLoader.Loaded loadAsTrained() {
    return DatasetLoader.loadLike(
        asTrained,
        GraphSettings.DEFAULTS,
        key -> key.equals("data.names") && !overridden.contains(key),
        plan.allNodes(),
        List.of());
  }

  private static boolean isPipe(Path file) {
    return Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
  }

  private Found recognise(Dataset dataset) {
    return new Found(dataset, ContentHash.of(dataset.readings()).equals(plan.readings()));
  }

  /**
   * Readings to go on from. The listener hears only what is new: none of the faults that training
   * found at the same nodes, and none of the warnings that it gave of its own file.
   */
  public Dataset latest(List<String> warnedInTraining, Listener listener) {
    return latest(GraphSettings.DEFAULTS, warnedInTraining, listener).dataset();
  }

  /** The same with a graph among their nodes, and with all that their check-up found. */
  public DatasetLoader.Loaded latest(
      GraphSettings graph, List<String> warnedInTraining, Listener listener) {
    DatasetLoader.Loaded loaded = loadOther(graph);
    Set<String> old = new HashSet<>();
    warnedInTraining.forEach(warning -> old.add(withoutPlace(warning)));
    loaded.findings().stream()
        .filter(plan.source()::had)
        .forEach(finding -> old.add(withoutPlace(finding.sentence())));
    checked(loaded, warning -> !old.contains(withoutPlace(warning)), listener);
    return loaded;
  }

  private static String withoutPlace(String warning) {
    return warning.substring(warning.indexOf(": ") + 1);
  }

  /** Other readings than the run's own, once they are known to suit it. */
  private Dataset checked(DatasetLoader.Loaded loaded, Predicate<String> news, Listener listener) {
    if (!loaded.named()) {
      requireAllColumns(loaded.dataset().allNodes(), place());
    }
    loaded.warnings().stream().filter(news).forEach(listener::warning);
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

  /**
   * Refuses other nodes from a table without a header, as one more or less would shift the rest.
   */
  public void requireAllColumns(List<String> nodes, String place) {
    Require.that(
        nodes.equals(plan.allNodes()),
        place,
        "it has "
            + Words.count(nodes.size(), "column")
            + " without a header, and the "
            + owner
            + (plan.source().nodes().isEmpty() ? " has " : "'s nodes were chosen from ")
            + Words.listed(plan.allNodes(), "node"),
        "Name the columns in a first row; if it does name them, set data.header=true");
  }

  private DatasetLoader.Loaded loadOther(GraphSettings graph) {
    Set<String> kept = new HashSet<>(plan.nodes());
    List<String> dropped = plan.allNodes().stream().filter(node -> !kept.contains(node)).toList();
    try {
      return DatasetLoader.loadLike(
          asOther, graph, key -> !overridden.contains(key), plan.allNodes(), dropped);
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

  /** The settings for other readings than the run's own. */
  public DataSettings settings() {
    return asOther;
  }

  /** Which of those give way where a table has no such column. */
  public InheritedSettings inherited() {
    return new InheritedSettings(key -> !overridden.contains(key));
  }

  /** The files that are read. */
  public List<Path> files() {
    return Stream.of(asTrained.readingsPaths(), asTrained.listsOfNodes(), settingsFiles)
        .flatMap(List::stream)
        .toList();
  }

  /** The readings' file, as messages name it. */
  public String place() {
    return STANDARD_INPUT.equals(asTrained.values()) ? "standard input" : asTrained.place();
  }
}
