package roadcast.training.internal.stages;

import java.nio.file.Path;
import roadcast.training.Run;
import roadcast.training.internal.store.StoredRun;

/** A complete run as it stood under its lock, with its data, so that neither is read again. */
public record Trained(Path folder, StoredRun stored, Prepared data) {
  public Run run() {
    return Bridge.get().run().apply(folder, stored);
  }
}
