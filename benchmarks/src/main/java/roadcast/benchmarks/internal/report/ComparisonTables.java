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
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.Condition;
import roadcast.benchmarks.internal.breakdown.Measure;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.benchmarks.internal.comparison.ScoredRun;
import roadcast.benchmarks.internal.report.ReportTable.Column;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.support.Words;
import roadcast.training.IntervalScores;
import roadcast.training.Scores;
import roadcast.training.internal.intervals.CoverageSums;
import roadcast.training.internal.intervals.TrafficState;

/** The tables that every format shows. */
final class ComparisonTables {
  private static final int MAPE_DECIMALS = 2;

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
    details.addAll(VerdictTables.of(comparison, reference));
    if (comparison.conditions().size() > 1) {
      details.add(conditions(reference));
    }
    measures().ifPresent(details::add);
    if (finished().stream().anyMatch(model -> model.first().metrics().intervals() != null)) {
      details.add(intervals());
    }
    details.add(bySteps("MAE", comparison.unit(), Scores.AtStep::mae, decimals));
    details.add(bySteps("RMSE", comparison.unit(), Scores.AtStep::rmse, decimals));
    details.add(bySteps("MAPE %", null, Scores.AtStep::mape, MAPE_DECIMALS));
    return details;
  }

  private List<ModelResults> finished() {
    return comparison.ranked().stream().filter(model -> model.failure() == null).toList();
  }

  private ReportTable summary() {
    List<Column<ModelResults>> columns = new ArrayList<>();
    columns.add(
        spread(inUnit("MAE"), scored -> scored.scores(Condition.ALL).all().mae(), decimals));
    columns.add(
        spread(inUnit("RMSE"), scored -> scored.scores(Condition.ALL).all().rmse(), decimals));
    columns.add(
        spread("MAPE %", scored -> scored.scores(Condition.ALL).all().mape(), MAPE_DECIMALS));
    columns.add(
        new Column<>(
            inUnit(comparison.folds().size() > 1 ? "Validation MAE, fold 1" : "Validation MAE"),
            model -> NumberFormats.fixed(model.validationMae(), decimals),
            ModelResults::validationMae));
    columns.add(new Column<>("Fit (s)", model -> NumberFormats.rough(model.fitSeconds())));
    measured("Forecast (ms)", scored -> scored.breakdown().forecastMillis())
        .ifPresent(columns::add);
    measured("Memory (MB)", ScoredRun::peakMegabytes).ifPresent(columns::add);
    columns.add(
        new Column<>(
            "Parameters", model -> NumberFormats.fixed(model.mean(ScoredRun::parameters), 0)));
    return table(
        "Results",
        "Errors on the "
            + Findings.part(comparison)
            + (comparison.folds().size() > 1 ? " periods of all folds" : " period")
            + ", over all steps. The lowest MAE comes first, and the best errors are in bold."
            + seeds(),
        comparison.ranked(),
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
        + " without ± draws no random numbers, or comes from another tool.";
  }

  private Optional<Column<ModelResults>> measured(String title, ToDoubleFunction<ScoredRun> cost) {
    return comparison.finished().stream().anyMatch(model -> Double.isFinite(model.mean(cost)))
        ? Optional.of(new Column<>(title, model -> NumberFormats.rough(model.mean(cost))))
        : Optional.empty();
  }

  private Optional<ReportTable> measures() {
    List<Column<ModelResults>> columns = new ArrayList<>();
    StringBuilder caption = new StringBuilder();
    for (Measure measure : Measure.values()) {
      ToDoubleFunction<ScoredRun> figure = scored -> scored.breakdown().measure(measure);
      if (finished().stream().anyMatch(model -> Double.isFinite(model.mean(figure)))) {
        columns.add(
            switch (measure) {
              case MASE -> spread("MASE", figure, 3);
              case WAPE -> spread("WAPE %", figure, MAPE_DECIMALS);
              case GEH -> spread("GEH", figure, 2);
              case GEH_UNDER_5 -> spread("GEH under 5, %", figure, 1, -1);
              case PINBALL -> spread(inUnit("Pinball loss"), figure, decimals);
              case RESIDUAL_MAE -> spread(inUnit("Residual MAE"), figure, decimals);
              case PEAK_RESIDUAL_MAE -> spread(inUnit("Peak residual MAE"), figure, decimals);
              case OFF_PEAK_RESIDUAL_MAE ->
                  spread(inUnit("Off-peak residual MAE"), figure, decimals);
            });
        caption.append(explanation(measure));
      }
    }
    return columns.isEmpty()
        ? Optional.empty()
        : Optional.of(table("Other measures", caption.toString().strip(), finished(), columns));
  }

  private String explanation(Measure measure) {
    return switch (measure) {
      case MASE -> "A MASE of 1 is the error of repeating the day before, in the training period. ";
      case WAPE -> "WAPE is the sum of errors over that of the readings. ";
      case GEH -> "GEH is on flows per hour, and under 5 counts as a good fit. ";
      case PINBALL -> "The pinball loss is the mean over the 5, 25, 50, 75 and 95% quantiles. ";
      case RESIDUAL_MAE ->
          "The residual MAE is "
              + NumberFormats.lead(comparison, comparison.data().settings().horizon())
              + " ahead, once the errors have lost their own trend and daily pattern. ";
      case GEH_UNDER_5, PEAK_RESIDUAL_MAE, OFF_PEAK_RESIDUAL_MAE -> "";
    };
  }

  private ReportTable conditions(ModelResults reference) {
    Map<Condition, Scores> scored = comparison.conditions();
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
            + (scored.containsKey(Condition.OUTAGE)
                ? "Outages hide about two hours per node and week from a model's input, as data.outages says. "
                : "")
            + "Targets: "
            + scored.entrySet().stream()
                .map(
                    entry ->
                        entry.getKey().title().toLowerCase(Locale.ROOT)
                            + " "
                            + NumberFormats.fixed((double) entry.getValue().all().count(), 0))
                .collect(Collectors.joining("; "))
            + ".",
        finished(),
        scored.keySet().stream()
            .map(each -> spread(each.title(), run -> run.mae(each), decimals))
            .toList());
  }

  private static String holidays(@Nullable List<String> days) {
    return days == null || days.isEmpty()
        ? ""
        : "The test period has " + Words.listed(days, "holiday") + ". ";
  }

  private ReportTable intervals() {
    List<Column<ModelResults>> columns =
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
          " The states are those of the traffic when the forecast was made: free under a travel time index of "
              + TrafficState.SLOWS
              + ", and congested from "
              + TravelTimeIndex.CONGESTED
              + ". An onset is free then, and congested at the time that is forecast.";
    }
    columns.add(
        interval(
            "Worst node %",
            scores -> scores.worstNode() == null ? Double.NaN : scores.worstNode().coverage(), 1));
    return table(
        Words.number(CoverageSums.LEVEL) + "% prediction intervals",
        "Calibrated on validation, and scored on test. At the same coverage, narrower is better."
            + states,
        finished().stream().filter(model -> model.first().metrics().intervals() != null).toList(),
        columns);
  }

  private static Column<ModelResults> byState(
      String title, Function<IntervalScores.ByState, IntervalScores.Coverage> state) {
    return interval(
        title,
        scores -> scores.byState() == null ? Double.NaN : state.apply(scores.byState()).coverage(),
        1);
  }

  private static Column<ModelResults> interval(
      String title, ToDoubleFunction<IntervalScores> figure, int places) {
    ToDoubleFunction<ScoredRun> ofRun =
        scored -> {
          IntervalScores scores = scored.metrics().intervals();
          return scores == null ? Double.NaN : figure.applyAsDouble(scores);
        };
    // Neither the highest coverage nor the least width is the best.
    return spread(title, ofRun, places, Double.NaN);
  }

  /** At the first step, and at each quarter of the horizon. */
  private ReportTable bySteps(
      String metric, @Nullable String unit, ToDoubleFunction<Scores.AtStep> error, int places) {
    int horizon = comparison.data().settings().horizon();
    return table(
        Words.heading(metric + " by horizon", unit),
        "",
        finished(),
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

  private static Column<ModelResults> spread(
      String title, ToDoubleFunction<ScoredRun> figure, int places) {
    return spread(title, figure, places, 1);
  }

  /** The sign is 1 where less is better, -1 where more is, and NaN where neither is. */
  private static Column<ModelResults> spread(
      String title, ToDoubleFunction<ScoredRun> figure, int places, double sign) {
    return new Column<>(
        title,
        model -> NumberFormats.spread(model.over(figure), places),
        model -> sign * model.mean(figure));
  }

  /** A row for each model, under its label. */
  static ReportTable table(
      String title, String caption, List<ModelResults> models, List<Column<ModelResults>> columns) {
    List<Column<ModelResults>> all = new ArrayList<>();
    all.add(new Column<>("Model", ModelResults::label));
    for (Column<ModelResults> column : columns) {
      String failed = all.size() == 1 ? "failed" : NumberFormats.NONE;
      all.add(
          new Column<>(
              column.title(),
              model -> model.failure() == null ? column.cell().apply(model) : failed,
              column.badness()));
    }
    return ReportTable.of(title, caption, models, all);
  }
}
