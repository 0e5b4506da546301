package roadcast.benchmarks.internal.report;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roadcast.benchmarks.internal.breakdown.BreakdownScorer;
import roadcast.benchmarks.internal.breakdown.ForecastSample;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.intervals.CoverageSums;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.run.Provenance;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.Settings;

/** {@code report.html}: one file, with its style, scripts and data inside. */
public final class ComparisonPage {
  /** A model with hundreds of parts can have a note for each. */
  private static final int MOST_REMARKS = 20;

  private record Fact(String name, String value) {}

  private record RunFacts(String label, String summary, List<String> remarks, String settings) {}

  /** What the template shows. */
  private record View(
      String title,
      boolean synthetic,
      String answer,
      String confidenceSet,
      String scope,
      List<String> notes,
      List<ReportTable> tables,
      List<ReportTable> horizonTables,
      boolean any,
      boolean several,
      boolean folds,
      boolean costs,
      boolean places,
      boolean parts,
      boolean corridor,
      boolean diagram,
      boolean curves,
      String sampledOrigins,
      String sampledTraces,
      String level,
      List<Fact> facts,
      List<RunFacts> runs) {}

  private ComparisonPage() {}

  public static void write(Comparison comparison, Path file) {
    write(comparison, ForecastSample.of(comparison.data()), file);
  }

  /** The same, where the sample of its data is at hand. */
  public static void write(Comparison comparison, ForecastSample sample, Path file) {
    ComparisonCharts charts = ComparisonCharts.of(comparison, sample);
    List<ModelResults> finished = comparison.finished();
    Map<Boolean, List<ReportTable>> tables =
        ComparisonTables.of(comparison).stream()
            .collect(Collectors.partitioningBy(table -> table.caption().isEmpty()));
    View view =
        new View(
            comparison.hasDifferences() || finished.size() < comparison.models().size()
                ? "Traffic forecast benchmark"
                : "Traffic forecast report",
            comparison.data().dataset().synthetic(),
            Findings.answer(comparison),
            Findings.confidenceSet(comparison),
            Findings.scope(comparison),
            Findings.notes(comparison),
            requireNonNull(tables.get(false)),
            requireNonNull(tables.get(true)),
            !finished.isEmpty(),
            comparison.hasDifferences(),
            comparison.folds().size() > 1,
            finished.stream().anyMatch(model -> model.first().breakdown().forecastMillis() > 0),
            !charts.roads().places().isEmpty(),
            charts.models().stream().anyMatch(model -> Set.copyOf(model.parts()).size() > 1),
            !charts.roads().corridor().isEmpty(),
            !charts.roads().diagrams().isEmpty(),
            charts.models().stream().anyMatch(model -> model.loss().size() > 1),
            sampledOrigins(comparison),
            sampledTraces(comparison, charts.sample()),
            Words.number(CoverageSums.LEVEL),
            facts(comparison),
            finished.stream().flatMap(model -> facts(model).stream()).toList());
    Html.write("report", view, charts, comparison.unit(), file);
  }

  private static String sampledOrigins(Comparison comparison) {
    int all = BreakdownScorer.origins(comparison.data()).count();
    int used =
        comparison
            .reference()
            .map(model -> model.first().breakdown().originErrors().size())
            .orElse(all);
    return used >= all
        ? ""
        : String.format(
            Locale.ROOT, "From a sample of %,d of the %,d forecasts, evenly spaced.", used, all);
  }

  private static String sampledTraces(Comparison comparison, ComparisonCharts.Sample sample) {
    PreparedData data = comparison.data();
    List<String> held = new ArrayList<>();
    share(sample.nodes().size(), data.dataset().readings().nodes().size(), "node")
        .ifPresent(held::add);
    share(sample.times().get(0).size(), BreakdownScorer.origins(data).count(), "forecast")
        .ifPresent(held::add);
    share(sample.steps().size(), data.settings().horizon(), "step").ifPresent(held::add);
    return held.isEmpty() ? "" : "This page holds a sample: " + String.join(", ", held) + ".";
  }

  private static Optional<String> share(int some, int all, String thing) {
    return some < all ? Optional.of(some + " of " + Words.count(all, thing)) : Optional.empty();
  }

  private static List<Fact> facts(Comparison comparison) {
    PreparedData data = comparison.data();
    Split split = data.split();
    List<Fact> facts = new ArrayList<>();
    Path values = Path.of(data.settings().data().place());
    facts.add(
        new Fact(
            "Data", values.getFileName() + (data.dataset().synthetic() ? " (synthetic)" : "")));
    facts.add(period("Training", comparison, 0, split.trainingEnd()));
    facts.add(period("Validation", comparison, split.trainingEnd(), split.validationEnd()));
    if (split.hasTest()) {
      facts.add(period("Test", comparison, split.validationEnd(), split.testEnd()));
    }
    facts.add(
        new Fact(
            comparison.seeds().size() == 1 ? "Random seed" : "Random seeds",
            comparison.seeds().stream().map(String::valueOf).collect(Collectors.joining(", "))));
    comparison.finished().stream()
        .flatMap(model -> Stream.ofNullable(model.first().run()))
        .findFirst()
        .ifPresent(run -> facts.add(new Fact("Digest of the readings", run.plan().readings())));
    for (ModelResults model : comparison.finished()) {
      if (model.trained().isEmpty() && Files.isRegularFile(model.first().folder())) {
        facts.add(new Fact("Forecasts of " + model.label(), model.first().folder().toString()));
      }
    }
    return facts;
  }

  private static Fact period(String name, Comparison comparison, int from, int to) {
    return new Fact(
        name,
        NumberFormats.time(comparison, from) + " to " + NumberFormats.time(comparison, to - 1L));
  }

  private static Optional<RunFacts> facts(ModelResults model) {
    return Optional.ofNullable(model.first().run()).map(run -> facts(model, run));
  }

  private static RunFacts facts(ModelResults model, StoredRun run) {
    Provenance made = run.provenance();
    List<String> said = Stream.concat(made.warnings().stream(), made.notes().stream()).toList();
    List<String> remarks = new ArrayList<>(said.stream().limit(MOST_REMARKS).toList());
    if (said.size() > MOST_REMARKS) {
      remarks.add("The run's provenance.json has " + (said.size() - MOST_REMARKS) + " more.");
    }
    int subgraphs = model.first().metrics().parts();
    return new RunFacts(
        model.label(),
        String.format(
            Locale.ROOT,
            "%s on %s, with %s of %s. Roadcast %s, Java %s, %s; finished %s.",
            subgraphs > 1 ? Words.count(subgraphs, "subgraph") : "The whole graph",
            made.fitted().device(),
            Words.count(made.fitted().workers(), "worker"),
            Words.count(made.fitted().threads(), "thread"),
            made.roadcast(),
            made.java(),
            made.system(),
            made.finished()),
        remarks,
        ResolvedSettings.yaml(Settings.of(run.settings())));
  }
}
