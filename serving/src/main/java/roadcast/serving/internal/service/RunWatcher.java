package roadcast.serving.internal.service;

import java.nio.file.Path;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.serving.internal.monitor.Alert;
import roadcast.training.Listener;
import roadcast.training.internal.run.StoredRun;

/** Puts a run's new version in service when its folder has one, and reports a damaged one. */
public final class RunWatcher {
  private final Path folder;
  private final ForecastService service;
  private final Listener listener;

  /** What was last tried; empty at first, as the run may have changed since it was loaded. */
  private String tried = "";

  /** How far the history went when that failed to take over; otherwise null. */
  private @Nullable Extent triedAt;

  private record Extent(@Nullable LocalDateTime latest, int steps) {}

  public RunWatcher(Path folder, ForecastService service, Listener listener) {
    this.folder = folder;
    this.service = service;
    this.listener = listener;
  }

  /** Looks once. A version that failed is tried again whenever the history gains a step. */
  public void check() {
    ServiceStatus status = service.status();
    Extent held = new Extent(status.latest(), status.steps());
    String found = "";
    try {
      found = StoredRun.fingerprint(folder);
      if (found.equals(tried) && (triedAt == null || triedAt.equals(held))) {
        return;
      }
      tried = found;
      triedAt = null;
      StoredRun run = StoredRun.open(folder);
      if (!run.digest().equals(service.run().description().digest())) {
        triedAt = held;
        service.replace(run);
        triedAt = null;
        listener.note(
            "The run has changed, and its new "
                + service.run().description().model()
                + " is in service.");
      }
      service.report(Alert.Kind.MODEL, null);
    } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
      tried = found;
      service.report(
          Alert.Kind.MODEL,
          "The run's folder has changed, but the old model stays in service. "
              + (e instanceof BadInputException ? e.getMessage() : e.toString()));
    }
  }
}
