package roadcast.training.internal.stages;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.Split;
import roadcast.datasets.internal.Words;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.models.Partition;
import roadcast.training.FitFailedException;
import roadcast.training.Listener;
import roadcast.training.Scores;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.devices.Allocation;
import roadcast.training.internal.devices.Placement;
import roadcast.training.internal.jobs.ExecutorType;
import roadcast.training.internal.jobs.ExecutorType.Failure;
import roadcast.training.internal.jobs.Job;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.jobs.Resources;
import roadcast.training.internal.scoring.Scorer;
import roadcast.training.internal.scoring.StitchedModel;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.store.FitFolder;
import roadcast.training.internal.store.Layout;
import roadcast.training.internal.store.Metrics;
import roadcast.training.internal.store.PartLayout;
import roadcast.training.internal.store.PartReport;
import roadcast.training.internal.store.Plan;
import roadcast.training.internal.store.Provenance;
import roadcast.training.internal.store.RunFolder;
import roadcast.training.internal.store.Stopwatch;

/** Takes a run through whichever of its stages are still to do. */
public final class Training {
  private final Prepared prepared;
  private final Plan plan;
  private final FitFolder fit;
  private final Listener listener;

  private Training(Prepared prepared, Plan plan, FitFolder fit, Listener listener) {
    this.prepared = prepared;
    this.plan = plan;
    this.fit = fit;
    this.listener = listener;
  }

  public static void run(
      Settings settings, Path out, ResourceRequest request, boolean overwrite, Listener listener) {
    Placement placement = request.place(settings);
    Prepared prepared = Prepared.of(settings, listener);
    Plan plan = prepared.plan();
    try (RunFolder run = RunFolder.lock(out)) {
      Optional<FitFolder> fit = run.open(plan, overwrite);
      if (fit.isEmpty()) {
        listener.note("This run is already complete.");
        return;
      }
      try {
        new Training(prepared, plan, fit.get(), listener).complete(request, placement);
      } catch (BadInputException e) {
        run.abandonIfEmpty(fit.get());
        throw e;
      }
      run.commit(fit.get());
    }
  }

  private void complete(ResourceRequest request, Placement placement) {
    Stopwatch stopwatch = fit.stopwatch();
    fit.writeSettings(prepared.settings());
    Layout layout = fit.hasLayout() ? fit.layout(plan) : partition();
    Resources resources = request.allot(placement, layout.parts().size());
    listener.note(placement.reason());
    listener.note(
        "Fitting "
            + prepared.settings().model().type()
            + " on "
            + Words.count(layout.parts().size(), "part")
            + ", with "
            + Words.count(resources.workers(), "worker")
            + " of "
            + Words.count(resources.threads(), "thread")
            + ".");
    fitParts(layout, request.executorFor(placement), resources, stopwatch);
    score(layout, resources, stopwatch.seconds());
  }

  private Layout partition() {
    Partition partition = prepared.partition(listener);
    int halo = prepared.settings().partition().halo();
    Layout layout =
        Layout.of(partition, prepared.graph(), halo, DailyProfile.of(prepared.training()));
    fit.writeLayout(layout, partition, plan.nodes());
    return layout;
  }

  private void fitParts(
      Layout layout, ExecutorType executor, Resources resources, Stopwatch stopwatch) {
    List<Integer> sizes = layout.parts().stream().map(PartLayout::size).toList();
    listener.fitting(sizes);
    List<Job> jobs = new ArrayList<>();
    for (int part = 0; part < sizes.size(); part++) {
      if (isDone(part)) {
        listener.fitted(part);
      } else {
        jobs.add(new Job(fit.path(), part));
      }
    }
    if (jobs.isEmpty()) {
      return;
    }
    // The largest go first, so that the last to finish are small.
    jobs.sort(Comparator.comparingInt(job -> -sizes.get(job.part())));
    Dataset dataset = prepared.dataset();
    Readings seen = dataset.readings().slice(0, prepared.split().validationEnd());
    ArrowStore.write(dataset.withReadings(seen).withGraph(prepared.graph()), fit.jobData());
    List<Failure> failures = executor.run(jobs, resources, new Timed(listener, stopwatch));
    if (!failures.isEmpty()) {
      throw explain(failures, sizes.size());
    }
  }

  private boolean isDone(int part) {
    if (!fit.hasPart(part)) {
      return false;
    }
    try {
      fit.model(part);
      fit.report(part);
      return true;
    } catch (BadInputException e) {
      Interruption.check();
      listener.warning(
          e.place()
              + " cannot be used ("
              + e.problem()
              + "), so part "
              + part
              + " is fitted again.");
      return false;
    }
  }

  private RuntimeException explain(List<Failure> failures, int parts) {
    List<Failure> ordered =
        failures.stream().sorted(Comparator.comparingInt(failure -> failure.job().part())).toList();
    List<String> crashes =
        ordered.stream()
            .filter(failure -> !(failure.cause() instanceof BadInputException))
            .map(
                failure ->
                    "Part "
                        + failure.job().part()
                        + " failed "
                        + Words.count(failure.attempts(), "time")
                        + ": "
                        + failure.cause().getMessage()
                        + ". Its log is "
                        + fit.log(failure.job().part())
                        + ".")
            .toList();
    Failure first = ordered.get(0);
    if (crashes.isEmpty() && first.cause() instanceof BadInputException refusal) {
      String where = parts == ordered.size() ? "" : " (in part " + first.job().part() + ")";
      return new BadInputException(
          refusal.place(), refusal.problem() + where, refusal.remedy(), refusal);
    }
    return new FitFailedException(
        String.join("\n", crashes) + "\nFinished work is kept; the same command resumes the run.",
        first.cause());
  }

  private void score(Layout layout, Resources resources, double fitSeconds) {
    Settings settings = prepared.settings();
    Readings readings = prepared.dataset().readings();
    Split split = prepared.split();
    List<PartReport> reports =
        IntStream.range(0, layout.parts().size()).mapToObj(fit::report).toList();
    listener.note("Scoring.");
    int threads = Math.min(Allocation.defaultThreads(), resources.workers() * resources.threads());
    try (StitchedModel model = new StitchedModel(settings, layout, fit::model, threads)) {
      Function<Split.Origins, Scores> scoring =
          origins -> Scorer.score(model, readings, origins, Scorer.Observer.NONE);
      Metrics metrics =
          new Metrics(
              fitSeconds,
              scoring.apply(split.validation(settings.horizon())),
              split.hasTest() ? scoring.apply(split.test(settings.horizon())) : null,
              reports.stream().mapToLong(PartReport::parameters).sum(),
              reports.size(),
              plan.synthetic());
      fit.writeResults(metrics, Provenance.now(plan, resources, reports), reports);
    }
  }

  /** Passes events on, and saves the time so far whenever work is saved. */
  private record Timed(Listener next, Stopwatch stopwatch) implements Listener {
    @Override
    public void note(String message) {
      next.note(message);
    }

    @Override
    public void warning(String message) {
      next.warning(message);
    }

    @Override
    public void step(Step step) {
      next.step(step);
    }

    @Override
    public void epoch(Epoch epoch) {
      stopwatch.keep();
      next.epoch(epoch);
    }

    @Override
    public void fitted(int part) {
      stopwatch.keep();
      next.fitted(part);
    }
  }
}
