package roadcast.training.internal.pipeline;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Listener;
import roadcast.training.internal.EventSink;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.ProgressEvent;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.devices.Placement;
import roadcast.training.internal.jobs.ExecutorType;
import roadcast.training.internal.jobs.Job;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.jobs.Resources;
import roadcast.training.internal.run.FitFolder;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.PartLayout;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.run.Stopwatch;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.Settings;

/** Locks a run, and takes it through whichever stages of the {@link Pipeline} are still to do. */
public final class RunTrainer {
  private RunTrainer() {}

  /** Returns the complete run, with the data that it read. */
  public static TrainedRun train(
      Settings settings, Path out, ResourceRequest request, boolean overwrite, Listener listener) {
    return train(settings, false, out, request, overwrite, listener);
  }

  /** The same, for settings that may be those of a {@link Fold} before the last. */
  public static TrainedRun train(
      Settings settings,
      boolean earlierFold,
      Path out,
      ResourceRequest request,
      boolean overwrite,
      Listener listener) {
    try {
      return attempt(settings, earlierFold, out, request, overwrite, listener);
    } catch (BadInputException e) {
      // An interrupt closes the file in use, which then seems to be at fault.
      Interruption.check();
      throw e;
    }
  }

  /** Scores and completes a run whose parts are all fitted. One that is complete stays as it is. */
  public static StoredRun assess(FitInput input, Path out, Resources resources, double fitSeconds) {
    try (RunFolder run = RunFolder.lock(out)) {
      Optional<FitFolder> fit = run.open(input.plan(), false);
      if (fit.isPresent()) {
        Pipeline pipeline = new Pipeline(input, fit.get());
        pipeline.begin();
        pipeline.assess(pipeline.layout(), resources, fitSeconds);
        run.commit(fit.get());
      }
      return run.stored();
    }
  }

  private static TrainedRun attempt(
      Settings settings,
      boolean earlierFold,
      Path out,
      ResourceRequest request,
      boolean overwrite,
      Listener listener) {
    Placement placement = request.place(settings);
    // A cluster's workers have heaps of their own, and a complete run may need no fit.
    if (!request.onCluster() && (overwrite || !StoredRun.isComplete(out))) {
      ExampleRoom.requireBeforeReading(
          settings,
          placement instanceof Placement.Cpu
              ? Optional.of(request.allot(placement, 1).compute())
              : Optional.empty());
    }
    if (overwrite) {
      RunFolder.requireNotWithin(out, settings.data().readingsPaths());
    }
    FitInput input = FitInput.load(settings, earlierFold, request, listener);
    try (RunFolder run = RunFolder.lock(out)) {
      Optional<FitFolder> fit = run.open(input.plan(), overwrite);
      if (fit.isEmpty()) {
        listener.note("This run is already complete.");
        List<ComputeSpec> scoring =
            placement instanceof Placement.Cuda
                ? request.allot(placement, run.stored().layout().parts().size()).scoring()
                : TrainedRun.onCpu(run.stored());
        return new TrainedRun(run.stored(), input.data(), scoring);
      }
      Resources resources;
      try {
        resources = complete(new Pipeline(input, fit.get()), request, placement, listener);
      } catch (BadInputException e) {
        run.abandonIfEmpty(fit.get());
        throw e;
      }
      run.commit(fit.get());
      return new TrainedRun(run.stored(), input.data(), resources.scoring());
    }
  }

  /** Takes a fit through the stages that it lacks, short of the commit. */
  public static Resources complete(
      Pipeline pipeline, ResourceRequest request, Placement placement, Listener listener) {
    request.check(placement, pipeline.fit().path(), listener);
    Stopwatch stopwatch = pipeline.fit().stopwatch(listener);
    pipeline.begin();
    if (!pipeline.fit().hasLayout()) {
      pipeline.partition(listener);
    }
    FitLayout layout = pipeline.layout();
    int parts = layout.parts().size();
    Resources resources = request.allot(placement, parts);
    listener.note(placement.reason());
    int subgraphs = layout.subgraphs().size();
    listener.note(
        "Fitting "
            + pipeline.input().settings().model().type()
            + (subgraphs > 1 ? " on " + Words.count(subgraphs, "subgraph") : "")
            + targets(layout)
            + (request.onCluster() ? ", with up to " : ", with ")
            + Words.count(resources.workers(), "worker")
            + " of "
            + Words.count(resources.threads(), "thread")
            + ".");
    listener.fitting(layout.parts().stream().map(PartLayout::size).toList());
    List<Job> jobs = pipeline.pendingJobs(layout, listener);
    IntStream.range(0, parts).filter(pipeline::hasPart).forEach(listener::fitted);
    if (!jobs.isEmpty()) {
      pipeline.writeJobData();
      List<ExecutorType.Failure> failures =
          request.executorFor(placement).run(jobs, resources, timing(listener, stopwatch));
      if (!failures.isEmpty()) {
        throw FitFailures.explain(failures, parts);
      }
    }
    double fitSeconds = stopwatch.seconds();
    listener.note("Scoring.");
    pipeline.assess(layout, resources, fitSeconds);
    return resources;
  }

  private static String targets(FitLayout layout) {
    return layout.targets().isEmpty()
        ? ""
        : (layout.parts().get(0).targets() > 1 ? ", for all of " : ", once for each of ")
            + Words.some(layout.targets());
  }

  /** Passes events on, and saves the time so far whenever work is saved. */
  private static EventSink timing(Listener listener, Stopwatch stopwatch) {
    return event -> {
      if (event instanceof ProgressEvent.EpochEnded || event instanceof ProgressEvent.Fitted) {
        stopwatch.keep();
      }
      event.tell(listener);
    };
  }
}
