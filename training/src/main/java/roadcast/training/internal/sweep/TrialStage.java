package roadcast.training.internal.sweep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.models.TrainingSettings;
import roadcast.training.Listener;
import roadcast.training.Scores;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.jobs.Job;
import roadcast.training.internal.loop.TrainingLoop;
import roadcast.training.internal.pipeline.FitInput;
import roadcast.training.internal.pipeline.Pipeline;
import roadcast.training.internal.run.FitFolder;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.PartReport;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.scoring.PooledScores;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SweepSettings.Objective;

/**
 * Drives a trial's {@link Pipeline} in each fold up to its next pause or its end: its jobs, and
 * then its score.
 */
final class TrialStage {
  private record Awaited(Pipeline pipeline, int part) {}

  private final TrialRecord trial;
  private final List<Pipeline> pipelines = new ArrayList<>();
  private final List<Job> jobs = new ArrayList<>();
  private final List<Awaited> awaited = new ArrayList<>();
  private boolean claimed;

  /** Sets up the trial's run in each fold, and finds the parts that are still to fit. */
  TrialStage(
      TrialRecord trial,
      Settings settings,
      Path run,
      OptionalInt pause,
      List<SharedStages> folds,
      Listener listener) {
    this.trial = trial;
    for (SharedStages shared : folds) {
      FitInput input = shared.load(settings);
      FitFolder template = shared.template(input);
      Pipeline pipeline;
      try (RunFolder folder = RunFolder.lock(shared.beside(run))) {
        // The later stages need no graph, so trials with different ones do not each keep their
        // data.
        pipeline =
            new Pipeline(
                shared.common(settings), folder.open(input.plan(), true).orElseThrow(), pause);
      }
      pipeline.fit().borrowFrom(template);
      pipeline.begin();
      pipelines.add(pipeline);
      for (Job job : pipeline.pendingJobs(pipeline.layout(), listener)) {
        jobs.add(job);
        awaited.add(new Awaited(pipeline, job.part()));
      }
    }
  }

  TrialRecord trial() {
    return trial;
  }

  List<Job> jobs() {
    return jobs;
  }

  /** Hears that some trial's part of this number is fitted, and says whether all of its own are. */
  synchronized boolean isReadyAfter(int part) {
    awaited.removeIf(each -> each.part() == part && each.pipeline().hasPart(part));
    return awaited.isEmpty();
  }

  /** True for the first caller alone, who is then to settle the trial. */
  synchronized boolean claim() {
    boolean first = !claimed;
    claimed = true;
    return first;
  }

  /** One fold's fit as it stands. */
  private record Fitted(Pipeline pipeline, FitLayout layout, List<PartReport> reports) {
    static Fitted of(Pipeline pipeline) {
      FitLayout layout = pipeline.layout();
      return new Fitted(pipeline, layout, pipeline.reports(layout));
    }

    IntStream parts() {
      return IntStream.range(0, reports.size());
    }

    /** Those of the ranked target. */
    List<PartReport> ranked() {
      return reports.subList(0, layout.subgraphs().size());
    }
  }

  /** The trial with its validation score over all folds, as paused, complete or diverged. */
  TrialRecord score(Objective objective, List<ComputeSpec> scopes, DoubleSupplier clock) {
    List<Fitted> folds = pipelines.stream().map(Fitted::of).toList();
    Scores.Overall errors =
        PooledScores.overall(
            folds.stream()
                .map(fold -> fold.pipeline().validate(fold.layout(), scopes).all())
                .toList());
    Require.that(
        Double.isFinite(objective.of(errors)),
        "sweep.objective",
        "no validation target counts towards the " + Words.of(objective),
        "Choose another");
    TrialRecord.Result result =
        new TrialRecord.Result(
            objective.of(errors),
            errors,
            curve(folds),
            folds.get(folds.size() - 1).reports().stream().mapToLong(PartReport::parameters).sum(),
            folds.stream()
                .flatMap(fold -> fold.reports().stream())
                .mapToDouble(PartReport::seconds)
                .sum(),
            clock.getAsDouble());
    for (Fitted fold : folds) {
      TrainingSettings training = fold.pipeline().input().settings().training();
      for (int part = 0; training != null && part < fold.reports().size(); part++) {
        List<Listener.Epoch> epochs = fold.reports().get(part).epochs();
        if (fold.pipeline().isFinished(part) && TrainingLoop.diverged(training, epochs)) {
          return trial.diverged(result, "The loss diverged in epoch " + (epochs.size() + 1));
        }
      }
    }
    return folds.stream().allMatch(fold -> fold.parts().allMatch(fold.pipeline()::isFinished))
        ? trial.complete(result)
        : trial.paused(result);
  }

  /**
   * The mean of the ranked target's parts in all folds, by their nodes. A part that has stopped
   * stays at its last epoch's error.
   */
  private static List<Double> curve(List<Fitted> folds) {
    int epochs =
        folds.stream()
            .flatMap(fold -> fold.ranked().stream())
            .mapToInt(report -> report.epochs().size())
            .max()
            .orElse(0);
    List<Double> curve = new ArrayList<>();
    for (int epoch = 0; epoch < epochs; epoch++) {
      double sum = 0;
      int nodes = 0;
      for (Fitted fold : folds) {
        for (int part = 0; part < fold.ranked().size(); part++) {
          List<Listener.Epoch> log = fold.reports().get(part).epochs();
          double error =
              log.isEmpty() ? Double.NaN : log.get(Math.min(epoch, log.size() - 1)).validationMae();
          if (!Double.isNaN(error)) {
            sum += error * fold.layout().parts().get(part).owned();
            nodes += fold.layout().parts().get(part).owned();
          }
        }
      }
      curve.add(sum / nodes);
    }
    return curve;
  }

  void tidy() {
    pipelines.forEach(Pipeline::tidy);
  }
}
