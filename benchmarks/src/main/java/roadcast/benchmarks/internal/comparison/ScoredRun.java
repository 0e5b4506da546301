package roadcast.benchmarks.internal.comparison;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.Condition;
import roadcast.benchmarks.internal.breakdown.ErrorBreakdown;
import roadcast.benchmarks.internal.breakdown.PointSource;
import roadcast.datasets.internal.prepare.Split;
import roadcast.training.IntervalScores;
import roadcast.training.Scores;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.run.Metrics;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.scoring.PooledScores;

/**
 * A scored run, or forecasts that stand in for one.
 *
 * @param run null for another tool's forecasts and for a rule of thumb, which have no costs either
 * @param peakMegabytes NaN where it was not measured
 */
public record ScoredRun(
    Path folder,
    @Nullable StoredRun run,
    Metrics metrics,
    ErrorBreakdown breakdown,
    double peakMegabytes) {

  public static ScoredRun of(Path folder, ErrorBreakdown breakdown, double peakMegabytes) {
    StoredRun run = StoredRun.open(folder);
    return new ScoredRun(folder, run, run.metrics(), breakdown, peakMegabytes);
  }

  /** Forecasts without a run. Unless they are validated, their validation errors are NaN. */
  public static ScoredRun given(
      Path place,
      PointSource source,
      boolean validated,
      ErrorBreakdown breakdown,
      PreparedData data) {
    Split.Origins origins =
        validated ? data.split().validation(data.settings().horizon()) : new Split.Origins(0, 0);
    Metrics metrics =
        new Metrics(
            Double.NaN,
            source.scores(data, origins),
            null,
            null,
            0,
            0,
            data.dataset().synthetic(),
            Map.of());
    return new ScoredRun(place, null, metrics, breakdown, Double.NaN);
  }

  /** One seed's runs in all folds: the last one, with pooled errors and mean costs. */
  static ScoredRun pooled(List<ScoredRun> folds) {
    ScoredRun last = folds.get(folds.size() - 1);
    if (folds.size() == 1) {
      return last;
    }
    List<IntervalScores> intervals =
        folds.stream().flatMap(fold -> Stream.ofNullable(fold.metrics.intervals())).toList();
    Metrics metrics =
        new Metrics(
            folds.stream().mapToDouble(fold -> fold.metrics.fitSeconds()).sum() / folds.size(),
            PooledScores.of(folds.stream().map(fold -> fold.metrics.validation()).toList()),
            null,
            intervals.size() < folds.size() ? null : PooledScores.intervals(intervals),
            last.metrics.parameters(),
            last.metrics.parts(),
            last.metrics.synthetic(),
            Map.of());
    return new ScoredRun(
        last.folder,
        last.run,
        metrics,
        ErrorBreakdown.pooled(folds.stream().map(ScoredRun::breakdown).toList()),
        folds.stream().mapToDouble(ScoredRun::peakMegabytes).sum() / folds.size());
  }

  public Scores scores(Condition condition) {
    return requireNonNull(breakdown.conditions().get(condition));
  }

  /** NaN under a condition that it was not scored in. */
  public double mae(Condition condition) {
    return breakdown.conditions().containsKey(condition)
        ? scores(condition).all().mae()
        : Double.NaN;
  }

  /** NaN without a run. */
  public double parameters() {
    return run == null ? Double.NaN : (double) metrics.parameters();
  }
}
