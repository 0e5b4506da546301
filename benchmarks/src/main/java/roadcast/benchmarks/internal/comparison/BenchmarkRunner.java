package roadcast.benchmarks.internal.comparison;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.BreakdownScorer;
import roadcast.benchmarks.internal.breakdown.ErrorBreakdown;
import roadcast.benchmarks.internal.outside.OutsideForecasts;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.covariates.CovariateGrid;
import roadcast.datasets.internal.read.DatasetLoader;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.statistical.StatisticalSpec;
import roadcast.training.FitFailedException;
import roadcast.training.Listener;
import roadcast.training.internal.EventSink;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.ProgressEvent;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.pipeline.Fold;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.BenchmarkSettings;
import roadcast.training.internal.settings.OutsideModel;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.tracking.FitTracker;
import roadcast.training.internal.tracking.TrackedRun;

/** Does whichever of a benchmark's runs are still to do. */
public final class BenchmarkRunner {
  /** These draw no random number. Under any other, a model is fitted for each seed. */
  private static final Set<String> SEEDLESS_PARTITIONS = Set.of("none", "file", "scsc");

  private final BenchmarkSettings settings;
  private final ExperimentSpec spec;
  private final Listener listener;
  private final PreparedData data;
  private final Map<String, ModelResults> outside = new HashMap<>();
  private final List<InFold> folds;

  /**
   * What all models share in one fold.
   *
   * @param holidays those of its test part; null if no model is given any
   */
  private record InFold(
      Fold fold,
      PreparedData data,
      Map<CovariateSettings, CovariateGrid> covariates,
      @Nullable List<String> holidays) {}

  /**
   * Reads the data and scores other tools' forecasts, and refuses what no model could get past.
   * Nothing is written.
   *
   * @param dataset its name among several; otherwise empty
   */
  public BenchmarkRunner(ExperimentSpec spec, String dataset, BenchmarkSettings settings) {
    this.spec = spec;
    this.settings = settings;
    this.listener = brief(spec.listener());
    settings.warnings().forEach(listener::warning);
    settings.models().values().stream()
        .filter(model -> model.training() != null)
        .findFirst()
        .ifPresent(network -> spec.listener().note(spec.request().place(network).reason()));
    this.data = PreparedData.of(settings.common(), spec.request(), listener);
    Require.that(
        data.split().hasTest(),
        "split",
        "it has no test period, on which a benchmark compares",
        "Give the test period a share, as in [0.6, 0.2, 0.2]");
    List<InFold> prepared = new ArrayList<>();
    for (Fold fold : Fold.ofTests(settings.folds(), data)) {
      fold.requireReadings(data.dataset().readings());
      prepared.add(prepare(fold, data.in(fold), settings, listener));
    }
    folds = List.copyOf(prepared);
    settings.outside().forEach((label, model) -> outside.put(label, score(label, model, dataset)));
    Require.that(
        settings.reference() != null
            || !settings.models().isEmpty()
            || outside.values().stream().anyMatch(model -> !Double.isNaN(model.validationMae())),
        "reference",
        "no model has validation forecasts, on which one could be chosen",
        "Name the label to test the others against, or add a model such as {model: {type: ar}}");
  }

  private static InFold prepare(
      Fold fold, PreparedData data, BenchmarkSettings settings, Listener listener) {
    Map<CovariateSettings, CovariateGrid> covariates = new LinkedHashMap<>();
    covariates.put(settings.common().covariates(), data.given());
    for (Settings model : settings.models().values()) {
      covariates.computeIfAbsent(
          model.covariates(), unused -> data.withSettings(fold.applyTo(model), listener).given());
    }
    LocalDate first = fold.timeline().time(fold.split().validationEnd()).toLocalDate();
    LocalDate last = fold.timeline().time(fold.split().testEnd() - 1L).toLocalDate();
    // The benchmark's own, or else those of the first model that has any.
    List<String> holidays =
        covariates.values().stream()
            .filter(grid -> grid.plan().hasHolidays())
            .findFirst()
            .map(
                grid ->
                    first
                        .datesUntil(last.plusDays(1))
                        .filter(grid.covariates()::isHoliday)
                        .map(LocalDate::toString)
                        .toList())
            .orElse(null);
    return new InFold(fold, data, covariates, holidays);
  }

