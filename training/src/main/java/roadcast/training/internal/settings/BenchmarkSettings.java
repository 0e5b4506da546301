package roadcast.training.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.ReadFailure;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Suggestions;
import roadcast.datasets.internal.support.Words;

/**
 * A benchmark's settings, typed and checked.
 *
 * @param common the data and the split that all models share, under a model that needs nothing more
 * @param models those to fit, by label
 * @param outside those that another tool has fitted, by label
 * @param seeds by label, for both kinds and in the order written
 * @param reference the label that the others are tested against; null leaves it to validation
 */
public record BenchmarkSettings(
    Settings common,
    Map<String, Settings> models,
    Map<String, OutsideModel> outside,
    Map<String, List<Long>> seeds,
    int folds,
    @Nullable String reference,
    List<String> warnings) {
  static final String MODELS = "models";
  static final String SEEDS = "seeds";
  static final String FOLDS = "folds";
  static final String REFERENCE = "reference";
  static final String DATASETS = "datasets";

  /** The keys that shape the comparison as a whole. */
  static final List<String> COMPARISON = List.of(FOLDS, REFERENCE, DATASETS);

  /** The keys that decide the origins, the targets and the conditions. */
  public static final Pattern SHARED = Pattern.compile("(data|split|horizon|peak)(\\..*)?");

  private static final List<String> NOT_A_MODELS =
      List.of("seed", MODELS, FOLDS, REFERENCE, DATASETS);

  private static final String EXAMPLE = "models: {ar: {model: {type: ar}}}";

  record Repeats(List<Long> seeds) {
    Repeats {
      Require.that(
          !seeds.isEmpty() && Set.copyOf(seeds).size() == seeds.size(),
          SEEDS,
          "it is empty, or repeats a seed",
          "Give different seeds, as in [0, 1, 2]");
    }
  }

  record Folds(int folds) {
    Folds {
      Require.between(FOLDS, folds, 1, 20);
    }
  }

  public BenchmarkSettings {
    models = Collections.unmodifiableMap(new LinkedHashMap<>(models));
    outside = Collections.unmodifiableMap(new LinkedHashMap<>(outside));
    seeds = Collections.unmodifiableMap(new LinkedHashMap<>(seeds));
    warnings = List.copyOf(warnings);
  }

  /** Written settings less the keys that only a benchmark or a sweep has. */
  public static SettingsTree base(SettingsTree written) {
    List<SettingsTree> others = new ArrayList<>(List.of(written));
    for (Map.Entry<String, JsonNode> model : written.get(MODELS).properties()) {
      if (model.getValue().isObject()) {
        others.add(written.entry(MODELS, model.getKey()));
      }
    }
    return IgnoredFiles.beside(
        written.without(MODELS, SEEDS, FOLDS, REFERENCE, DATASETS, SweepSettings.SWEEP), others);
  }

  /** The benchmark on each of its {@code datasets}, by name; empty if it names none. */
  public static Map<String, BenchmarkSettings> byDataset(SettingsTree written) {
    Map<String, BenchmarkSettings> each = new LinkedHashMap<>();
    if (!written.get("").hasNonNull(DATASETS)) {
      return each;
    }
    SettingsTree shared = written.without(DATASETS);
    String example = "datasets: {la: {data: {values: la.arrow}}}";
    entries(written, DATASETS, example, List.of(DATASETS))
        .forEach(
            (name, entry) -> {
              try {
                List<String> warnings = new ArrayList<>(overridden(DATASETS, name, shared, entry));
                warnings.addAll(ownTracking(name, shared, entry));
                each.put(name, of(shared.with(entry), warnings));
              } catch (BadInputException e) {
                throw within("dataset", name, e);
              }
            });
    return each;
  }

  /** A refusal that also names the model or the dataset. */
  public static BadInputException within(String kind, String label, BadInputException e) {
    return new BadInputException(
        e.place(),
        e.problem() + " (in the " + kind + " " + Words.quote(label) + ")",
        e.remedy(),
        e);
  }

  static int folds(SettingsTree written) {
    return new Binder(written).pick(Folds.class, new Folds(1)).folds();
  }

  public static BenchmarkSettings of(SettingsTree written) {
    return of(written, List.of());
  }

  /** The same, of settings that need not list any model. */
  public static BenchmarkSettings ofAnyModels(SettingsTree written) {
    return of(
        written.get("").hasNonNull(MODELS)
            ? written
            : written.with(SettingsTree.overrides(List.of("models.any={}"))));
  }

  /** Every file that the settings name. */
  public List<Path> files() {
    return Stream.concat(
            Stream.concat(Stream.of(common), models.values().stream())
                .flatMap(each -> ResolvedSettings.files(each).stream()),
            outside.values().stream().map(OutsideModel::predictions))
        .toList();
  }

  private static BenchmarkSettings of(SettingsTree written, List<String> earlier) {
    SweepSettings.requireNone(written);
    SettingsTree base = base(written);
    Map<String, SettingsTree> all = entries(written, MODELS, EXAMPLE, NOT_A_MODELS);
    Map<String, SettingsTree> entries = new LinkedHashMap<>(all);
    entries.values().removeIf(entry -> entry.get("").hasNonNull(OutsideModel.PREDICTIONS));
    // Where only the entries name the data, as files that they extend may, the first one leads.
    SettingsTree leading =
        base.namesReadings() || entries.isEmpty()
            ? base
            : base.with(entries.values().iterator().next());
    Settings common =
        Settings.of(
            leading
                .without("model", "partition", "training", SEEDS)
                .with(SettingsTree.overrides(List.of("model.type=last-value", "window=1"))));
    Require.that(
        !Path.of("-").equals(common.data().values()),
        leading.locate("data.values"),
        "a benchmark reads its data for each run, and standard input can be read only once",
        "Give a file");
    Map<String, Settings> models = new LinkedHashMap<>();
    Map<String, OutsideModel> outside = new LinkedHashMap<>();
    Map<String, List<Long>> seeds = new LinkedHashMap<>();
    List<String> warnings = new ArrayList<>(earlier);
    List<Long> usual = seeds(written, List.of(common.seed()));
    all.forEach(
        (label, entry) -> {
          try {
            if (entries.containsKey(label)) {
              SettingsTree own = base.with(entry).without(SEEDS);
              Settings model = Settings.of(own);
              requireShared(own, model, common);
              models.put(label, model);
            } else {
              outside.put(label, OutsideModel.of(entry));
            }
          } catch (BadInputException e) {
            throw within("model", label, e);
          }
          seeds.put(label, seeds(entry, usual));
          warnings.addAll(overridden(MODELS, label, written, entry));
          warnings.addAll(ownTracking(label, written, entry));
        });
    if (base.isOverride("seed") && !usual.equals(List.of(common.seed()))) {
      warnings.add("seed is not used where seeds is set; 'seeds=[N]' runs one seed.");
    }
    if (!entries.isEmpty()) {
      warnings.addAll(UnusedSettings.of(base, entries, models));
    }
    return new BenchmarkSettings(
        common, models, outside, seeds, folds(written), reference(written, all.keySet()), warnings);
  }

  /** A warning for each {@code key=value} that an entry's own value wins over. */
  private static List<String> overridden(
      String section, String label, SettingsTree written, SettingsTree entry) {
    return entry.without(TrackingSettings.SECTION).keys().stream()
        .filter(key -> written.isOverride(key) && !entry.isOverride(key))
        .filter(key -> !entry.get(key).isObject() && !entry.get(key).equals(written.get(key)))
        .filter(key -> section.equals(DATASETS) || !SHARED.matcher(key).matches())
        .filter(key -> !key.equals("seed"))
        .map(
            key ->
                String.format(
                    "%s keeps its own %s; %s.%s.%s=VALUE changes that.",
                    Words.quote(label), key, section, label, key))
        .toList();
  }

  /** An entry may extend a file that is tracked when it is trained alone. */
  private static List<String> ownTracking(String label, SettingsTree written, SettingsTree entry) {
    JsonNode own = entry.get(TrackingSettings.SECTION);
    return own.isEmpty() || own.equals(written.get(TrackingSettings.SECTION))
        ? List.of()
        : List.of(
            "For "
                + Words.quote(label)
                + ", tracking has no effect, since a benchmark reads it at the top level.");
  }

  private static @Nullable String reference(SettingsTree written, Set<String> labels) {
    if (!written.get("").hasNonNull(REFERENCE)) {
      return null;
    }
    JsonNode given = written.get(REFERENCE);
    String label = given.isValueNode() ? given.asText() : given.toString();
    Require.that(
        labels.contains(label),
        written.locate(REFERENCE),
        "no model has the label " + Words.quote(label),
        Suggestions.choose(label, List.copyOf(labels)));
    return label;
  }

  private static List<Long> seeds(SettingsTree written, List<Long> otherwise) {
    return new Binder(written).pick(Repeats.class, new Repeats(otherwise)).seeds();
  }

  /** The settings under each label of a section, which may hold none of the forbidden keys. */
  private static Map<String, SettingsTree> entries(
      SettingsTree written, String section, String example, List<String> forbidden) {
    String thing = section.equals(MODELS) ? "model" : "dataset";
    Map<String, SettingsTree> entries = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : written.get(section).properties()) {
      String label = entry.getKey();
      String key = SettingsTree.key(section, label);
      Require.that(
          !label.isBlank() && label.chars().noneMatch(Character::isISOControl),
          written.locate(section),
          Words.quote(label) + " is no label",
          "Give one line of text");
      Require.that(
          entry.getValue().isObject(),
          written.locate(key),
          "it does not hold settings",
          "Give those that differ for this " + thing + ", as in " + example);
      for (String name : forbidden) {
        Require.that(
            !entry.getValue().has(name),
            written.locate(key + "." + name),
            "a " + thing + " cannot have its own",
            name.equals("seed")
                ? "Give it seeds, as in seeds: [3]"
                : name.equals(section)
                    ? "List all " + section + " at the top level"
                    : "Set it at the top level");
      }
      entries.put(label, written.entry(section, label));
    }
    Require.that(
        !entries.isEmpty(),
        written.locate(section),
        "it does not map labels to settings",
        "Name the "
            + section
            + " to compare, as in "
            + example
            + (section.equals(MODELS) ? ", or start from configs/benchmark.yaml" : ""));
    return entries;
  }

  private static void requireShared(SettingsTree written, Settings model, Settings common) {
    Map<String, String> own = shared(model);
    Map<String, String> wanted = shared(common);
    for (String key : Stream.concat(own.keySet().stream(), wanted.keySet().stream()).toList()) {
      Require.that(
          Objects.equals(own.get(key), wanted.get(key)),
          written.locate(key),
          "all models are scored on the same origins and targets, so one cannot change it",
          "Set it at the top level, or run another benchmark");
    }
  }

  private static Map<String, String> shared(Settings settings) {
    Map<String, String> values = new TreeMap<>(ResolvedSettings.identity(settings));
    values.keySet().removeIf(key -> !SHARED.matcher(key).matches());
    List<Path> real = new ArrayList<>();
    for (Path file : settings.data().readingsPaths()) {
      try {
        real.add(Files.exists(file) ? file.toRealPath() : file);
      } catch (IOException e) {
        throw ReadFailure.of(file, e);
      }
    }
    values.put("data.values", real.toString());
    return values;
  }
}
