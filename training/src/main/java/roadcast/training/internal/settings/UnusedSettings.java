package roadcast.training.internal.settings;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Words;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.ensemble.Ensemble;
import roadcast.models.internal.partition.WholeSpec;
import roadcast.models.internal.partition.fuzzy.FuzzyDtwSpec;
import roadcast.models.internal.statistical.StatisticalSpec;
import roadcast.training.internal.search.Dimension;

/** Finds the settings that were given and change nothing. Each gets a warning, never a refusal. */
public final class UnusedSettings {
  /** The keys that decide which others count. */
  private static final Set<String> CHOICES =
      Set.of(
          "model",
          "model.type",
          "partition",
          "partition.method",
          "partition.halo",
          "training.schedule",
          "training.loss",
          "training.decay_after");

  /** Each warning, by its key. */
  private final Map<String, String> warnings = new LinkedHashMap<>();

  private UnusedSettings() {}

  /**
   * Those of one run. A value that equals its default passes, since a run's config has them all.
   */
  public static List<String> of(SettingsTree written, Settings settings) {
    UnusedSettings found = find(written, settings);
    found.checkOutages(settings);
    return List.copyOf(found.warnings.values());
  }

  private void checkOutages(Settings settings) {
    check("data.outages", settings.data().outages() != null, "only a benchmark makes up outages");
  }

  private static UnusedSettings find(SettingsTree written, Settings settings) {
    UnusedSettings found = new UnusedSettings();
    String type = settings.model().type();
    TrainingSettings training = settings.training();
    if (training == null) {
      found.check(
          "training",
          written.get("training").valueStream().anyMatch(value -> !value.isNull()),
          type + " is not trained by gradient descent");
    } else if (settings.model().spec() instanceof Ensemble ensemble) {
      found.checkMembers(written, ensemble);
    } else {
      found.checkTraining(training, settings.model().spec().trainingDefaults().orElseThrow());
    }
    if (settings.model().spec() instanceof StatisticalSpec
        && !(settings.partition().spec() instanceof FuzzyDtwSpec)
        && namesSeveralFeatures(settings.data())) {
      found.warnings.put(
          "data.features", type + " reads only the target, and none of the other data.features.");
    }
    found.checkCovariates(settings);
    boolean whole = settings.partition().spec() instanceof WholeSpec;
    found.check(
        "partition.halo", whole && settings.partition().halo() > 0, "partition.method is none");
    found.check(
        "graph.kind",
        settings.graph().kind() == GraphSettings.Kind.CORRELATION && !settings.needsGraph(),
        type + " reads no graph");
    found.check(
        CommunitySettings.SECTION,
        written.isOverride(CommunitySettings.SECTION),
        "only the command of that name reads it");
    return found;
  }

  /**
   * Those of a benchmark: a model's own settings that it does not use, and shared ones that no
   * model uses.
   *
   * @param entries what is written under each label, over {@code base}
   */
  static List<String> of(
      SettingsTree base, Map<String, SettingsTree> entries, Map<String, Settings> models) {
    Set<String> warnings = new LinkedHashSet<>();
    Set<String> blind = new LinkedHashSet<>();
    List<Map<String, String>> all = new ArrayList<>();
    entries.forEach(
        (label, entry) -> {
          Map<String, String> unused =
              find(base.with(entry), requireNonNull(models.get(label))).warnings;
          all.add(unused);
          unused.forEach(
              (key, warning) -> {
                if (key.startsWith(CovariateSettings.SECTION)
                    && !entry.keys().contains(key)
                    && !requireNonNull(models.get(label)).readsCovariates()) {
                  blind.add(label);
                } else if (!key.startsWith("data.") && entry.keys().contains(key)) {
                  warnings.add("For " + Words.quote(label) + ", " + warning);
                }
              });
        });
    if (!blind.isEmpty()) {
      warnings.add("The covariates are not read by " + Words.listed(blind, "model") + ".");
      // Shared holidays still give the condition of that name.
      all.forEach(unused -> unused.keySet().remove(CovariateSettings.HOLIDAYS));
    }
    all.get(0)
        .forEach(
            (key, warning) -> {
              if (base.keys().contains(key)
                  && all.stream().allMatch(each -> each.containsKey(key))) {
                warnings.add(warning);
              }
            });
    return List.copyOf(warnings);
  }

