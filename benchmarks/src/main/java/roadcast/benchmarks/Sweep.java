package roadcast.benchmarks;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.report.SweepPage;
import roadcast.benchmarks.internal.tuning.SettingEffects;
import roadcast.benchmarks.internal.tuning.SweepGain;
import roadcast.datasets.BadInputException;
import roadcast.training.Experiment;
import roadcast.training.FitFailedException;
import roadcast.training.Leaderboard;
import roadcast.training.Scores;
import roadcast.training.internal.run.Metrics;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.sweep.SweepFolder;
import roadcast.training.internal.sweep.SweepRunner;

/**
 * Searches the {@code sweep.space} of an experiment's settings for the lowest validation error.
 *
 * <pre>{@code
 * Sweep.Result result = Sweep.run(Experiment.from(Path.of("search.yaml")), Path.of("runs/search"));
 * Run again = Experiment.from(result.best()).with("seed=1").train(Path.of("runs/city"));
 * }</pre>
 */
public final class Sweep {
  /**
   * What a sweep found.
   *
   * @param answer the finding, in a sentence or two
   * @param board its first trial is the winner, whose errors follow
   * @param test null without a test period
   * @param best the winner's settings file
   * @param run the winner's run, ready to forecast
   * @param gain null if the settings as they are written have no score
   * @param importance from the most important setting down; none for one setting, or from too few
   *     trials
   * @param notes both of these, in words
   */
  public record Result(
      String answer,
      boolean synthetic,
      Leaderboard board,
      Scores validation,
      @Nullable Scores test,
      Path best,
      Path run,
      Path report,
      @Nullable Gain gain,
      List<Importance> importance,
      List<String> notes) {
    /** Copies the lists. */
    public Result {
      importance = List.copyOf(importance);
      notes = List.copyOf(notes);
    }

    /** A result without a gain or the settings' importance. */
    public Result(
        String answer,
        boolean synthetic,
        Leaderboard board,
        Scores validation,
        @Nullable Scores test,
        Path best,
        Path run,
        Path report) {
      this(
          answer,
          synthetic,
          board,
          validation,
          test,
          best,
          run,
          report,
          null,
          List.of(),
          List.of());
    }

    /** Whether no trial crashed. One that diverged, was too large or was invalid is a finding. */
    public boolean succeeded() {
      return board.trials().stream().noneMatch(each -> each.status() == Leaderboard.Status.FAILED);
    }
  }

  /**
   * The winner against the baseline, which has the settings as they are written. The figures on
   * test are NaN without a test period.
   *
   * @param baseline its values of the swept keys
   * @param baselineValidation its objective, as is {@code baselineTest}
   * @param validationPercent by how much the winner's is lower; optimistic, as it won there
   */
  public record Gain(
      Map<String, String> baseline,
      double baselineValidation,
      double baselineTest,
      double validationPercent,
      double testPercent) {
    /** Copies the map, in its order. */
    public Gain {
      baseline = Collections.unmodifiableMap(new LinkedHashMap<>(baseline));
    }
  }

  /**
   * How much a swept setting mattered.
   *
   * @param percent of the variance of the trials' scores that it alone explains
   * @param holmP of its F test, corrected for the number of settings
   */
  public record Importance(String key, double percent, double holmP) {}

  private Sweep() {}

  /**
   * Runs the trials that the folder does not hold yet, scores the winner on test, and writes the
   * report. {@link Experiment#overwriting()} discards a sweep whose settings or data have changed.
   *
   * @throws BadInputException before any trial, if the settings, data or folder cannot be used; or
   *     after all, if none came to a score
   * @throws FitFailedException if none came to a score, and some crashed
   * @throws CancellationException if the thread is interrupted; the sweep can be resumed
   */
  public static Result run(Experiment experiment, Path folder) {
    return SweepRunner.run(Experiments.spec(experiment), folder, found -> publish(found, folder));
  }

  private static Result publish(SweepRunner.Outcome found, Path folder) {
    Path report = folder.resolve(RunFolder.REPORT);
    SweepPage.write(found, report);
    Metrics winner = found.winner();
    Result result =
        new Result(
            SweepPage.answer(found),
            winner.synthetic(),
            found.board(),
            winner.validation(),
            winner.test(),
            folder.resolve(SweepFolder.BEST),
            found.run(),
            report,
            SweepGain.of(found).map(Sweep::gain).orElse(null),
            SettingEffects.of(found).ranked().stream()
                .map(each -> new Importance(each.key(), each.percent(), each.p()))
                .toList(),
            SweepPage.findings(found));
    found
        .tracked()
        .describe(Stream.concat(Stream.of(result.answer()), result.notes().stream()).toList());
    return result;
  }

  private static Gain gain(SweepGain gain) {
    return new Gain(
        gain.values(),
        gain.validation().baseline(),
        gain.test().baseline(),
        gain.validation().gain(),
        gain.test().gain());
  }
}
