package roadcast.benchmarks.internal.comparison;

import roadcast.benchmarks.internal.survey.Condition;
import roadcast.training.internal.store.Metrics;
import java.nio.file.Path;
import roadcast.training.Scores;
import roadcast.training.internal.store.StoredRun;
import roadcast.benchmarks.internal.survey.Survey;
import static java.util.Objects.requireNonNull;
/**
 * A scored run.
 *
 * @param peakMegabytes NaN where it was not measured
 */
public record Trial(Path folder, StoredRun run, Metrics metrics, Survey survey, double peakMegabytes) {
  public static Trial of(Path folder, Survey survey, double peakMegabytes) {
    StoredRun run = StoredRun.open(folder);
    return new Trial(folder, run, run.metrics(), survey, peakMegabytes);
  }

  public Scores scores(Condition condition) {
    return requireNonNull(survey.conditions().get(condition));
  }
}
