package roadcast.training.internal.sweep;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Leaderboard.Status;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.search.Dimension;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.SweepSettings;
import roadcast.training.internal.tracking.TrackedRun;
import roadcast.training.internal.tracking.Tracker;

/** A sweep's tracked run, with a child for each trial that has come to something. */
record SweepTracking(TrackedRun parent, SweepSettings settings, Path folder) {
  /** Starts or resumes it. Its params hold the space, and no value of a swept key. */
  static SweepTracking open(Tracker tracker, SweepSettings settings, FitPlan plan, Path folder) {
    TrackedRun parent =
        tracker.open(
            folder,
            folder,
            () -> {
              Map<String, String> params = TrackedRun.params(plan);
              for (Dimension swept : settings.space().dimensions()) {
                params.keySet().removeIf(key -> (key + ".").startsWith(swept.key() + "."));
              }
              return params;
            });
    parent.send();
    return new SweepTracking(parent, settings, folder);
  }

  /** A trial as it stands; one that waits has nothing new. */
  void add(TrialRecord trial) {
    if (parent.isOn() && trial.status() != Status.WAITING) {
      Map<String, String> params = new TreeMap<>(settings.space().texts(trial.point()));
      if (trial.status() != Status.INVALID) {
        params.putAll(ResolvedSettings.identity(settings.at(trial.point())));
      }
      end(parent.child("trial " + trial.number(), params), trial);
    }
  }

  private static void end(TrackedRun run, TrialRecord trial) {
    TrialRecord.Result result = trial.result();
    if (result != null) {
      run.took(result.fitSeconds());
      run.errors("validation", result.validation());
      run.score("fit_seconds", result.fitSeconds());
      run.score("parameters", (double) result.parameters());
      for (int epoch = 0; epoch < trial.epochs(); epoch++) {
        run.point("epoch/validation_mae", epoch + 1, result.curve().get(epoch));
      }
    }
    run.tag("roadcast.status", Words.of(trial.status()));
    run.describe(trial.reason().isEmpty() ? List.of() : List.of(trial.reason() + "."));
    run.end(trial.scored() ? TrackedRun.Stage.FINISHED : TrackedRun.Stage.FAILED);
  }

  /** Ends it, with the baseline, the winner's errors and the files. */
  void finish(SweepRunner.Outcome found) {
    if (found.baseline() instanceof Baseline.Fitted fitted) {
      TrackedRun run = parent.child("baseline", ResolvedSettings.identity(fitted.settings()));
      if (fitted.test() != null) {
        run.errors("test", fitted.test());
      }
      end(run, fitted.trial());
    }
    TrialRecord best = found.trials().get(0);
    parent.tag("roadcast.best_trial", String.valueOf(best.number()));
    parent.errors("validation", requireNonNull(best.result()).validation());
    if (found.winner().test() != null) {
      parent.errors("test", found.winner().test().all());
    }
    parent.files(folder, RunFolder.REPORT, SweepFolder.CSV, SweepFolder.BEST);
    boolean crashed = found.trials().stream().anyMatch(trial -> trial.status() == Status.FAILED);
    parent.end(crashed ? TrackedRun.Stage.FAILED : TrackedRun.Stage.FINISHED);
  }
}
