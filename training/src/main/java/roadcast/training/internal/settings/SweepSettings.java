package roadcast.training.internal.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Scores;
import roadcast.training.internal.search.Dimension;
import roadcast.training.internal.search.SearchMethod;
import roadcast.training.internal.search.SearchSpace;

/**
 * A sweep's settings, typed and checked.
 *
 * @param common what all trials share, under swept values that go together; a network's, if the
 *     space has one
 * @param files all that any trial may read
 */
public record SweepSettings(
    SettingsTree written,
    Section section,
    SearchSpace space,
    int folds,
    Settings common,
    List<Path> files) {
  /** The most trials in a sweep, and so the largest grid. */
  public static final int MOST_TRIALS = 10_000;

  static final String SWEEP = "sweep";
  static final String SPACE = "sweep.space";
  private static final int USUAL_TRIALS = 16;

  /** The validation error that ranks trials, over all steps. */
  public enum Objective {
    MAE,
    RMSE,
    MAPE;

    public double of(Scores.Overall errors) {
      return switch (this) {
        case MAE -> errors.mae();
        case RMSE -> errors.rmse();
        case MAPE -> errors.mape();
      };
    }
  }

  /**
   * The {@code sweep} section, less its space.
   *
   * @param grace the epoch of halving's first pause; null for a fifth of the epochs
   * @param reduction r: one trial in r goes on from a pause, to r times the epochs
   * @param baseline whether the settings are also fitted as they are written
   */
  public record Section(
      SearchMethod method,
      @Nullable Integer trials,
      @Nullable TimeSpan time,
      Objective objective,
      boolean halving,
      @Nullable Integer grace,
      int reduction,
      boolean baseline) {
    static final Section DEFAULTS =
        new Section(SearchMethod.TPE, null, null, Objective.MAE, false, null, 3, true);

    public Section {
      if (trials != null) {
        Require.between("trials", trials, 1, MOST_TRIALS);
      }
      Require.that(
          time == null || time.amount() > 0, "time", "it is no time at all", "Give one such as 2h");
      if (grace != null) {
        Require.between("grace", grace, 1, 100_000);
      }
      Require.between("reduction", reduction, 2, 10);
    }
  }

  public static SweepSettings of(SettingsTree given) {
    SettingsTree written = IgnoredFiles.beside(given, List.of(given));
    Section section =
        new Binder(written).bind(SWEEP, Section.class, Section.DEFAULTS, List.of("space"));
    SpaceProbe probe = new SpaceProbe(written, SpaceReader.read(written));
    SearchSpace space = probe.typed();
    if (section.method() == SearchMethod.GRID) {
      requireGrid(written, space);
    }
    Settings common = probe.common();
    Require.that(
        !Path.of("-").equals(common.data().values()),
        written.locate("data.values"),
        "a sweep's best.yaml must name its data, which standard input cannot give again",
        "Give a file");
    return new SweepSettings(
        written, section, space, BenchmarkSettings.folds(written), common, probe.files());
  }

  private static void requireGrid(SettingsTree written, SearchSpace space) {
    for (Dimension dimension : space.dimensions()) {
      Require.that(
          !(dimension instanceof Dimension.Range range) || (range.whole() && !range.log()),
          written.locate(SPACE + "." + dimension.key()),
          "a grid cannot step through a range that is logarithmic or of real numbers",
          "List its values, or set sweep.method to random or tpe");
    }
    Require.that(
        space.size() <= MOST_TRIALS,
        written.locate(SPACE),
        String.format(
            Locale.ROOT,
            "its grid has %,.0f points, and %,d is the most",
            space.size(),
            MOST_TRIALS),
        "Give fewer values, or set sweep.method to random or tpe");
  }

  /** Refuses a sweep's settings in a command that would pass over the sweep. */
  static void requireNone(SettingsTree written) {
    Require.that(
        !written.get("").hasNonNull(SWEEP),
        written.locate(SWEEP),
        "it describes a search, which this command does not run",
        "Run roadcast sweep and use its best.yaml, or add sweep=null");
  }

  /** The settings of the trial at a point. It throws if the values do not go together. */
  public Settings at(List<Double> point) {
    return Settings.of(written.withSwept(space.values(point)));
  }

  /** The settings without any swept value. It throws if they need one. */
  public Settings unswept() {
    return Settings.of(written.withSwept(Map.of()));
  }

  /** Whether the trial at a point has just those settings. */
  public boolean isUnswept(List<Double> point) {
    try {
      return ResolvedSettings.yaml(at(point)).equals(ResolvedSettings.yaml(unswept()));
    } catch (BadInputException e) {
      return false;
    }
  }

  /** The values that some settings have for the swept keys, as they would be written. */
  public Map<String, String> sweptValuesOf(Settings settings) {
    JsonNode all = ResolvedSettings.tree(settings);
    Map<String, String> values = new LinkedHashMap<>();
    for (Dimension dimension : space.dimensions()) {
      JsonNode value = SettingsTree.at(all, dimension.key());
      if (!value.isMissingNode()) {
        values.put(dimension.key(), Dimension.flow(value));
      }
    }
    return values;
  }

  /** Whether only the space names a model, so that the default one is nobody's choice. */
  public boolean choosesModelFreely() {
    return !written.get("model").hasNonNull("type")
        && space.dimensions().stream().anyMatch(each -> each.key().matches("model(\\.type)?"));
  }

  /**
   * The epoch of halving's first pause. By default it lies past the peak of one cycle, around which
   * the errors say little of the last ones.
   */
  public int grace() {
    int epochs = common.training() == null ? 1 : common.training().epochs();
    return Objects.requireNonNullElse(section.grace(), (epochs + 4) / 5);
  }

  /** How many trials there are to be; empty if time alone ends the search. */
  public OptionalInt budget() {
    int all = (int) Math.min(MOST_TRIALS, space.size());
    if (section.trials() != null) {
      return OptionalInt.of(Math.min(all, section.trials()));
    }
    if (section.method() == SearchMethod.GRID || (section.time() != null && all < MOST_TRIALS)) {
      return OptionalInt.of(all);
    }
    return section.time() == null
        ? OptionalInt.of(Math.min(all, USUAL_TRIALS))
        : OptionalInt.empty();
  }

  /** Each dotted key's value, for telling whether two sweeps are the same. Budgets may differ. */
  public SortedMap<String, String> identity() {
    SortedMap<String, String> values = new TreeMap<>(ResolvedSettings.identity(common));
    values.put("sweep.method", Words.of(section.method()));
    values.put("sweep.objective", Words.of(section.objective()));
    values.put("sweep.halving", String.valueOf(section.halving()));
    values.put("sweep.grace", String.valueOf(grace()));
    values.put("sweep.reduction", String.valueOf(section.reduction()));
    values.put(SPACE, space.dimensions().stream().map(Dimension::key).toList().toString());
    space.dimensions().forEach(each -> values.put(SPACE + "." + each.key(), each.describe()));
    if (folds > 1) {
      values.put(BenchmarkSettings.FOLDS, String.valueOf(folds));
    }
    addWhatOnlyOtherTrialsRead(values);
    return values;
  }

  /** Swept files, and a written section that {@code common} has left for another type or method. */
  private void addWhatOnlyOtherTrialsRead(SortedMap<String, String> values) {
    List<Path> others = new ArrayList<>(files);
    others.removeAll(ResolvedSettings.files(common));
    for (int i = 0; i < others.size(); i++) {
      Path file = others.get(i);
      values.put(
          "swept file " + (i + 1) + " (" + file.getFileName() + ")", ResolvedSettings.digest(file));
    }
    for (String selector : List.of("model.type", "partition.method")) {
      JsonNode kind = written.get(selector);
      if (kind.isTextual() && !kind.asText().equals(values.get(selector))) {
        String section = selector.substring(0, selector.indexOf('.'));
        values.put(section, written.get(section).toString());
      }
    }
  }
}
