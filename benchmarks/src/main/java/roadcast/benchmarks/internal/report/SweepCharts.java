package roadcast.benchmarks.internal.report;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Leaderboard.Status;
import roadcast.training.internal.search.Dimension;
import roadcast.training.internal.sweep.SweepRunner;
import roadcast.training.internal.sweep.TrialRecord;

/**
 * What {@code sweep.js} draws.
 *
 * @param trials those with a score, from the best down
 */
record SweepCharts(String score, List<Axis> axes, List<Dot> trials) {
  /** The most learning curves that are drawn; the best trials come first. */
  static final int MOST_CURVES = 100;

  /**
   * A swept setting.
   *
   * @param choices empty for a range
   */
  record Axis(String key, List<String> choices, boolean log, boolean whole) {
    static Axis of(Dimension dimension) {
      if (dimension instanceof Dimension.Range range) {
        return new Axis(range.key(), List.of(), range.log(), range.whole());
      }
      List<String> choices =
          IntStream.range(0, (int) dimension.size()).mapToObj(dimension::text).toList();
      return new Axis(dimension.key(), choices, false, false);
    }
  }

  /** A trial, whose point holds a choice's index or a range's value for each axis. */
  record Dot(
      int trial,
      boolean complete,
      double score,
      double seconds,
      List<Double> point,
      List<Double> curve) {}

  static SweepCharts of(SweepRunner.Outcome found) {
    List<TrialRecord> scored = found.trials().stream().filter(TrialRecord::scored).toList();
    return new SweepCharts(
        Words.heading(
            "Validation " + found.settings().section().objective(),
            found.board().scoreUnit().orElse(null)),
        found.settings().space().dimensions().stream().map(Axis::of).toList(),
        IntStream.range(0, scored.size()).mapToObj(rank -> dot(scored.get(rank), rank)).toList());
  }

  private static Dot dot(TrialRecord trial, int rank) {
    TrialRecord.Result result = requireNonNull(trial.result());
    return new Dot(
        trial.number(),
        trial.status() == Status.COMPLETE,
        trial.score(),
        result.atSeconds(),
        trial.point(),
        rank < MOST_CURVES ? result.curve() : List.of());
  }
}
