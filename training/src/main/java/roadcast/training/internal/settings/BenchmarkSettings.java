package roadcast.training.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.ReadFailure;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * A benchmark's settings, typed and checked.
 *
 * @param common the data and the split that all models share, under a model that needs nothing more
 * @param models by label, in the order written
 * @param seeds by label
 */
public record BenchmarkSettings(
    Settings common,
    Map<String, Settings> models,
    Map<String, List<Long>> seeds,
    List<String> warnings) {
  static final String MODELS = "models";
  static final String SEEDS = "seeds";

  /** The keys that decide the origins, the targets and the conditions. */
  static final Pattern SHARED = Pattern.compile("(data|split|horizon|peak)(\\..*)?");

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

  public BenchmarkSettings {
    models = Collections.unmodifiableMap(new LinkedHashMap<>(models));
    seeds = Map.copyOf(seeds);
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
    return IgnoredFiles.beside(written.without(MODELS, SEEDS, SweepSettings.SWEEP), others);
  }

  public static BenchmarkSettings of(SettingsTree written) {
    SweepSettings.requireNone(written);
    SettingsTree base = base(written);
    Map<String, SettingsTree> entries = entries(written);
    // Where only the entries name the data, as files that they extend may, the first one leads.
    SettingsTree leading =
        base.namesReadings() ? base : base.with(entries.values().iterator().next());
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
    Map<String, List<Long>> seeds = new HashMap<>();
    List<String> warnings = new ArrayList<>();
    List<Long> usual = seeds(written, List.of(common.seed()));
    entries.forEach(
        (label, entry) -> {
          models.put(label, bind(label, base.with(entry).without(SEEDS), common));
          seeds.put(label, seeds(entry, usual));
          entry.keys().stream()
              .filter(key -> base.isOverride(key) && !entry.isOverride(key))
              .filter(key -> !entry.get(key).isObject() && !entry.get(key).equals(written.get(key)))
              .filter(key -> !key.equals("seed") && !SHARED.matcher(key).matches())
              .forEach(
                  key ->
                      warnings.add(
                          String.format(
                              "%s keeps its own %s; models.%s.%s=VALUE changes that.",
                              Words.quote(label), key, label, key)));
        });
    if (base.isOverride("seed") && !usual.equals(List.of(common.seed()))) {
      warnings.add("seed is not used where seeds is set; 'seeds=[N]' runs one seed.");
    }
    warnings.addAll(UnusedSettings.of(base, entries, models));
    return new BenchmarkSettings(common, models, seeds, warnings);
  }

  private static List<Long> seeds(SettingsTree written, List<Long> otherwise) {
    List<String> others = written.keys().stream().filter(key -> !key.equals(SEEDS)).toList();
    return new Binder(written).bind("", Repeats.class, new Repeats(otherwise), others).seeds();
  }

  private static Map<String, SettingsTree> entries(SettingsTree written) {
    Map<String, SettingsTree> entries = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : written.get(MODELS).properties()) {
      String label = entry.getKey();
      String key = SettingsTree.key(MODELS, label);
      Require.that(
          !label.isBlank() && label.chars().noneMatch(Character::isISOControl),
          written.locate(MODELS),
          Words.quote(label) + " is no label",
          "Give one line of text");
      Require.that(
          entry.getValue().isObject(),
          written.locate(key),
          "it does not hold settings",
          "Give those that differ for this model, as in " + EXAMPLE);
      for (String name : List.of("seed", MODELS)) {
        Require.that(
            !entry.getValue().has(name),
            written.locate(key + "." + name),
            "a model cannot have its own",
            name.equals(MODELS)
                ? "List all models at the top level"
                : "Give it seeds, as in seeds: [3]");
      }
      entries.put(label, written.entry(MODELS, label));
    }
    if (entries.isEmpty()) {
      throw new BadInputException(
          written.locate(MODELS),
          "it does not map labels to settings",
          "Name the models to compare, as in "
              + EXAMPLE
              + ", or start from configs/benchmark.yaml");
    }
    return entries;
  }

  private static Settings bind(String label, SettingsTree written, Settings common) {
    try {
      Settings model = Settings.of(written);
      requireShared(written, model, common);
      return model;
    } catch (BadInputException e) {
      throw new BadInputException(
          e.place(), e.problem() + " (in the model " + Words.quote(label) + ")", e.remedy(), e);
    }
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
