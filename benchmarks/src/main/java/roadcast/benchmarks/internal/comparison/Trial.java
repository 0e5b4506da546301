package roadcast.benchmarks.internal.comparison;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import roadcast.benchmarks.internal.survey.Condition;
import roadcast.benchmarks.internal.survey.Survey;
import roadcast.training.Scores;
import roadcast.training.internal.store.Metrics;
import roadcast.training.internal.store.StoredRun;

/**
 * A scored run.
 *
 * @param peakMegabytes NaN where it was not measured
 */
public record Trial(
    Path folder, StoredRun run, Metrics metrics, Survey survey, double peakMegabytes) {
  public static Trial of(Path folder, Survey survey, double peakMegabytes) {
    StoredRun run = StoredRun.open(folder);
    return new Trial(folder, run, run.metrics(), survey, peakMegabytes);
  }

  public Scores scores(Condition condition) {
    return requireNonNull(survey.conditions().get(condition));
  }
}
