package roadcast.training.internal.tracking;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import roadcast.training.Listener;
import roadcast.training.Scores;
import roadcast.training.internal.EventSink;
import roadcast.training.internal.ProgressEvent;
import roadcast.training.internal.run.FitFolder;
import roadcast.training.internal.run.Metrics;
import roadcast.training.internal.run.Provenance;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.run.StoredRun;

/**
 * Follows the fit in one run's folder: its settings once fitting starts, each epoch as it ends, and
 * then all that the complete run holds. So a run that was refused is never seen.
 */
public final class FitTracker implements AutoCloseable {
  private final boolean on;
  private final Path folder;
  private final Function<FitFolder, TrackedRun> opener;
  private @Nullable TrackedRun run;
  private volatile int parts = 1;

  private FitTracker(boolean on, Path folder, Function<FitFolder, TrackedRun> opener) {
    this.on = on;
    this.folder = folder;
    this.opener = opener;
  }

  /** As a command's own run. One that overwrites another is a new run. */
  public static FitTracker of(Tracker tracker, Path folder) {
    return new FitTracker(
        tracker.isOn(),
        folder,
        fit -> tracker.open(folder, fit.path(), () -> TrackedRun.params(fit.plan())));
  }

  /** As one of a benchmark's runs, of the model with this label. */
  public static FitTracker within(TrackedRun parent, String name, String label, Path folder) {
    return new FitTracker(
        parent.isOn(),
        folder,
        fit ->
            parent
                .child(name, TrackedRun.params(fit.plan()))
                .tag("roadcast.model", label)
                .tag("roadcast.folder", folder.toAbsolutePath().normalize().toString()));
  }

  /** A listener for the fit, which passes everything on. */
  public Listener hearing(Listener listener) {
    EventSink sink =
        event -> {
          if (event instanceof ProgressEvent.Fitting fitting) {
            parts = fitting.nodesPerPart().size();
            open(RunFolder.newestFit(folder)).send();
          } else if (event instanceof ProgressEvent.EpochEnded ended) {
            TrackedRun open = run();
            log(open, ended.epoch());
            open.send();
          }
          event.tell(listener);
        };
    return on ? sink : listener;
  }

  private synchronized TrackedRun run() {
    return Objects.requireNonNullElse(run, TrackedRun.NONE);
  }

  private synchronized TrackedRun open(FitFolder fit) {
    if (run == null) {
      run = opener.apply(fit).tag("roadcast.data", fit.settings().data().place());
    }
    return run;
  }

  private void log(TrackedRun to, Listener.Epoch epoch) {
    String group = parts == 1 ? "epoch/" : "part_" + epoch.part() + "/";
    to.point(group + "loss", epoch.epoch(), epoch.loss());
    to.point(group + "validation_mae", epoch.epoch(), epoch.validationMae());
    to.point(group + "learning_rate", epoch.epoch(), epoch.learningRate());
  }

  /** The run is complete, by this command or an earlier one. */
  public void complete(StoredRun stored) {
    if (!on) {
      return;
    }
    TrackedRun done = open(stored.fit());
    parts = stored.layout().parts().size();
    for (int part = 0; part < parts; part++) {
      stored.report(part).epochs().forEach(epoch -> log(done, epoch));
    }
    Metrics metrics = stored.metrics();
    done.took(metrics.fitSeconds());
    done.score("fit_seconds", metrics.fitSeconds());
    done.score("parameters", (double) metrics.parameters());
    scores(done, "", metrics);
    metrics.targets().forEach((name, own) -> scores(done, TrackedRun.key(name) + "/", own));
    Provenance provenance = stored.provenance();
    done.tag("roadcast.version", provenance.roadcast())
        .tag("roadcast.device", provenance.fitted().device())
        .tag("roadcast.synthetic", String.valueOf(metrics.synthetic()));
    if (!provenance.warnings().isEmpty()) {
      done.tag("roadcast.warnings", String.join("\n", provenance.warnings()));
    }
    done.files(folder, "config.yaml", "metrics.json", RunFolder.REPORT);
    done.end(TrackedRun.Stage.FINISHED);
  }

  private static void scores(TrackedRun to, String group, Metrics metrics) {
    scores(to, group, "validation", metrics.validation());
    if (metrics.test() != null) {
      scores(to, group, "test", metrics.test());
    }
    if (metrics.intervals() != null) {
      to.score(group + "test_coverage", metrics.intervals().all().coverage());
      to.score(group + "test_interval_width", metrics.intervals().all().width());
    }
  }

  private static void scores(TrackedRun to, String group, String part, Scores scores) {
    to.errors(group + part, scores.all());
    for (Scores.AtStep step : scores.steps()) {
      to.point(group + "horizon/" + part + "_mae", step.step(), step.mae());
    }
  }

  @Override
  public void close() {
    run().cutShort();
  }
}