  private static boolean namesSeveralFeatures(DataSettings data) {
    List<String> features = data.features();
    List<String> targets = data.namedTargets();
    return features != null
        && (features.size() > data.targetCount()
            || (!targets.isEmpty()
                && features.stream()
                    .anyMatch(
                        name ->
                            targets.stream().noneMatch(target -> Quantity.alike(name, target)))));
  }

  /** Those of a sweep. A file's value for a swept key passes, since sweeps extend runs' files. */
  public static List<String> of(SweepSettings sweep) {
    UnusedSettings found = new UnusedSettings();
    SettingsTree written = sweep.written();
    // What one trial leaves unused, another may use.
    if (sweep.space().dimensions().stream().noneMatch(swept -> CHOICES.contains(swept.key()))) {
      found.warnings.putAll(find(written, sweep.common()).warnings);
    }
    for (Dimension dimension : sweep.space().dimensions()) {
      String key = dimension.key();
      JsonNode value = written.get(key);
      if (written.isOverride(key) && !value.isObject() && !value.isNull()) {
        found.warnings.put(
            key,
            String.format(
                "%s has no effect on the trials, since it is swept. To fix its value, add %s.%s=null.",
                key, SweepSettings.SPACE, key));
      }
    }
    found.checkOutages(sweep.common());
    SweepSettings.Section section = sweep.section();
    if (!section.halving()) {
      String why = "sweep.halving is off";
      found.check("sweep.grace", section.grace() != null, why);
      found.check(
          "sweep.reduction",
          section.reduction() != SweepSettings.Section.DEFAULTS.reduction(),
          why);
    }
    return List.copyOf(found.warnings.values());
  }

  private void checkMembers(SettingsTree written, Ensemble ensemble) {
    for (Map.Entry<String, JsonNode> key : written.get("training").properties()) {
      String name = "training." + key.getKey();
      check(
          name,
          IntStream.range(0, ensemble.members().size())
              .filter(member -> ensemble.members().get(member).training() != null)
              .allMatch(
                  member ->
                      !written
                          .get(EnsembleSettings.MEMBERS + "." + member + "." + name)
                          .isMissingNode()),
          "each neural model in model.members has its own");
    }
  }

  private void checkCovariates(Settings settings) {
    CovariateSettings given = settings.covariates();
    String why = settings.model().type() + " reads no covariates";
    check(CovariateSettings.HOLIDAYS, given.holidays() != null && !settings.readsCovariates(), why);
    for (Side side : Side.values()) {
      check(side.key(), given.file(side) != null && !settings.readsCovariates(), why);
      check(
          side.options(),
          given.file(side) == null && !given.options(side).equals(CovariateSettings.Options.NONE),
          side.key() + " is not set");
    }
    check(
        Side.KNOWN.options() + ".delay",
        given.knownOptions().delay() != null,
        "only a past covariate is known late");
  }

  private void checkTraining(TrainingSettings given, TrainingSettings usual) {
    String schedule = "training.schedule is " + Words.of(given.schedule());
    if (given.schedule() != TrainingSettings.Schedule.ONE_CYCLE) {
      check("training.warmup", given.warmup() != usual.warmup(), schedule);
    }
    boolean everyGiven = given.decayEvery() != usual.decayEvery();
    if (given.schedule() != TrainingSettings.Schedule.STEP) {
      check("training.decay_every", everyGiven, schedule);
      check("training.decay_after", !given.decayAfter().equals(usual.decayAfter()), schedule);
      check("training.decay_factor", given.decayFactor() != usual.decayFactor(), schedule);
    } else if (!given.decayAfter().isEmpty()) {
      check("training.decay_every", everyGiven, "training.decay_after is set");
    }
    if (given.loss() != TrainingSettings.Loss.HUBER) {
      check(
          "training.huber_delta",
          given.huberDelta() != usual.huberDelta(),
          "training.loss is " + Words.of(given.loss()));
    }
  }

  private void check(String key, boolean unused, String why) {
    if (unused) {
      warnings.put(key, key + " has no effect, since " + why + ".");
    }
  }
}
