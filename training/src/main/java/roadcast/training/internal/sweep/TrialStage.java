package roadcast.training.internal.sweep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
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
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SweepSettings.Objective;

/**
 * Drives a trial's {@link Pipeline} up to its next pause or its end: its jobs, and then its score.
 */
final class TrialStage {
  private final TrialRecord trial;
  private final Pipeline pipeline;
  private final List<Job> jobs;
  private final Set<Integer> awaited = new HashSet<>();
  private boolean claimed;

  /** Sets up the trial's run, and finds the parts that are still to fit. */
  TrialStage(
      TrialRecord trial,
      Settings settings,
      Path run,
      OptionalInt pause,
      SharedStages shared,
      Listener listener) {
    this.trial = trial;
    FitInput input = shared.load(settings);
    FitFolder template = shared.template(input);
    try (RunFolder folder = RunFolder.lock(run)) {
      // The later stages need no graph, so trials with different ones do not each keep their data.
      pipeline =
          new Pipeline(
              shared.common(settings), folder.open(input.plan(), true).orElseThrow(), pause);
    }
    pipeline.fit().borrowFrom(template);
    pipeline.begin();
    jobs = pipeline.pendingJobs(pipeline.layout(), listener);
    jobs.forEach(job -> awaited.add(job.part()));
  }

  TrialRecord trial() {
    return trial;
  }

  List<Job> jobs() {
    return jobs;
  }

  /** Hears that some trial's part of this number is fitted, and says whether all of its own are. */
  synchronized boolean isReadyAfter(int part) {
    if (awaited.contains(part) && pipeline.hasPart(part)) {
      awaited.remove(part);
    }
    return awaited.isEmpty();
  }

  /** True for the first caller alone, who is then to settle the trial. */
  synchronized boolean claim() {
    boolean first = !claimed;
    claimed = true;
    return first;
  }

  /** The trial with its validation score, as paused, complete or diverged. */
  TrialRecord score(Objective objective, List<ComputeSpec> scopes, DoubleSupplier clock) {
    FitLayout layout = pipeline.layout();
    List<PartReport> reports = pipeline.reports(layout);
    Scores.Overall errors = pipeline.validate(layout, scopes).all();
    Require.that(
        Double.isFinite(objective.of(errors)),
        "sweep.objective",
        "no validation target counts towards the " + Words.of(objective),
        "Choose another");
    TrialRecord.Result result =
        new TrialRecord.Result(
            objective.of(errors),
            errors,
            curve(layout, reports.subList(0, layout.subgraphs().size())),
            reports.stream().mapToLong(PartReport::parameters).sum(),
            reports.stream().mapToDouble(PartReport::seconds).sum(),
            clock.getAsDouble());
    TrainingSettings training = pipeline.input().settings().training();
    for (int part = 0; training != null && part < reports.size(); part++) {
      List<Listener.Epoch> epochs = reports.get(part).epochs();
      if (pipeline.isFinished(part) && TrainingLoop.diverged(training, epochs)) {
        return trial.diverged(result, "The loss diverged in epoch " + (epochs.size() + 1));
      }
    }
    return IntStream.range(0, reports.size()).allMatch(pipeline::isFinished)
        ? trial.complete(result)
        : trial.paused(result);
  }

  /**
   * The mean of the ranked target's parts, by their nodes. A part that has stopped stays at its
   * last epoch's error.
   */
  private static List<Double> curve(FitLayout layout, List<PartReport> reports) {
    int epochs = reports.stream().mapToInt(report -> report.epochs().size()).max().orElse(0);
    List<Double> curve = new ArrayList<>();
    for (int epoch = 0; epoch < epochs; epoch++) {
      double sum = 0;
      int nodes = 0;
      for (int part = 0; part < reports.size(); part++) {
        List<Listener.Epoch> log = reports.get(part).epochs();
        double error =
            log.isEmpty() ? Double.NaN : log.get(Math.min(epoch, log.size() - 1)).validationMae();
        if (!Double.isNaN(error)) {
          sum += error * layout.parts().get(part).owned();
          nodes += layout.parts().get(part).owned();
        }
      }
      curve.add(sum / nodes);
    }
    return curve;
  }

  void tidy() {
    pipeline.tidy();
  }
}
