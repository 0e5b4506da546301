package roadcast.training.internal.jobs;

import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.jobs.ExecutorType.Failure;

/** Hands jobs to workers as they come free, and retries those that fail. */
final class WorkerPool {
  private static final int ATTEMPTS = 3;

  private record Attempt(Job job, int number) {}

  private final Deque<Attempt> waiting = new ConcurrentLinkedDeque<>();
  private final Queue<Failure> failures = new ConcurrentLinkedQueue<>();
  private final Listener listener;

  private WorkerPool(Listener listener) {
    this.listener = listener;
  }

  /** Runs the jobs on at most so many workers, which are made by number. */
  static List<Failure> run(
      List<Job> jobs, int size, IntFunction<Worker> workers, Listener listener) {
    WorkerPool pool = new WorkerPool(listener);
    jobs.forEach(job -> pool.waiting.add(new Attempt(job, 1)));
    AtomicReference<@Nullable Throwable> crash = new AtomicReference<>();
    List<Thread> threads = new ArrayList<>();
    for (int number = 0; number < Math.min(size, jobs.size()); number++) {
      Worker worker = workers.apply(number);
      Thread thread = new Thread(() -> pool.serve(worker), "roadcast-worker-" + number);
      thread.setUncaughtExceptionHandler((failed, e) -> crash.set(e));
      threads.add(thread);
      thread.start();
    }
    awaitAll(threads);
    if (crash.get() != null) {
      throw new IllegalStateException("A worker's thread failed: " + crash.get(), crash.get());
    }
    return List.copyOf(pool.failures);
  }

  /** An interrupt is passed on, and still waits: no job may outlive the run's lock. */
  private static void awaitAll(List<Thread> threads) {
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
          threads.forEach(Thread::interrupt);
        }
      }
    }
    if (interrupted) {
      throw Interruption.raise();
    }
  }

  private void serve(Worker worker) {
    try (worker) {
      Attempt attempt;
      while (!Thread.currentThread().isInterrupted() && (attempt = waiting.poll()) != null) {
        try {
          worker.run(attempt.job(), listener);
          listener.fitted(attempt.job().part());
        } catch (RuntimeException e) {
          if (!Thread.currentThread().isInterrupted()) {
            retryOrGiveUp(attempt, e);
          }
        }
      }
    }
  }

  /** Bad input would fail the same way again. */
  private void retryOrGiveUp(Attempt attempt, RuntimeException cause) {
    Job job = attempt.job();
    if (cause instanceof BadInputException || attempt.number() == ATTEMPTS) {
      failures.add(new Failure(job, attempt.number(), cause));
    } else {
      listener.warning(
          "Part " + job.part() + " failed (" + cause.getMessage() + "), and will be tried again.");
      waiting.addFirst(new Attempt(job, attempt.number() + 1));
    }
  }
}
