package roadcast.training.internal.jobs;

import roadcast.training.internal.store.FitFolder;
import java.nio.file.Path;
/**
 * The fit of one part. All that it reads and writes is in the fit's folder, so any process that
 * sees the folder can run it, and running it again resumes it.
 */
public record Job(Path fit, int part) {
  Path log() {
    return new FitFolder(fit).log(part);
  }
}
