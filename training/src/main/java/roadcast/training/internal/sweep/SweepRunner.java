package roadcast.training.internal.sweep;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.function.Function;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;
import roadcast.models.TrainingSettings;
import roadcast.training.FitFailedException;
import roadcast.training.Leaderboard;
import roadcast.training.Leaderboard.Status;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.ProgressEvent;
import roadcast.training.internal.devices.Placement;
import roadcast.training.internal.jobs.ExecutorType.Failure;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.pipeline.FitInput;
import roadcast.training.internal.pipeline.Fold;
import roadcast.training.internal.pipeline.OutputGuard;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.pipeline.RunTrainer;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.Metrics;
import roadcast.training.internal.search.SearchMethod;
import roadcast.training.internal.settings.SweepSettings;
import roadcast.training.internal.settings.UnusedSettings;
import roadcast.training.internal.tracking.TrackedRun;
import roadcast.training.internal.tracking.Tracker;

/** Runs a sweep: batches of trials until the budget is spent, and then the winner's test. */
public final class SweepRunner {
  /**
   * What a search found.
   *
   * @param trials in the order of the board, so the winner is the first
   * @param run the winner's
   * @param winner the figures of that run, which alone of the trials is scored on test
   * @param tracked the sweep's run in MLflow, which is still open
   */
  public record Outcome(
      SweepSettings settings,
      List<TrialRecord> trials,
      Leaderboard board,
      Path run,
      Metrics winner,
      Baseline baseline,
      TrackedRun tracked) {}

  private final SweepSettings settings;
  private final SweepFolder folder;

  /** For each fold. */
  private final List<SharedStages> shared;

  private final SweepResources compute;
  private final TrialLedger ledger;
  private final BaselineTrial baseline;
  private final SweepTracking tracking;
  private final Listener listener;

  private SweepRunner(
      SweepSettings settings,
      SweepFolder folder,
      FitInput data,
      List<Fold> folds,
      SweepResources compute,
      Tracker tracker,
      ExperimentSpec spec) {
    this.settings = settings;
    this.folder = folder;
    this.compute = compute;
    this.listener = spec.listener();
    this.shared =
        folds.stream().map(fold -> new SharedStages(folder.shared(), fold, data)).toList();
    SortedMap<String, String> identity = settings.identity();
    identity.putAll(data.data().given().identity());
    FitPlan plan = data.plan().withSettings(identity);
    List<TrialRecord> trials = folder.open(plan, spec.overwrite());
    this.ledger = new TrialLedger(settings, folder, trials, data.data().dataset().unit(), listener);
    this.baseline = new BaselineTrial(settings, folder.path(), shared, ledger, listener);
    this.tracking = SweepTracking.open(tracker, settings, plan, folder.path());
    trials.forEach(tracking::add);
  }

  /** Searches, and then calls {@code finish} while the folder is still locked. */
  public static <T> T run(ExperimentSpec spec, Path out, Function<Outcome, T> finish) {
    SweepSettings settings = SweepSettings.of(spec.written());
    UnusedSettings.of(settings).forEach(spec.listener()::warning);
    for (Path output : SweepFolder.contents(out)) {
      OutputGuard.requireApart(output, spec.written().files());
      OutputGuard.requireApart(output, settings.files());
    }
    Placement placement = spec.request().place(settings.common());
    FitInput data = FitInput.load(settings.common(), ResourceRequest.DEFAULTS, spec.listener());
    List<Fold> folds = Fold.ofValidations(settings.folds(), data.data());
    folds.forEach(fold -> requireValidation(data.data(), fold));
    try (Tracker tracker = Tracker.of(spec.written(), "sweep", spec.listener());
        SweepFolder folder = new SweepFolder(out)) {
      spec.request().check(placement, folder.path(), spec.listener());
      SweepResources compute = SweepResources.of(spec.request(), placement);
      SweepRunner runner = new SweepRunner(settings, folder, data, folds, compute, tracker, spec);
      Outcome found = runner.search(out);
      T result = finish.apply(found);
      runner.tracking.finish(found);
      return result;
    } catch (BadInputException e) {
      // An interrupt closes the file in use, which then seems to be at fault.
      Interruption.check();
      throw e;
    }
  }

  private static void requireValidation(PreparedData data, Fold fold) {
    Require.that(
        PreparedData.hasTarget(
            data.dataset()
                .readings()
                .slice(fold.split().trainingEnd(), fold.split().validationEnd())),
        data.settings().data().place(),
        "its validation period has no reading" + fold.mention() + ", so trials cannot be ranked",
        "Check data.missing, data.end and split");
  }

  private Outcome search(Path out) {
    announce();
    ledger.trials().stream()
        .filter(trial -> trial.status() == Status.FAILED)
        .forEach(trial -> ledger.replace(trial.with(Status.WAITING, "")));
    TrialScheduler scheduler = new TrialScheduler(settings, ledger, compute.workers());
    while (!isOver()) {
      List<TrialRecord> batch = new ArrayList<>(scheduler.next(timeIsUp()));
      // It is long, so it starts early, but a winner comes no later for it.
      if (!timeIsUp() && (!batch.isEmpty() || ledger.leader().isPresent())) {
        baseline.waiting().ifPresent(trial -> batch.add(Math.min(1, batch.size()), trial));
      }
      if (batch.isEmpty()) {
        break;
      }
      ledger.show();
      run(batch);
      shared.forEach(SharedStages::trim);
    }
    if (timeIsUp()) {
      listener.note("The time is up. A larger sweep.time goes on from here.");
    }
    shared.forEach(SharedStages::clear);
    ledger.publish();
    TrialRecord best = ledger.leader().orElseThrow(() -> nothingFound(out));
    return new Outcome(
        settings,
        ledger.ranked(),
        ledger.board(),
        SweepFolder.run(out, best.number()),
        assessWinner(best, out),
        baseline.conclude(compute.resources().scoring()),
        tracking.parent());
  }

