package roadcast.training.internal.jobs;

import java.nio.file.Path;
import roadcast.models.Compute;

/** A worker process: it fits the parts that its parent sends. */
final class WorkerMain {
  record Order(String fit, int part, int threads, Compute.KernelKind kernels) {}

  private WorkerMain() {}

  public static void main(String[] args) {
    JobRunner runner = new JobRunner();
    ChildMain.serve(
        Order.class,
        (order, listener) -> {
          runner.run(
              new Job(Path.of(order.fit()), order.part()),
              order.threads(),
              order.kernels(),
              listener);
          return true;
        });
  }
}
