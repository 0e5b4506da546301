package roadcast.benchmarks.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.Condition;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.benchmarks.internal.comparison.ScoredRun;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.support.Words;
import roadcast.training.IntervalScores;
import roadcast.training.Scores;
import roadcast.training.internal.intervals.CoverageSums;
import roadcast.training.internal.intervals.TrafficState;

/** The tables that every format shows. */
final class ComparisonTables {
  private static final int MAPE_DECIMALS = 2;

  private record Column(String title, Function<ModelResults, String> cell) {}

  private final Comparison comparison;
  private final int decimals;

  private ComparisonTables(Comparison comparison) {
    this.comparison = comparison;
    this.decimals = NumberFormats.errorDecimals(comparison);
  }

  /** The summary comes first. */
  static List<ReportTable> of(Comparison comparison) {
    ComparisonTables tables = new ComparisonTables(comparison);
    List<ReportTable> all = new ArrayList<>(List.of(tables.summary()));
    comparison.reference().ifPresent(reference -> all.addAll(tables.details(reference)));
    return all;
  }

  private List<ReportTable> details(ModelResults reference) {
    List<ReportTable> details = new ArrayList<>();
    if (comparison.challenger().isPresent()) {
      details.add(differences(reference));
    }
    if (reference.first().breakdown().conditions().size() > 1) {
      details.add(conditions(reference));
    }
    if (reference.first().metrics().intervals() != null) {
      details.add(intervals());
    }
    details.add(bySteps("MAE", comparison.unit(), Scores.AtStep::mae, decimals));
    details.add(bySteps("RMSE", comparison.unit(), Scores.AtStep::rmse, decimals));
    details.add(bySteps("MAPE %", null, Scores.AtStep::mape, MAPE_DECIMALS));
    return details;
  }

  private ReportTable summary() {
    List<Column> columns = new ArrayList<>();
    columns.add(
        spread(inUnit("MAE"), scored -> scored.scores(Condition.ALL).all().mae(), decimals));
    columns.add(
        spread(inUnit("RMSE"), scored -> scored.scores(Condition.ALL).all().rmse(), decimals));
    columns.add(
        spread("MAPE %", scored -> scored.scores(Condition.ALL).all().mape(), MAPE_DECIMALS));
    columns.add(
        new Column(
            inUnit("Validation MAE"),
            model -> NumberFormats.fixed(model.validationMae(), decimals)));
    columns.add(new Column("Fit (s)", model -> NumberFormats.rough(model.fitSeconds())));
    measured("Forecast (ms)", scored -> scored.breakdown().forecastMillis())
        .ifPresent(columns::add);
    measured("Memory (MB)", ScoredRun::peakMegabytes).ifPresent(columns::add);
    columns.add(
        new Column(
            "Parameters",
            model ->
                NumberFormats.fixed(
                    model.mean(scored -> (double) scored.metrics().parameters()), 0)));
    return table(
        "Results",
        "Errors on the " + Findings.part(comparison) + " part, over all steps." + seeds(),
        comparison.models(),
        columns);
  }

  private String inUnit(String title) {
    return Words.heading(title, comparison.unit());
  }

  private String seeds() {
    if (comparison.finished().stream().allMatch(model -> model.runs().size() == 1)) {
      return "";
    }
    int all = comparison.seeds().size();
    String fewer =
        comparison.finished().stream()
            .filter(model -> model.seeds().size() < all)
            .map(model -> model.label() + " has " + model.seeds().size())
            .collect(Collectors.joining(", "));
    return " Mean ± standard deviation over "
        + Words.count(all, "seed")
        + (fewer.isEmpty() ? "; a model" : " (" + fewer + "); any other model")
        + " without ± draws no random numbers.";
  }

  private Optional<Column> measured(String title, ToDoubleFunction<ScoredRun> cost) {
    return comparison.finished().stream().anyMatch(model -> Double.isFinite(model.mean(cost)))
        ? Optional.of(new Column(title, model -> NumberFormats.rough(model.mean(cost))))
        : Optional.empty();
  }

  private ReportTable differences(ModelResults reference) {
    return table(
        "Against " + reference.label(),
        "The reference has the lowest validation MAE of the "
            + (reference.network() ? "networks" : "statistical models")
            + ". Diebold-Mariano tests on the loss per origin, averaged over seeds."
            + " The verdict is at 5%, after Holm's correction; the intervals are not corrected.",
        comparison.finished().stream()
            .filter(model -> comparison.difference(model).isPresent())
            .toList(),
        List.of(
            difference("Verdict", ComparisonTables::verdict),
            difference(
                inUnit("MAE difference"), found -> NumberFormats.signed(found.mae(), decimals)),
            difference(
                "95% interval",
                found ->
                    found.tested()
                        ? NumberFormats.signed(found.lower(), decimals)
                            + " to "
                            + NumberFormats.signed(found.upper(), decimals)
                        : NumberFormats.NONE),
            difference("p", found -> NumberFormats.p(found.p())),
            difference("p (Holm)", found -> NumberFormats.p(found.holmP()))));
  }