  private void announce() {
    SweepSettings.Section section = settings.section();
    listener.note(compute.resources().placement().reason());
    listener.note(
        "Sweeping "
            + Words.count(settings.space().dimensions().size(), "setting")
            + " by "
            + section.method().title()
            + (section.halving() ? " and halving" : "")
            + (settings.folds() > 1 ? " over " + settings.folds() + " folds" : "")
            + ", with "
            + Words.count(compute.workers(), "worker")
            + " of "
            + Words.count(compute.resources().threads(), "thread")
            + (ledger.trials().isEmpty()
                ? "."
                : ", on from " + Words.count(ledger.trials().size(), "trial") + "."));
    int budget = settings.budget().orElse(0);
    if (section.method().learns(budget - 1)
        && budget <= compute.workers()
        && budget < settings.space().size()
        && ledger.trials().isEmpty()) {
      listener.warning(
          "All trials start before any has a score, so TPE draws them at random."
              + " Raise sweep.trials, or lower --workers.");
    }
    if (section.method() == SearchMethod.GRID && budget < settings.space().size()) {
      listener.warning(
          "sweep.trials stops the grid after "
              + budget
              + " of its "
              + Words.count((long) settings.space().size(), "point")
              + ".");
    }
    TrainingSettings training = settings.common().training();
    if (section.halving() && (training == null || training.epochs() <= settings.grace())) {
      listener.warning("Halving saves nothing on a trial with no more epochs than sweep.grace.");
    }
  }

  private boolean timeIsUp() {
    TimeSpan time = settings.section().time();
    return time != null && ledger.seconds() >= time.duration().toSeconds();
  }

  /** Time ends a search only once it has a winner. */
  private boolean isOver() {
    return timeIsUp() && ledger.leader().isPresent();
  }

  private void run(List<TrialRecord> trials) {
    SuccessiveHalving halving = SuccessiveHalving.of(settings);
    List<TrialStage> stages = new ArrayList<>();
    for (TrialRecord trial : trials) {
      Interruption.check();
      if (isOver()) {
        return;
      }
      try {
        Path run = SweepFolder.run(folder.path(), trial.number());
        stages.add(
            trial.number() == BaselineTrial.NUMBER
                ? new TrialStage(
                    trial, baseline.settings(), run, OptionalInt.empty(), shared, listener)
                : new TrialStage(
                    trial,
                    settings.at(trial.point()),
                    run,
                    halving.pause(trial),
                    shared,
                    listener));
      } catch (RuntimeException | OutOfMemoryError e) {
        giveUp(trial, e, "");
      }
    }
    new TrialBatch(stages, compute, this::score, this::fail, this::hear).run(this::isOver);
  }

  /** Records what went wrong, unless the trial is not to blame. */
  private void giveUp(TrialRecord trial, Throwable failure, String more) {
    Interruption.check();
    if (failure instanceof BadInputException bad && folder.isAtFault(bad)) {
      throw bad;
    }
    settle(trial.failed(failure, more));
  }

  private void settle(TrialRecord trial) {
    if (trial.number() == BaselineTrial.NUMBER) {
      baseline.settle(trial);
    } else {
      ledger.settle(trial);
      tracking.add(trial);
    }
  }

  /** Completes the winner's run, which scores it on test; once, as a complete run stays so. */
  private Metrics assessWinner(TrialRecord best, Path out) {
    listener.note("Trial " + best.number() + " is the best on validation.");
    FitInput data = shared.get(shared.size() - 1).load(settings.at(best.point()));
    Path run = SweepFolder.run(out, best.number());
    // A trial's seconds are those of all its folds, and the run is of one.
    double seconds = requireNonNull(best.result()).fitSeconds() / settings.folds();
    try {
      return RunTrainer.assess(data, run, compute.resources(), seconds).metrics();
    } catch (BadInputException e) {
      String remedy = "Mend that, or train " + out.resolve(SweepFolder.BEST) + " in a new folder";
      throw new BadInputException(e.place(), e.problem(), remedy, e);
    }
  }

  private RuntimeException nothingFound(Path out) {
    TrialRecord first = ledger.ranked().get(0);
    String problem =
        "none of its "
            + Words.count(ledger.trials().size(), "trial")
            + " came to a score (trial "
            + first.number()
            + ": "
            + first.reason()
            + ")";
    return ledger.trials().stream().anyMatch(trial -> trial.status() == Status.FAILED)
        ? new FitFailedException(
            out + ": " + problem + ". The same command tries the failed ones again.",
            new IllegalStateException(first.reason()))
        : new BadInputException(
            out.toString(),
            problem,
            "See each reason in its " + SweepFolder.CSV + ", mend the cause and add --overwrite");
  }

  private void score(TrialStage stage) {
    TrialRecord scored;
    try {
      scored =
          stage.score(
              settings.section().objective(),
              compute.resources().scoringMeanwhile(),
              ledger::seconds);
    } catch (RuntimeException | OutOfMemoryError e) {
      giveUp(stage.trial(), e, "");
      stage.tidy();
      return;
    }
    settle(scored);
    stage.tidy();
  }

  private void fail(TrialStage stage, Failure failure) {
    giveUp(stage.trial(), failure.cause(), "; its log is " + failure.job().log());
    stage.tidy();
  }

  /** Hears the jobs. A divergence is told later, with its trial's number. */
  private void hear(ProgressEvent event) {
    if (event instanceof ProgressEvent.EpochEnded) {
      ledger.progress();
    } else if (event instanceof ProgressEvent.Warning warning && !warning.divergence()) {
      warning.tell(listener);
    }
  }
}
