package roadcast.benchmarks.internal.report;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import roadcast.benchmarks.internal.breakdown.Condition;
import roadcast.benchmarks.internal.breakdown.Measure;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.benchmarks.internal.comparison.ScoredRun;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.datasets.internal.support.Words;
import roadcast.training.IntervalScores;
import roadcast.training.Scores;

/** Every figure of every run, one to a row. */
public final class ResultsCsv {
  private static final String ALL = "all";

  private final StringBuilder text =
      new StringBuilder("model,seed,condition,step,metric,value,fold,dataset\n");

  /** The last two cells of the rows that follow. */
  private String place = "";

  private ResultsCsv() {}

  /** Takes each dataset's comparison by its name, which is empty where there is only one. */
  public static String of(Map<String, Comparison> datasets) {
    ResultsCsv csv = new ResultsCsv();
    datasets.forEach(
        (name, comparison) -> {
          String dataset = name.isEmpty() ? "" : CsvFields.text(name);
          int folds = comparison.folds().size();
          for (ModelResults model : comparison.models()) {
            csv.model(model, ALL + "," + dataset);
            for (int fold = 0; folds > 1 && fold < model.folds().size(); fold++) {
              csv.model(model.inFold(fold), (fold + 1) + "," + dataset);
            }
          }
        });
    return csv.text.toString();
  }

  private void model(ModelResults model, String where) {
    place = where;
    String label = CsvFields.text(model.label());
    for (int seed = 0; seed < model.seeds().size(); seed++) {
      String run = label + "," + model.seeds().get(seed);
      if (model.failure() == null) {
        scored(run, model.runs().get(model.runs().size() == 1 ? 0 : seed));
      } else {
        row(run + ",all,all", "failed", 1);
      }
    }
  }

  private void measures(String run, ScoredRun scored) {
    int last = scored.scores(Condition.ALL).steps().size();
    for (Measure measure : Measure.values()) {
      double value = scored.breakdown().measure(measure);
      switch (measure) {
        case RESIDUAL_MAE -> row(run + ",all," + last, "residual_mae", value);
        case PEAK_RESIDUAL_MAE -> row(run + ",peak," + last, "residual_mae", value);
        case OFF_PEAK_RESIDUAL_MAE -> row(run + ",off-peak," + last, "residual_mae", value);
        default -> row(run + ",all,all", measure.name().toLowerCase(Locale.ROOT), value);
      }
    }
  }

  private void scored(String run, ScoredRun scored) {
    scored
        .breakdown()
        .conditions()
        .forEach((each, scores) -> scores(run + "," + Words.of(each), scores));
    measures(run, scored);
    if (scored.metrics().validation().all().count() > 0) {
      scores(run + ",validation", scored.metrics().validation());
    }
    IntervalScores intervals = scored.metrics().intervals();
    if (intervals != null) {
      coverage(run + ",all,all", intervals.all());
      coverage(run + ",peak,all", intervals.peak());
      IntervalScores.ByState states = intervals.byState();
      if (states != null) {
        coverage(run + ",from-free,all", states.free());
        coverage(run + ",from-slowing,all", states.slowing());
        coverage(run + ",from-congested,all", states.congested());
        coverage(run + ",onset,all", states.onset());
      }
      if (intervals.worstNode() != null) {
        row(run + ",worst-node,all", "coverage", intervals.worstNode().coverage());
      }
    }
    String whole = run + ",all,all";
    row(whole, "fit_seconds", scored.metrics().fitSeconds());
    row(whole, "forecast_ms", scored.breakdown().forecastMillis());
    row(whole, "peak_memory_mb", scored.peakMegabytes());
    row(whole, "parameters", scored.parameters());
    if (scored.metrics().synthetic()) {
      row(whole, "synthetic", 1);
    }
  }

  private void coverage(String key, IntervalScores.Coverage found) {
    row(key, "coverage", found.coverage());
    row(key, "width", found.width());
  }

  private void scores(String condition, Scores scores) {
    for (Scores.AtStep at : scores.steps()) {
      errors(condition + "," + at.step(), at.mae(), at.rmse(), at.mape(), at.count());
    }
    Scores.Overall all = scores.all();
    errors(condition + "," + ALL, all.mae(), all.rmse(), all.mape(), all.count());
  }

  private void errors(String key, double mae, double rmse, double mape, long count) {
    row(key, "mae", mae);
    row(key, "rmse", rmse);
    row(key, "mape", mape);
    row(key, "count", (double) count);
  }

  /** A figure that does not exist has no row. */
  private void row(String key, String metric, double value) {
    if (Double.isFinite(value)) {
      String number = BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
      text.append(String.join(",", key, metric, number, place)).append('\n');
    }
  }
}