  private static String verdict(Comparison.Difference found) {
    if (!found.tested()) {
      return "too short to tell";
    }
    return !found.significant() ? "could be chance" : found.mae() < 0 ? "better" : "worse";
  }

  private Column difference(String title, Function<Comparison.Difference, String> cell) {
    return new Column(title, model -> cell.apply(comparison.difference(model).orElseThrow()));
  }

  private ReportTable conditions(ModelResults reference) {
    Map<Condition, Scores> scored = reference.first().breakdown().conditions();
    String congested =
        scored.containsKey(Condition.CONGESTED)
            ? "A target is congested if a trip takes "
                + TravelTimeIndex.CONGESTED
                + " times as long as in free flow, or more. "
            : "";
    return table(
        inUnit("MAE by condition"),
        congested
            + holidays(reference.first().breakdown().holidays())
            + "Outages hide about two hours per node and week from every model's input."
            + " Targets: "
            + scored.entrySet().stream()
                .map(
                    entry ->
                        entry.getKey().title().toLowerCase(Locale.ROOT)
                            + " "
                            + NumberFormats.fixed((double) entry.getValue().all().count(), 0))
                .collect(Collectors.joining("; "))
            + ".",
        comparison.finished(),
        scored.keySet().stream()
            .map(each -> spread(each.title(), run -> run.scores(each).all().mae(), decimals))
            .toList());
  }

  private static String holidays(@Nullable List<String> days) {
    return days == null || days.isEmpty()
        ? ""
        : "The test part has " + Words.listed(days, "holiday") + ". ";
  }

  private ReportTable intervals() {
    List<Column> columns =
        new ArrayList<>(
            List.of(
                interval("Coverage %", scores -> scores.all().coverage(), 1),
                interval(inUnit("Width"), scores -> scores.all().width(), decimals),
                interval("Peak coverage %", scores -> scores.peak().coverage(), 1),
                interval(inUnit("Peak width"), scores -> scores.peak().width(), decimals)));
    String states = "";
    if (comparison.data().congestion().isPresent()) {
      columns.add(byState("Free %", IntervalScores.ByState::free));
      columns.add(byState("Slowing %", IntervalScores.ByState::slowing));
      columns.add(byState("Congested %", IntervalScores.ByState::congested));
      columns.add(byState("Onset %", IntervalScores.ByState::onset));
      states =
          " Traffic at the origin is free under a travel time index of "
              + TrafficState.SLOWS
              + ", and congested from "
              + TravelTimeIndex.CONGESTED
              + ". An onset is free at the origin and congested at the target.";
    }
    columns.add(
        interval(
            "Worst node %",
            scores -> scores.worstNode() == null ? Double.NaN : scores.worstNode().coverage(), 1));
    return table(
        Words.number(CoverageSums.LEVEL) + "% prediction intervals",
        "Calibrated on validation, and scored on test. At the same coverage, narrower is better."
            + states,
        comparison.finished(),
        columns);
  }

  private static Column byState(
      String title, Function<IntervalScores.ByState, IntervalScores.Coverage> state) {
    return interval(
        title,
        scores -> scores.byState() == null ? Double.NaN : state.apply(scores.byState()).coverage(),
        1);
  }

  private static Column interval(
      String title, ToDoubleFunction<IntervalScores> figure, int places) {
    return spread(
        title,
        scored -> {
          IntervalScores scores = scored.metrics().intervals();
          return scores == null ? Double.NaN : figure.applyAsDouble(scores);
        },
        places);
  }

  /** At the first step, and at each quarter of the horizon. */
  private ReportTable bySteps(
      String metric, @Nullable String unit, ToDoubleFunction<Scores.AtStep> error, int places) {
    int horizon = comparison.data().settings().horizon();
    return table(
        Words.heading(metric + " by horizon", unit),
        "",
        comparison.finished(),
        IntStream.rangeClosed(0, 4)
            .map(quarter -> Math.max(1, quarter * horizon / 4))
            .distinct()
            .mapToObj(
                step ->
                    spread(
                        NumberFormats.lead(comparison, step),
                        scored ->
                            error.applyAsDouble(scored.scores(Condition.ALL).steps().get(step - 1)),
                        places))
            .toList());
  }

  private static Column spread(String title, ToDoubleFunction<ScoredRun> figure, int places) {
    return new Column(title, model -> NumberFormats.spread(model.over(figure), places));
  }

  private static ReportTable table(
      String title, String caption, List<ModelResults> models, List<Column> columns) {
    List<List<String>> rows = new ArrayList<>();
    for (ModelResults model : models) {
      List<String> row = new ArrayList<>(List.of(model.label()));
      for (Column column : columns) {
        row.add(
            model.failure() == null
                ? column.cell().apply(model)
                : row.size() == 1 ? "failed" : NumberFormats.NONE);
      }
      rows.add(row);
    }
    List<String> header =
        Stream.concat(Stream.of("Model"), columns.stream().map(Column::title)).toList();
    return new ReportTable(title, caption, header, rows);
  }
}
