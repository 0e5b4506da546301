package roadcast.training.internal.pipeline;

import org.jspecify.annotations.Nullable;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.prepare.Split;
import roadcast.training.IntervalScores;
import roadcast.training.Scores;
import roadcast.training.internal.intervals.Calibration;
import roadcast.training.internal.intervals.CoverageSums;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.scoring.Scorer;
import roadcast.training.internal.scoring.StitchedModel;

/**
 * The last two stages: the stitched model's intervals are calibrated on validation, and then it is
 * scored on test.
 *
 * @param test null without a test part
 * @param coverage null then too, and if validation had too few targets
 */
record Assessment(
    Scores validation,
    Intervals intervals,
    @Nullable Scores test,
    @Nullable IntervalScores coverage) {
  static Assessment of(StitchedModel model, FitInput input, DailyProfile profile) {
    PreparedData prepared = input.data();
    Readings readings = prepared.dataset().readings();
    Split split = prepared.split();
    Split.Origins held = split.validation(model.horizon());
    Calibration calibration =
        new Calibration(prepared.training(), profile, input.floor(), model.horizon(), held.count());
    Scores validation =
        Scorer.score(
            model,
            readings,
            held,
            (origins, forecasts) ->
                calibration.add(readings, model.recent(readings, origins), forecasts));
    Intervals intervals = calibration.finish();
    if (!split.hasTest()) {
      return new Assessment(validation, intervals, null, null);
    }
    CoverageSums coverage = new CoverageSums(intervals, prepared.settings().peak());
    Scores test =
        Scorer.score(
            model,
            readings,
            split.test(model.horizon()),
            (origins, forecasts) ->
                coverage.add(readings, model.recent(readings, origins), forecasts));
    return new Assessment(validation, intervals, test, coverage.scores().orElse(null));
  }
}
