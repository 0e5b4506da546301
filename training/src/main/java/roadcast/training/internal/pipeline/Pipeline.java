package roadcast.training.internal.pipeline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.models.Partition;
import roadcast.training.Listener;
import roadcast.training.PointForecast;
import roadcast.training.Scores;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.jobs.Job;
import roadcast.training.internal.jobs.RemarkRecorder;
import roadcast.training.internal.jobs.Resources;
import roadcast.training.internal.run.FitFolder;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.Folders;
import roadcast.training.internal.run.Metrics;
import roadcast.training.internal.run.PartReport;
import roadcast.training.internal.run.Provenance;
import roadcast.training.internal.run.Remarks;
import roadcast.training.internal.run.ServiceFacts;
import roadcast.training.internal.scoring.Scorer;
import roadcast.training.internal.scoring.StitchedModel;

/**
 * The stages of one fit, in their order: partition, jobs, validation, and the full assessment. Each
 * leaves its result in the fit's folder, so any later command can go on from there. {@link
 * RunTrainer} drives them for {@code train} and {@code benchmark}, and a sweep for each trial.
 *
 * @param pause the epoch after which the jobs stop for now; empty to fit to the end
 */
public record Pipeline(FitInput input, FitFolder fit, OptionalInt pause) {
  /** Without a pause. */
  public Pipeline(FitInput input, FitFolder fit) {
    this(input, fit, OptionalInt.empty());
  }

  /** Stores the settings and the pause, where the jobs will read them. */
  public void begin() {
    fit.writeSettings(input.settings());
    fit.writeCovariates(input.data().covariates().plan());
    fit.setPause(pause);
  }

  /** Splits the network, and stores the layout. */
  public void partition(Listener listener) {
    PreparedData data = input.data();
    RemarkRecorder heard = new RemarkRecorder(listener);
    Partition partition = data.partition(heard);
    fit.writeLayout(
        data.layout(partition), partition, data.dataset().readings().nodes(), heard.remarks());
  }

  public FitLayout layout() {
    return fit.layout(input.plan());
  }

  /**
   * Stores all that jobs may see: the training and validation steps with their covariates, and the
   * graph.
   */
  public void writeJobData() {
    PreparedData data = input.data();
    ArrowStore.write(
        data.dataset().withReadings(beforeTest()).withGraph(data.graph()), fit.jobData());
    data.covariates()
        .values()
        .forEach(
            (side, values) ->
                ArrowStore.write(
                    new Dataset(
                        values.slice(0, data.split().validationEnd()),
                        null,
                        List.of(),
                        Quantity.OTHER,
                        false),
                    fit.jobData(side)));
  }

  private Readings beforeTest() {
    return input.data().dataset().readings().slice(0, input.data().split().validationEnd());
  }

  /**
   * A job for each part that is not yet fitted up to the pause. The largest go first, so that the
   * last to finish are small.
   */
  public List<Job> pendingJobs(FitLayout layout, Listener listener) {
    return IntStream.range(0, layout.parts().size())
        .filter(part -> !holder(part).holdsPart(part, listener))
        .mapToObj(part -> new Job(fit.path(), part))
        .sorted(Comparator.comparingInt(job -> -layout.parts().get(job.part()).size()))
        .toList();
  }

  /** Whether a part's job has left its result, at the pause or at the end. */
  public boolean hasPart(int part) {
    return holder(part).hasPart(part);
  }

  /** Whether a part is fitted to the end, and has no epochs left to train. */
  public boolean isFinished(int part) {
    return fit.hasPart(part);
  }

  /** Where a part is, or will be if it pauses. */
  private FitFolder holder(int part) {
    return isFinished(part) || pause.isEmpty() ? fit : fit.pausedAt(pause.getAsInt());
  }

  public List<PartReport> reports(FitLayout layout) {
    return IntStream.range(0, layout.parts().size())
        .mapToObj(part -> holder(part).report(part))
        .toList();
  }

  private StitchedModel model(FitLayout layout, int targets, List<ComputeSpec> scopes) {
    return new StitchedModel(
        input.settings(),
        input.data().covariates().covariates(),
        layout,
        part -> holder(part).model(part),
        input.floors().subList(0, targets),
        scopes);
  }

  /** Scores the ranked target as its parts stand on validation, without a look at the test part. */
  public Scores validate(FitLayout layout, List<ComputeSpec> scopes) {
    try (StitchedModel model = model(layout, 1, scopes)) {
      Split.Origins origins = input.data().split().validation(model.horizon());
      return Scorer.score(model, beforeTest(), origins, PointForecast.MEDIAN, Scorer.Observer.NONE)
          .get(0);
    }
  }

  /** Scores the ranked target of a finished fit on test, and stores nothing. */
  public Scores test(FitLayout layout, List<ComputeSpec> scopes) {
    try (StitchedModel model = model(layout, 1, scopes)) {
      Split.Origins origins = input.data().split().test(model.horizon());
      Readings readings = input.data().dataset().readings();
      return Scorer.score(model, readings, origins, PointForecast.MEDIAN, Scorer.Observer.NONE)
          .get(0);
    }
  }

  /** Calibrates the intervals, scores validation and test, and stores the results. */
  void assess(FitLayout layout, Resources resources, double fitSeconds) {
    List<PartReport> reports = reports(layout);
    List<Remarks> remarks = new ArrayList<>(List.of(input.remarks(), fit.partitionRemarks()));
    for (int part = 0; part < reports.size(); part++) {
      remarks.add(reports.get(part).remarks().prefixed(layout.prefix(part)));
    }
    try (StitchedModel model = model(layout, layout.targetCount(), resources.scoring())) {
      List<Assessment> found = Assessment.of(model, input, layout.profile());
      List<Metrics> each = new ArrayList<>();
      for (Assessment assessment : found) {
        int target = each.size();
        fit.writeIntervals(target, assessment.intervals());
        List<PartReport> own =
            IntStream.range(0, reports.size())
                .filter(part -> layout.parts().get(part).forecasts(target))
                .mapToObj(reports::get)
                .toList();
        each.add(metrics(assessment, own, layout, fitSeconds));
      }
      Metrics metrics =
          metrics(found.get(0), reports, layout, fitSeconds).withTargets(layout.byTarget(each));
      PreparedData data = input.data();
      fit.writeServiceFacts(
          ServiceFacts.of(data.dataset(), data.graph(), layout.profile(), data.split()));
      fit.writeResults(
          metrics, Provenance.now(input.plan(), resources.describe(), remarks), reports);
    }
  }

  private Metrics metrics(
      Assessment found, List<PartReport> reports, FitLayout layout, double fitSeconds) {
    return new Metrics(
        fitSeconds,
        found.validation(),
        found.test(),
        found.coverage(),
        reports.stream().mapToLong(PartReport::parameters).sum(),
        layout.subgraphs().size(),
        input.plan().synthetic(),
        Map.of());
  }

  /** Removes what a fit that stops here no longer needs. Checkpoints and logs stay. */
  public void tidy() {
    fit.discardJobData();
    pause.ifPresent(epoch -> Folders.delete(fit.pausedAt(epoch).path()));
  }
}
