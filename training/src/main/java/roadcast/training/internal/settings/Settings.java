package roadcast.training.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.fetch.Catalogue;
import roadcast.datasets.internal.fetch.PublicDataset;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.settings.Peak;
import roadcast.datasets.internal.settings.SplitSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.models.ModelSpec;
import roadcast.models.PartitionerSpec;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.ensemble.Ensemble;
import roadcast.models.internal.lookback.CovariateSpec;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.Registry;

/**
 * An experiment's settings, typed and checked, with every default filled in.
 *
 * @param training null for a model that uses no trainer
 */
public record Settings(
    DataSettings data,
    GraphSettings graph,
    CovariateSettings covariates,
    StepCount windowLength,
    StepCount horizonLength,
    SplitSettings split,
    Peak peak,
    long seed,
    Partitioning partition,
    Model model,
    @Nullable TrainingSettings training) {

  private static final String DEFAULT_MODEL = "stid";
  private static final String VALUES = "data.values";
  private static final List<String> SECTIONS =
      List.of(
          "data",
          "graph",
          CovariateSettings.SECTION,
          "split",
          "peak",
          "partition",
          "model",
          "training",
          CommunitySettings.SECTION,
          BenchmarkSettings.MODELS,
          BenchmarkSettings.SEEDS,
          BenchmarkSettings.FOLDS,
          BenchmarkSettings.REFERENCE,
          BenchmarkSettings.DATASETS,
          SweepSettings.SWEEP,
          TrackingSettings.SECTION);

  /** The {@code model} section. */
  public record Model(String type, ModelSpec spec) {}

  /** The {@code partition} section. */
  public record Partitioning(String method, int halo, PartitionerSpec spec) {}

  /** The numbers at the top level. */
  record Top(StepCount window, StepCount horizon, long seed) {
    static final Top DEFAULTS = new Top(new StepCount.Steps(12), new StepCount.Steps(12), 0);

    Top {
      if (window instanceof StepCount.Steps) {
        Require.between("window", window.count(), 1, StepCount.MOST);
      }
      if (horizon instanceof StepCount.Steps) {
        Require.between("horizon", horizon.count(), 1, StepCount.MOST);
      }
    }
  }

  /** The keys that every partition method has. */
  record CommonPartition(int halo) {
    CommonPartition {
      Require.atLeast("halo", halo, 0);
    }
  }

  /** Binds and checks written settings. */
  public static Settings of(SettingsTree written) {
    for (String key : List.of(BenchmarkSettings.MODELS, BenchmarkSettings.SEEDS)) {
      Require.that(
          !written.get("").hasNonNull(key),
          written.locate(key),
          "it belongs to a benchmark, and a run has one model and one seed",
          "Compare them with roadcast benchmark, or train one with models=null seeds=null model.type=TYPE");
    }
    SweepSettings.requireNone(written);
    for (String key : BenchmarkSettings.COMPARISON) {
      Require.that(
          !written.get("").hasNonNull(key),
          written.locate(key),
          "it belongs to a benchmark" + (key.equals(BenchmarkSettings.FOLDS) ? " or a sweep" : ""),
          "Use roadcast benchmark, or add " + key + "=null");
    }
    // Every command finds a slip in this section, though few use it.
    TrackingSettings.of(written);
    Binder binder = new Binder(written);
    Top top = binder.bind("", Top.class, Top.DEFAULTS, SECTIONS);
    DataSettings data = data(written);
    GraphSettings graph =
        binder.bind("graph", GraphSettings.class, GraphSettings.DEFAULTS, List.of());

    String type = name(written, "model.type", DEFAULT_MODEL);
    ModelSpec defaults = Registry.models().find(type, written.locate("model.type")).defaults();
    ModelSpec model =
        defaults instanceof Ensemble
            ? EnsembleSettings.of(written)
            : binder.bind("model", defaults.getClass(), defaults, List.of("type"));
    TrainingSettings training =
        binder.bind(
            "training",
            TrainingSettings.class,
            model.trainingDefaults().orElse(TrainingSettings.DEFAULTS),
            List.of());
    return new Settings(
        data,
        graph,
        binder.bind(
            CovariateSettings.SECTION, CovariateSettings.class, CovariateSettings.NONE, List.of()),
        top.window(),
        top.horizon(),
        split(written),
        binder.bind("peak", Peak.class, Peak.DEFAULTS, List.of()),
        top.seed(),
        partitioning(written, binder, model.defaultPartition()),
        new Model(type, model),
        // An ensemble's members have taken the section in already.
        model
            .trainingDefaults()
            .map(own -> model instanceof Ensemble ? own : training)
            .orElse(null));
  }

  /** Binds the {@code data} section alone. */
  public static DataSettings data(SettingsTree written) {
    DataSettings defaults =
        usual(written).map(PublicDataset.Usual::data).orElse(DataSettings.DEFAULTS);
    JsonNode values = written.get(VALUES);
    if (!values.isObject()) {
      return IgnoredFiles.in(
          new Binder(written).bind("data", DataSettings.class, defaults, List.of()), written);
    }
    Map<String, Path> files = featureFiles(written);
    return IgnoredFiles.in(
        data(written.without(VALUES)).with(draft -> draft.featureFiles = files), written);
  }

  /** The entries of a {@code data.values} that is a map, in their order. */
  private static Map<String, Path> featureFiles(SettingsTree written) {
    String remedy =
        "Give each feature's file, folder or glob, as in {flow: flow.csv, speed: speed.csv}";
    Map<String, Path> files = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : written.get(VALUES).properties()) {
      String key = SettingsTree.key(VALUES, entry.getKey());
      JsonNode file = entry.getValue();
      if (!file.isNull()) {
        Require.that(
            file.isTextual() && !file.asText().isEmpty() && !file.asText().equals("-"),
            written.locate(key),
            "it is not the path of a feature's readings",
            remedy);
        files.put(entry.getKey(), written.resolve(key, file.asText()));
      }
    }
    Require.that(
        !files.isEmpty(),
        written.locate(VALUES),
        "it names no file",
        remedy + "; put a glob that starts with a brace in quotes");
    return files;
  }

  /** The defaults that {@code data.name} brings. */
  private static Optional<PublicDataset.Usual> usual(SettingsTree written) {
    return Optional.of(name(written, "data.name", ""))
        .filter(name -> !name.isEmpty())
        .map(name -> Catalogue.find(name, written.locate("data.name")).usual());
  }

  private static Partitioning partitioning(SettingsTree written, Binder binder, String usual) {
    String method = name(written, "partition.method", usual);
    PartitionerSpec defaults =
        Registry.partitioners().find(method, written.locate("partition.method")).defaults();
    Require.that(
        !method.equals("none") || !written.get("partition").hasNonNull("parts"),
        written.locate("partition.parts"),
        "partition.method is none, which keeps the graph whole",
        "Choose a method, such as partition.method=metis, or leave this key out");
    PartitionerSpec spec =
        binder.bind("partition", defaults.getClass(), defaults, List.of("method", "halo"));
    List<String> own = new ArrayList<>(List.of("method"));
    Mappers.JSON.valueToTree(defaults).fieldNames().forEachRemaining(own::add);
    int halo = binder.bind("partition", CommonPartition.class, new CommonPartition(0), own).halo();
    return new Partitioning(method, halo, spec);
  }

  private static String name(SettingsTree written, String key, String otherwise) {
    JsonNode name = written.get(key);
    if (name.isMissingNode() || name.isNull()) {
      return otherwise;
    }
    return name.isTextual() ? name.asText() : name.toString();
  }

  private static SplitSettings split(SettingsTree written) {
    JsonNode split = written.get("split");
    if (split.isMissingNode() || split.isNull()) {
      return usual(written).map(PublicDataset.Usual::split).orElse(SplitSettings.DEFAULTS);
    }
    try {
      return SplitSettings.parse(
          split.isArray()
              ? split.valueStream().map(JsonNode::asText).toList()
              : List.of(split.asText()));
    } catch (BadInputException e) {
      throw new BadInputException(written.locate("split"), e.problem(), e.remedy(), e);
    }
  }

  /** The dotted keys that most experiments have, to suggest for one in the wrong section. */
  public static List<String> commonKeys() {
    List<String> keys =
        new ArrayList<>(
            List.of(
                "split", "model.type", "partition.method", "partition.parts", "partition.halo"));
    SettingsTree.forEachKey(Mappers.JSON.valueToTree(Top.DEFAULTS), "", keys::add);
    SettingsTree.forEachKey(
        Mappers.JSON.valueToTree(TrainingSettings.DEFAULTS), "training.", keys::add);
    SettingsTree.forEachKey(Mappers.JSON.valueToTree(DataSettings.DEFAULTS), "data.", keys::add);
    SettingsTree.forEachKey(Mappers.JSON.valueToTree(GraphSettings.DEFAULTS), "graph.", keys::add);
    keys.addAll(List.of(CovariateSettings.HOLIDAYS, Side.KNOWN.key(), Side.PAST.key()));
    keys.addAll(List.of(TrackingSettings.MLFLOW, TrackingSettings.EXPERIMENT));
    return keys;
  }

  /** Whether the model, the partitioner or the halo reads the graph. */
  public boolean needsGraph() {
    return model.spec().needsGraph() || partition.spec().needsGraph() || partition.halo() > 0;
  }

  /** Whether the model reads the covariates, should there be any. */
  public boolean readsCovariates() {
    return model.spec() instanceof CovariateSpec spec && spec.readsCovariates();
  }

  /** The window's steps. If it is a length of time, only the result of {@link #on} knows them. */
  public int window() {
    return windowLength.count();
  }

  /** The horizon's steps, likewise. */
  public int horizon() {
    return horizonLength.count();
  }

  /** These settings, with the window and the horizon in steps of the data's timeline. */
  public Settings on(Timeline timeline) {
    return new Settings(
        data,
        graph,
        covariates,
        windowLength.on(timeline, "window"),
        horizonLength.on(timeline, "horizon"),
        split,
        peak,
        seed,
        partition,
        model,
        training);
  }

  public Settings withSeed(long other) {
    return with(split, other);
  }

  public Settings withSplit(SplitSettings other) {
    return with(other, seed);
  }

  private Settings with(SplitSettings otherSplit, long otherSeed) {
    return new Settings(
        data,
        graph,
        covariates,
        windowLength,
        horizonLength,
        otherSplit,
        peak,
        otherSeed,
        partition,
        model,
        training);
  }
}