  private ModelResults score(String label, OutsideModel model, String dataset) {
    ReadNotes notes = new ReadNotes();
    List<OutsideForecasts> given =
        OutsideForecasts.read(model.predictions(), dataset, data, plainFolds(), notes);
    notes.warnings().forEach(listener::warning);
    List<List<ScoredRun>> scored = new ArrayList<>();
    for (InFold each : folds) {
      OutsideForecasts own = given.get(scored.size());
      ErrorBreakdown breakdown = BreakdownScorer.full(own, each.data(), each.holidays());
      scored.add(
          List.of(
              ScoredRun.given(
                  model.predictions(), own, own.hasValidation(), breakdown, each.data())));
    }
    return ModelResults.of(label, model.kind() == OutsideModel.Kind.NETWORK, seeds(label), scored);
  }

  private List<Fold> plainFolds() {
    return folds.stream().map(InFold::fold).toList();
  }

  boolean isSynthetic() {
    return data.dataset().synthetic();
  }

  /** What all its runs have in common, as the params of the tracked run that holds them. */
  public Map<String, String> params() {
    Map<String, String> params = TrackedRun.params(data.plan());
    params.keySet().removeIf(BenchmarkSettings.SHARED.asMatchPredicate().negate());
    params.put("folds", String.valueOf(folds.size()));
    return params;
  }

  public Comparison run(BenchmarkFolder folder, TrackedRun tracked) {
    return run(folder, stale(folder), tracked);
  }

  /** The same, once the {@link #stale} runs are known. */
  Comparison run(BenchmarkFolder folder, Set<Path> stale, TrackedRun tracked) {
    checkExecutor(folder.path());
    folder.claim(isSynthetic());
    List<String> warnings =
        WeeklyWarning.of(settings.models().values(), data.training()).stream().toList();
    warnings.forEach(listener::warning);
    List<ModelResults> models = new ArrayList<>();
    for (String label : settings.seeds().keySet()) {
      Settings model = settings.models().get(label);
      models.add(
          model == null
              ? requireNonNull(outside.get(label))
              : run(label, model, folder, stale, tracked));
    }
    return Comparison.of(data, plainFolds(), models, settings.reference(), warnings);
  }

  /** Otherwise each model in turn would fail on a cluster that cannot be used. */
  private void checkExecutor(Path folder) {
    if (spec.request().onCluster() && !settings.models().isEmpty()) {
      Settings model =
          settings.models().values().stream()
              .max(Comparator.comparing(each -> each.training() != null))
              .orElseThrow();
      ResourceRequest request = requestFor(model);
      request.check(request.place(model), folder, spec.listener());
    }
  }

  private ResourceRequest requestFor(Settings model) {
    return model.training() != null
        ? spec.request()
        : spec.request().withDevice(DeviceRequest.parse("cpu"));
  }

  private List<Long> seeds(String label) {
    return Objects.requireNonNull(settings.seeds().get(label));
  }

  private List<Long> fittedSeeds(String label, Settings model) {
    return model.model().spec() instanceof StatisticalSpec
            && SEEDLESS_PARTITIONS.contains(model.partition().method())
        ? List.of(0L)
        : seeds(label);
  }

  /** The runs that were begun under other settings or data. Unless overwriting, it refuses them. */
  Set<Path> stale(BenchmarkFolder folder) {
    Set<Path> stale = new HashSet<>();
    Map<String, String> changes = new LinkedHashMap<>();
    // A plan hashes the readings, which takes long, so each graph has one for all its runs.
    Map<GraphSettings, FitPlan> plans = new HashMap<>();
    for (Map.Entry<String, Settings> entry : settings.models().entrySet()) {
      Settings model = entry.getValue();
      FitPlan plan = plans.computeIfAbsent(model.graph(), unused -> planWithGraphOf(model));
      for (long seed : fittedSeeds(entry.getKey(), model)) {
        for (InFold each : folds) {
          Path run = folder.run(entry.getKey(), seed, each.fold());
          List<String> differences =
              Files.isDirectory(run)
                  ? RunFolder.differences(
                      run,
                      plan.withSettings(
                          under(model.withSeed(seed), data.dataset(), each).identity()))
                  : List.of();
          if (!differences.isEmpty()) {
            stale.add(run);
            changes.putIfAbsent(
                entry.getKey(),
                "for " + Words.quote(entry.getKey()) + ", " + String.join(", ", differences));
          }
        }
      }
    }
    Require.that(
        spec.overwrite() || changes.isEmpty(),
        folder.path().toString(),
        "it holds other runs under the same labels: " + String.join("; ", changes.values()),
        "Use new labels or another --out, or add --overwrite to replace those runs");
    return stale;
  }

