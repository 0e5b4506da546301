package roadcast.training.internal.jobs;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.datasets.internal.support.Seeds;
import roadcast.models.Compute;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.Trainer;
import roadcast.training.Listener;
import roadcast.training.internal.EventSink;
import roadcast.training.internal.ProgressEvent;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.loop.TrainingLoop;
import roadcast.training.internal.run.Checkpoints;
import roadcast.training.internal.run.FitFolder;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.PartLayout;
import roadcast.training.internal.run.PartReport;
import roadcast.training.internal.settings.Settings;

/** Runs jobs one after another, on this thread. It keeps the last job's fit open for the next. */
final class JobRunner {
  private record OpenFit(
      FitFolder folder,
      Settings settings,
      FitPlan plan,
      FitLayout layout,
      Dataset data,
      Covariates covariates) {
    static OpenFit of(FitFolder folder) {
      FitPlan plan = folder.plan();
      return new OpenFit(
          folder,
          folder.settings(),
          plan,
          folder.layout(plan),
          ArrowStore.read(folder.jobData()),
          folder.jobCovariates());
    }
  }

  private @Nullable OpenFit open;

  void run(Job job, ComputeSpec spec, Listener listener) {
    if (open == null || !open.folder().path().equals(job.fit())) {
      open = OpenFit.of(new FitFolder(job.fit()));
    }
    try (Compute compute = spec.open()) {
      fit(open, job.part(), compute, listener);
    }
  }

  private static void fit(OpenFit fit, int part, Compute compute, Listener listener) {
    long start = System.nanoTime();
    Settings settings = fit.settings();
    Listener named = prefixing(listener, fit.layout().prefix(part));
    // What the checkpoints say is about this attempt, not the model, and is not recorded.
    RemarkRecorder heard = new RemarkRecorder(named);
    PartLayout layout = fit.layout().parts().get(part);
    int[] nodes = layout.nodes();
    long seed = Seeds.derive(settings.seed(), part % fit.layout().subgraphs().size());
    int target = layout.firstTarget();
    Checkpoints checkpoints = fit.folder().checkpoints(part, named);
    Optional<TrainingLoop> loop =
        Optional.ofNullable(settings.training())
            .map(training -> new TrainingLoop(training, part, seed, checkpoints, heard));
    OptionalInt pause = fit.folder().pause();
    loop.ifPresent(trainer -> pause.ifPresent(trainer::pauseAfter));
    PartContext context =
        new PartContext(
            fit.data().readings().withTarget(target).select(nodes),
            fit.covariates().select(nodes),
            fit.plan().split().trainingEnd(),
            layout.owned(),
            requireNonNull(fit.data().graph()).select(nodes),
            fit.layout().profile().withTarget(target).select(nodes),
            fit.plan().congestion(target),
            layout.targets(),
            target == 0,
            settings,
            seed,
            loop.map(Trainer.class::cast),
            compute,
            heard,
            fit.folder().warmStart(part));
    try (Forecaster forecaster = settings.model().spec().fit(context)) {
      ModelState model = new ModelState();
      forecaster.save(model);
      List<Listener.Epoch> epochs = loop.map(TrainingLoop::epochs).orElse(List.of());
      double earlier = loop.map(TrainingLoop::earlierSeconds).orElse(0.0);
      double seconds = earlier + (System.nanoTime() - start) / 1e9;
      Boolean warm =
          context
              .warmStart()
              .map(unused -> loop.filter(TrainingLoop::warm).isPresent())
              .orElse(null);
      PartReport report =
          new PartReport(seconds, forecaster.parameters(), epochs, heard.remarks(), warm);
      if (loop.filter(TrainingLoop::paused).isPresent()) {
        fit.folder().pausedAt(pause.orElseThrow()).writePart(part, model, report);
        return;
      }
      fit.folder().writePart(part, model, report);
    }
    checkpoints.discard();
  }

  /** Puts the part's name, if it is one of several, before its notes and warnings. */
  private static EventSink prefixing(Listener listener, String prefix) {
    return event -> {
      if (event instanceof ProgressEvent.Note note) {
        new ProgressEvent.Note(prefix + note.message(), !prefix.isEmpty()).tell(listener);
      } else if (event instanceof ProgressEvent.Warning warning) {
        new ProgressEvent.Warning(prefix + warning.message(), warning.divergence()).tell(listener);
      } else {
        event.tell(listener);
      }
    };
  }
}
