package roadcast.training.internal.pipeline;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.prepare.Split;
import roadcast.training.IntervalScores;
import roadcast.training.PointForecast;
import roadcast.training.Scores;
import roadcast.training.internal.intervals.Calibration;
import roadcast.training.internal.intervals.CoverageSums;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.scoring.Scorer;
import roadcast.training.internal.scoring.StitchedModel;

/**
 * The last two stages, for one target: its intervals are calibrated on validation, and then it is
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

  /** One for each target, from one pass over each part of the split. */
  static List<Assessment> of(StitchedModel model, FitInput input, DailyProfile profile) {
    PreparedData prepared = input.data();
    Readings readings = prepared.dataset().readings();
    Split split = prepared.split();
    Split.Origins held = split.validation(model.horizon());
    List<Calibration> calibrations =
        IntStream.range(0, model.targets())
            .mapToObj(
                target ->
                    new Calibration(
                        prepared.training().withTarget(target),
                        profile.withTarget(target),
                        input.floors().get(target),
                        input.plan().congestion(target),
                        model.horizon(),
                        held.count()))
            .toList();
    List<Scores> validation =
        Scorer.score(model, readings, held, PointForecast.MEDIAN, Scorer.Observer.of(calibrations));
    List<Intervals> intervals = calibrations.stream().map(Calibration::finish).toList();
    List<CoverageSums> coverage =
        intervals.stream()
            .map(
                each ->
                    new CoverageSums(
                        each, prepared.settings().peak(), readings.nodes(), each.index()))
            .toList();
    List<Scores> test =
        split.hasTest()
            ? Scorer.score(
                model,
                readings,
                split.test(model.horizon()),
                PointForecast.MEDIAN,
                Scorer.Observer.of(coverage))
            : List.of();
    return IntStream.range(0, model.targets())
        .mapToObj(
            target ->
                new Assessment(
                    validation.get(target),
                    intervals.get(target),
                    split.hasTest() ? test.get(target) : null,
                    split.hasTest() ? coverage.get(target).scores().orElse(null) : null))
        .toList();
  }
}
