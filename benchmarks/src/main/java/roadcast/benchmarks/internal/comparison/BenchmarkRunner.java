package roadcast.benchmarks.internal.comparison;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.ErrorBreakdown;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.covariates.CovariateGrid;
import roadcast.datasets.internal.read.DatasetLoader;
import roadcast.datasets.internal.settings.CovariateSettings;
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
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.BenchmarkSettings;
import roadcast.training.internal.settings.Settings;

/** Does whichever of a benchmark's runs are still to do. */
public final class BenchmarkRunner {
  /** These draw no random number. Under any other, a model is fitted for each seed. */
  private static final Set<String> SEEDLESS_PARTITIONS = Set.of("none", "file", "scsc");

  private final BenchmarkSettings settings;
  private final ExperimentSpec spec;
  private final Listener listener;
  private final PreparedData data;
  private final Map<CovariateSettings, CovariateGrid> covariates = new LinkedHashMap<>();
  private final @Nullable List<String> holidays;

  /** Reads the data, and refuses what no model could get past. Nothing is written. */
  public BenchmarkRunner(ExperimentSpec spec) {
    this.spec = spec;
    this.settings = BenchmarkSettings.of(spec.written());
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
        "it has no test part, on which a benchmark compares",
        "Give the test part a share, as in [0.6, 0.2, 0.2]");
    requireReadings("validation", data.split().trainingEnd(), data.split().validationEnd());
    requireReadings("test", data.split().validationEnd(), data.split().testEnd());
    covariates.put(settings.common().covariates(), data.given());
    for (Settings model : settings.models().values()) {
      covariates.computeIfAbsent(
          model.covariates(), unused -> data.withSettings(model, listener).given());
    }
    holidays = holidays();
  }

  /** Those of the test part: the benchmark's own, or else those of the first model that has any. */
  private @Nullable List<String> holidays() {
    Timeline timeline = data.dataset().readings().timeline();
    LocalDate first = timeline.time(data.split().validationEnd()).toLocalDate();
    LocalDate last = timeline.time(data.split().testEnd() - 1L).toLocalDate();
    return covariates.values().stream()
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
  }

  private void requireReadings(String part, int from, int to) {
    Require.that(
        PreparedData.hasTarget(data.dataset().readings().slice(from, to)),
        "split",
        "the "
            + part
            + " part has no reading, and models are chosen on validation and compared on test",
        "Check data.missing, data.end and split");
  }

  public Comparison run(BenchmarkFolder folder) {
    Set<Path> stale = stale(folder);
    checkExecutor(folder.path());
    folder.claim(data.dataset().synthetic());
    List<String> warnings =
        WeeklyWarning.of(settings.models().values(), data.training()).stream().toList();
    warnings.forEach(listener::warning);
    List<ModelResults> models = new ArrayList<>();
    settings.models().forEach((label, model) -> models.add(run(label, model, folder, stale)));
    return new Comparison(data, models, warnings);
  }

  /** Otherwise each model in turn would fail on a cluster that cannot be used. */
  private void checkExecutor(Path folder) {
    if (spec.request().onCluster()) {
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
  private Set<Path> stale(BenchmarkFolder folder) {
    Set<Path> stale = new HashSet<>();
    Set<String> changes = new LinkedHashSet<>();
    for (Map.Entry<String, Settings> entry : settings.models().entrySet()) {
      Settings model = entry.getValue();
      Dataset dataset =
          model.graph().equals(data.settings().graph())
              ? data.dataset()
              : DatasetLoader.load(model.data(), model.graph()).dataset();
      for (long seed : fittedSeeds(entry.getKey(), model)) {
        Path run = folder.run(entry.getKey(), seed);
        if (Files.isDirectory(run)) {
          FitPlan plan =
              new PreparedData(
                      model.withSeed(seed),
                      dataset,
                      requireNonNull(covariates.get(model.covariates())),
                      data.split(),
                      data.graph(),
                      data.threads(),
                      data.findings())
                  .plan();
          List<String> differences = RunFolder.differences(run, plan);
          if (!differences.isEmpty()) {
            stale.add(run);
            changes.add(
                "for " + Words.quote(entry.getKey()) + ", " + String.join(", ", differences));
          }
        }
      }
    }
    Require.that(
        spec.overwrite() || changes.isEmpty(),
        folder.path().toString(),
        "it holds other runs under the same labels: " + String.join("; ", changes),
        "Use new labels or another --out, or add --overwrite to replace those runs");
    return stale;
  }

  private ModelResults run(String label, Settings model, BenchmarkFolder folder, Set<Path> stale) {
    boolean network = model.training() != null;
    ResourceRequest request = requestFor(model);
    List<ScoredRun> runs = new ArrayList<>();
    List<Long> seeds = fittedSeeds(label, model);
    try {
      for (long seed : seeds) {
        Path run = folder.run(label, seed);
        String name = Words.quote(label) + (seeds.size() > 1 ? ", seed " + seed : "");
        Optional<ErrorBreakdown> breakdown =
            stale.contains(run)
                ? Optional.empty()
                : CachedResult.BREAKDOWN
                    .read(run)
                    .filter(kept -> Objects.equals(kept.holidays(), holidays));
        if (breakdown.isPresent()) {
          spec.listener().note("Keeping " + name + ".");
        } else {
          boolean fits = stale.contains(run) || !StoredRun.isComplete(run);
          spec.listener().note((fits ? "Fitting " : "Scoring ") + name + ".");
          IsolatedRun.complete(
              model.withSeed(seed), run, request, stale.contains(run), holidays, listener);
          breakdown = CachedResult.BREAKDOWN.read(run);
        }
        runs.add(
            ScoredRun.of(
                run,
                breakdown.orElseThrow(),
                CachedResult.PEAK_MEGABYTES.read(run).orElse(Double.NaN)));
      }
      return new ModelResults(label, network, seeds(label), runs, null);
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      Interruption.check();
      boolean worded = e instanceof BadInputException || e instanceof FitFailedException;
      String failure = worded ? String.valueOf(e.getMessage()) : e.toString();
      listener.warning(Words.quote(label) + " failed: " + failure);
      return new ModelResults(label, network, seeds(label), List.of(), failure);
    }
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