  private FitPlan planWithGraphOf(Settings model) {
    Dataset dataset =
        model.graph().equals(data.settings().graph())
            ? data.dataset()
            : DatasetLoader.load(model.data(), model.graph()).dataset();
    return under(model, dataset, folds.get(folds.size() - 1)).plan();
  }

  private PreparedData under(Settings model, Dataset dataset, InFold each) {
    return new PreparedData(
        each.fold().applyTo(model),
        dataset,
        requireNonNull(each.covariates().get(model.covariates())),
        each.fold().split(),
        data.graph(),
        data.threads(),
        data.findings());
  }

  private ModelResults run(
      String label, Settings model, BenchmarkFolder folder, Set<Path> stale, TrackedRun tracked) {
    boolean network = model.training() != null;
    List<Long> seeds = fittedSeeds(label, model);
    List<List<ScoredRun>> scored = new ArrayList<>();
    try {
      for (InFold each : folds) {
        List<ScoredRun> runs = new ArrayList<>();
        for (long seed : seeds) {
          Path run = folder.run(label, seed, each.fold());
          String name =
              Words.quote(label)
                  + (seeds.size() > 1 ? ", seed " + seed : "")
                  + each.fold().mention();
          Settings own = each.fold().applyTo(model.withSeed(seed));
          String title = label + ", seed " + seed + each.fold().mention();
          try (FitTracker fit = FitTracker.within(tracked, title, label, run)) {
            ScoredRun done = run(name, own, run, stale.contains(run), each, fit.hearing(listener));
            fit.complete(requireNonNull(done.run()));
            runs.add(done);
          }
        }
        scored.add(runs);
      }
      return ModelResults.of(label, network, seeds(label), scored);
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      Interruption.check();
      boolean worded = e instanceof BadInputException || e instanceof FitFailedException;
      String failure = worded ? String.valueOf(e.getMessage()) : e.toString();
      String where = plainFolds().get(Math.min(scored.size(), folds.size() - 1)).mention();
      listener.warning(Words.quote(label) + " failed" + where + ": " + failure);
      return ModelResults.failed(label, network, seeds(label), failure);
    }
  }

  private ScoredRun run(
      String name, Settings model, Path run, boolean stale, InFold fold, Listener heard) {
    Optional<ErrorBreakdown> breakdown =
        stale
            ? Optional.empty()
            : CachedResult.BREAKDOWN
                .read(run)
                .filter(kept -> Objects.equals(kept.holidays(), fold.holidays()));
    if (breakdown.isPresent()) {
      spec.listener().note("Keeping " + name + ".");
    } else {
      boolean fits = stale || !StoredRun.isComplete(run);
      spec.listener().note((fits ? "Fitting " : "Scoring ") + name + ".");
      IsolatedRun.complete(
          model, fold.fold().isEarlier(), run, requestFor(model), stale, fold.holidays(), heard);
      breakdown = CachedResult.BREAKDOWN.read(run);
    }
    return ScoredRun.of(
        run, breakdown.orElseThrow(), CachedResult.PEAK_MEGABYTES.read(run).orElse(Double.NaN));
  }

  /**
   * Every run reads the same data, so a warning is said once. Notes are in each run's provenance.
   */
  private static EventSink brief(Listener listener) {
    Set<String> warned = ConcurrentHashMap.newKeySet();
    return event -> {
      boolean repeated =
          event instanceof ProgressEvent.Warning warning && !warned.add(warning.message());
      if (!repeated && !(event instanceof ProgressEvent.Note)) {
        event.tell(listener);
      }
    };
  }
}
