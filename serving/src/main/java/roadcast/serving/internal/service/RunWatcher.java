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

  /** The history's last step when that failed to take over; otherwise null. */
  private @Nullable LocalDateTime triedAt;

  public RunWatcher(Path folder, ForecastService service, Listener listener) {
    this.folder = folder;
    this.service = service;
    this.listener = listener;
  }

  /**
   * Looks once. A version that failed is tried again at each new step, which it may have needed.
   */
  public void check() {
    LocalDateTime latest = service.status().latest();
    String found = "";
    try {
      found = StoredRun.fingerprint(folder);
      if (found.equals(tried) && (triedAt == null || triedAt.equals(latest))) {
        return;
      }
      tried = found;
      triedAt = null;
      StoredRun run = StoredRun.open(folder);
      if (!run.digest().equals(service.run().description().digest())) {
        triedAt = latest;
        service.replace(run);
        triedAt = null;
        listener.note(
            "The run has changed, and its new "
                + service.run().description().model()
                + " is in service.");
      }
      service.report(Alert.Kind.MODEL, null);
    } catch (RuntimeException | OutOfMemoryError e) {
      tried = found;
      service.report(
          Alert.Kind.MODEL,
          "The run's folder has changed, but the old model stays in service. "
              + (e instanceof BadInputException ? e.getMessage() : e.toString()));
    }
  }
}
