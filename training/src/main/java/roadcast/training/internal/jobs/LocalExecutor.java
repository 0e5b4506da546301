package roadcast.training.internal.jobs;

import java.util.List;
import java.util.concurrent.CancellationException;
import roadcast.datasets.BadInputException;
import roadcast.training.Listener;

/** Runs jobs on threads of this process, on the CPU. */
public final class LocalExecutor implements ExecutorType {
  public static final String NAME = "local";

  public LocalExecutor() {}

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<Failure> run(List<Job> jobs, Resources resources, Listener listener) {
    return WorkerPool.run(jobs, resources, gpu -> worker(resources), listener);
  }

  private static Worker worker(Resources resources) {
    JobRunner runner = new JobRunner();
    return (job, listener) -> {
      try {
        runner.run(job, resources.compute(), listener);
      } catch (BadInputException | CancellationException e) {
        throw e;
      } catch (RuntimeException | Error e) {
        JobLog.append(job, JobLog.trace(e));
        throw new IllegalStateException(JobLog.summary(e), e);
      }
    };
  }
}
