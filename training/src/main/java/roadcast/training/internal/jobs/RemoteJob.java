package roadcast.training.internal.jobs;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.training.Listener;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.jobs.ExecutorType.Failure;
import roadcast.training.internal.process.ChildJvm;
import roadcast.training.internal.process.ChildPipe;
import roadcast.training.internal.process.WorkerFailure;

/** Follows a job whose attempts another scheduler makes, each in a worker process. */
public final class RemoteJob {
  /** A scheduler tells only in words that an executor or its container ran out of memory. */
  private static final Pattern NO_MEMORY = Pattern.compile("OutOfMemoryError|\\bmemory\\b");

  private final Job job;
  private final Listener listener;
  private int attempts;
  private String place = "";

  /** Why the latest attempt failed, if it lived to say so. */
  private @Nullable RuntimeException cause;

  public RemoteJob(Job job, Listener listener) {
    this.job = job;
    this.listener = listener;
  }

  public String name() {
    return "Subgraph " + job.part() + " of " + job.fit();
  }

  /** The folder that its worker must share. */
  public Path folder() {
    return job.fit();
  }

  /** The line that has a worker run it. The jobs of one batch find their fits unchanged. */
  public String request(Resources resources, String batch) {
    return Mappers.line(FitRequest.of(job, resources, batch));
  }

  public void started(String where) {
    if (attempts > 0) {
      String why = cause == null ? "its executor was lost" : cause.getMessage();
      listener.warning(
          "Subgraph " + job.part() + " failed on " + place + " (" + why + "), and is tried again.");
    }
    attempts++;
    place = where;
    cause = null;
    job.appendToLog("Attempt " + attempts + ", on " + place + ".");
  }

  public void printed(ChildPipe.Line line) {
    ChildJvm.follow(line, listener, job::appendToLog)
        .ifPresent(failure -> cause = failure.toException());
  }

  /** The attempt's worker process has died, or would not start. */
  public void died(String why) {
    job.appendToLog("The job failed: " + why + ".");
    cause = new WorkerFailure.Crashed(why, NO_MEMORY.matcher(why).find(), false).toException();
  }

  /**
   * No further attempt comes.
   *
   * @param givenUp the scheduler's reason, unless the last attempt came to its end
   */
  public Optional<Failure> ended(@Nullable String givenUp) {
    if (givenUp == null && !(cause instanceof BadInputException)) {
      listener.fitted(job.part());
      return Optional.empty();
    }
    if (cause == null) {
      died(String.valueOf(givenUp));
    }
    return Optional.of(new Failure(job, Math.max(1, attempts), requireNonNull(cause)));
  }
}
