package roadcast.benchmarks.internal.report;

import java.math.BigDecimal;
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

  private final StringBuilder text = new StringBuilder("model,seed,condition,step,metric,value\n");

  private ResultsCsv() {}

  public static String of(Comparison comparison) {
    ResultsCsv csv = new ResultsCsv();
    for (ModelResults model : comparison.models()) {
      String label = CsvFields.text(model.label());
      for (int seed = 0; seed < model.seeds().size(); seed++) {
        String run = label + "," + model.seeds().get(seed);
        if (model.failure() == null) {
          csv.scored(run, model.runs().get(model.runs().size() == 1 ? 0 : seed));
        } else {
          csv.row(run + ",all,all", "failed", 1);
        }
      }
    }
    return csv.text.toString();
  }

  private void scored(String run, ScoredRun scored) {
    scored
        .breakdown()
        .conditions()
        .forEach((each, scores) -> scores(run + "," + Words.of(each), scores));
    scores(run + ",validation", scored.metrics().validation());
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
    row(whole, "parameters", (double) scored.metrics().parameters());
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
      text.append(String.join(",", key, metric, number)).append('\n');
    }
  }
}
