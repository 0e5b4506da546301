package roadcast.benchmarks;

import java.nio.file.Path;
import org.apache.commons.lang3.reflect.MethodUtils;
import roadcast.training.Experiment;
import roadcast.training.Run;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.run.StoredRun;

/**
 * Opens an {@link Experiment}, and makes a {@link Run}, for the fronts of this package. Java cannot
 * show a method to one other package alone, and a public one would put an internal type into the
 * API.
 */
final class Experiments {
  private Experiments() {}

  static ExperimentSpec spec(Experiment experiment) {
    return (ExperimentSpec) call(experiment, "spec");
  }

  static Run run(Experiment experiment, Path folder, StoredRun stored) {
    return (Run) call(experiment, "run", folder, stored);
  }

  private static Object call(Experiment experiment, String method, Object... arguments) {
    try {
      return MethodUtils.invokeMethod(experiment, true, method, arguments);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Roadcast's jars are of different releases", e);
    }
  }
}
