package roadcast.training.internal.sweep;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Leaderboard.Status;
import roadcast.training.Listener;
import roadcast.training.Scores;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.pipeline.Pipeline;
import roadcast.training.internal.run.DamagedFile;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.Folders;
import roadcast.training.internal.run.JsonFile;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.search.SearchMethod;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SweepSettings;

/**
 * Fits the {@link Baseline} as a trial that never pauses. The search never sees it, so it takes no
 * number, counts towards no {@code sweep.trials}, and cannot win.
 */
final class BaselineTrial {
  static final int NUMBER = 0;

  /**
   * The content of {@code baseline.json}. The written value of a swept key may change between
   * calls, so it has a plan of its own.
   */
  private record Stored(FitPlan plan, TrialRecord trial, Scores.@Nullable Overall test) {}

  private final SweepSettings sweep;
  private final Path folder;
  private final Path file;
  private final List<SharedStages> folds;
  private final TrialLedger ledger;
  private final Listener listener;

  /** Null where there is no baseline, for the reason that follows. */
  private @Nullable Settings settings;

  private String absence = "";
  private @Nullable Stored stored;

  /** The number of a grid's trial with the same settings, which saves a fit. */
  private OptionalInt twin = OptionalInt.empty();

  BaselineTrial(
      SweepSettings sweep,
      Path folder,
      List<SharedStages> folds,
      TrialLedger ledger,
      Listener listener) {
    this.sweep = sweep;
    this.folder = folder;
    this.file = SweepFolder.run(folder, NUMBER).resolve("baseline.json");
    this.folds = folds;
    this.ledger = ledger;
    this.listener = listener;
    if (!sweep.section().baseline()) {
      absence = "sweep.baseline is false";
    } else if (sweep.choosesModelFreely()) {
      absence = "the model is swept, and the settings name none of their own";
    } else {
      try {
        open(sweep.unswept());
      } catch (BadInputException e) {
        Interruption.check();
        absence =
            "the settings do not work without the swept values ("
                + e.place()
                + ": "
                + e.problem()
                + ")";
      }
    }
  }

  private void open(Settings unswept) {
    FitPlan plan = last().load(unswept).plan();
    Stored found =
        read()
            .filter(old -> old.plan().differences(plan).isEmpty())
            .filter(old -> old.trial().status() != Status.FAILED)
            .orElse(new Stored(plan, TrialRecord.proposed(NUMBER, List.of()), null));
    if (found.trial().status() == Status.WAITING) {
      // A record of other settings must not outlast their fit.
      Folders.delete(file);
      if (sweep.section().method() == SearchMethod.GRID && !sweep.section().halving()) {
        twin =
            IntStream.rangeClosed(1, sweep.budget().orElseThrow())
                .filter(number -> sweep.isUnswept(sweep.space().nth(number - 1)))
                .findFirst();
      }
    }
    stored = found;
    settings = unswept;
  }

  /** What is damaged is worked out again. */
  private Optional<Stored> read() {
    try {
      return Files.exists(file) ? Optional.of(JsonFile.read(file, Stored.class)) : Optional.empty();
    } catch (BadInputException e) {
      Interruption.check();
      listener.warning(DamagedFile.warning(e, "the baseline is scored again"));
      return Optional.empty();
    }
  }

  private SharedStages last() {
    return folds.get(folds.size() - 1);
  }

  /** Its record, if it has yet to be fitted. */
  synchronized Optional<TrialRecord> waiting() {
    return Optional.ofNullable(stored)
        .map(Stored::trial)
        .filter(trial -> twin.isEmpty() && trial.status() == Status.WAITING);
  }

  Settings settings() {
    return requireNonNull(settings);
  }

  synchronized void settle(TrialRecord trial) {
    save(trial, null);
    ledger.announce("The baseline", trial);
  }

  private void save(TrialRecord trial, Scores.@Nullable Overall test) {
    stored = new Stored(requireNonNull(stored).plan(), trial, test);
    JsonFile.write(file, stored);
  }

  /** After the search, it is scored on test too, where no choice flatters the winner. */
  synchronized Baseline conclude(List<ComputeSpec> scopes) {
    if (stored == null) {
      return new Baseline.Absent(absence);
    }
    TrialRecord trial =
        ledger.trials().stream()
            .filter(each -> each.number() == twin.orElse(NUMBER))
            .findFirst()
            .orElse(stored.trial());
    if (trial.status() == Status.WAITING) {
      return new Baseline.Absent(
          "the time was up before it was fitted; a larger sweep.time goes on");
    }
    if (trial.status() != Status.COMPLETE) {
      return new Baseline.Absent(
          "it is recorded as " + Words.of(trial.status()) + " (" + trial.reason() + ")");
    }
    Scores.Overall test = stored.test();
    if (test == null && last().common(settings()).data().split().hasTest()) {
      try {
        test = test(SweepFolder.run(folder, trial.number()), scopes);
        save(trial, test);
      } catch (BadInputException e) {
        Interruption.check();
        listener.warning("The baseline has no score on test. " + e.getMessage());
      }
    }
    return new Baseline.Fitted(settings(), trial, test);
  }

  private Scores.Overall test(Path run, List<ComputeSpec> scopes) {
    Pipeline pipeline = new Pipeline(last().common(settings()), RunFolder.newestFit(run));
    return pipeline.test(pipeline.layout(), scopes).all();
  }
}
