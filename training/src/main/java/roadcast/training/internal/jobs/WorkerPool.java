package roadcast.training.internal.jobs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.RefusalKind;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.devices.CardHealth;
import roadcast.training.internal.devices.Gpu;
import roadcast.training.internal.devices.Placement;
import roadcast.training.internal.jobs.ExecutorType.Failure;

/**
 * Hands jobs to workers as they come free, and retries those that fail or whose worker dies. On
 * GPUs a job that fails moves to a card where it has not, so that one bad card costs no job its
 * attempts.
 */
final class WorkerPool {
  private static final int ATTEMPTS = 3;

  private record Attempt(Job job, int number, Set<Gpu> failedOn) {}

  /**
   * The place of one worker.
   *
   * @param spare whether it is on a card that only has work once something has failed
   */
  private record Slot(@Nullable Gpu gpu, boolean spare) {}

  private final Deque<Attempt> waiting = new ArrayDeque<>();
  private final List<Failure> failures = new ArrayList<>();
  private final @Nullable CardHealth cards;

  /** The cards that still have workers in this pool. */
  private final Set<Gpu> serving = new HashSet<>();

  private final int size;
  private final Listener listener;
  private int running;
  private boolean retired;
  private boolean abandoned;

  private WorkerPool(@Nullable CardHealth cards, int size, Listener listener) {
    this.cards = cards;
    this.size = size;
    this.listener = listener;
  }

  /** Runs the jobs on workers that are made for a card, or for none. */
  static List<Failure> run(
      List<Job> jobs,
      Resources resources,
      Function<@Nullable Gpu, Worker> workers,
      Listener listener) {
    CardHealth cards = resources.placement() instanceof Placement.Cuda cuda ? cuda.record() : null;
    List<Gpu> gpus = cards == null ? List.of() : cards.inService();
    int room = cards == null ? resources.workers() : resources.sharers() * gpus.size();
    int size = Math.min(jobs.size(), Math.min(room, resources.workers()));
    WorkerPool pool = new WorkerPool(cards, size, listener);
    pool.serving.addAll(gpus);
    jobs.forEach(job -> pool.waiting.add(new Attempt(job, 1, Set.of())));
    AtomicReference<@Nullable Throwable> crash = new AtomicReference<>();
    List<Thread> threads = new ArrayList<>();
    for (int number = 0; number < Math.max(size, gpus.size()); number++) {
      Slot slot = new Slot(gpus.isEmpty() ? null : gpus.get(number % gpus.size()), number >= size);
      Worker worker = workers.apply(slot.gpu());
      Thread thread = new Thread(() -> pool.serve(slot, worker), "roadcast-worker-" + number);
      thread.setUncaughtExceptionHandler(
          (failed, e) -> {
            crash.set(e);
            pool.abandon();
          });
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

  private void serve(Slot slot, Worker worker) {
    try (worker) {
      Attempt attempt;
      while ((attempt = next(slot)) != null) {
        try {
          worker.run(attempt.job(), listener);
          if (cards != null) {
            cards.succeeded(requireNonNull(slot.gpu()));
          }
          listener.fitted(attempt.job().part());
        } catch (RuntimeException e) {
          if (!Thread.currentThread().isInterrupted()) {
            retryOrGiveUp(attempt, slot.gpu(), e);
          }
        } finally {
          finished();
        }
      }
    }
  }

  /** Waits for a job that suits the slot; null once none can come. */
  private synchronized @Nullable Attempt next(Slot slot) {
    while (!Thread.currentThread().isInterrupted()
        && !abandoned
        && (slot.gpu() == null || serving.contains(slot.gpu()))) {
      Optional<Attempt> suited =
          waiting.stream().filter(attempt -> suits(attempt, slot)).findFirst();
      if (suited.isPresent() && running < size) {
        waiting.remove(suited.get());
        running++;
        return suited.get();
      }
      // With one card or none, a job that fails is taken up again by its own worker.
      boolean mayMove = serving.size() > 1;
      if (waiting.isEmpty() && (running == 0 || !(mayMove || retired))) {
        return null;
      }
      try {
        wait();
      } catch (InterruptedException e) {
        return null;
      }
    }
    return null;
  }

  private boolean suits(Attempt attempt, Slot slot) {
    if (slot.spare() && attempt.number() == 1 && !retired) {
      return false;
    }
    return slot.gpu() == null
        || !attempt.failedOn().contains(slot.gpu())
        || !hasUntried(attempt.failedOn());
  }

  private boolean hasUntried(Set<Gpu> failedOn) {
    return !failedOn.containsAll(serving);
  }

  private synchronized void finished() {
    running--;
    notifyAll();
  }

  /** After a thread's death, no other may wait for it to take a job. */
  private synchronized void abandon() {
    abandoned = true;
    notifyAll();
  }

  /**
   * Bad input would fail the same way again, and is no fault of a card. But another card may have
   * the memory that this one lacks.
   */
  private synchronized void retryOrGiveUp(
      Attempt attempt, @Nullable Gpu gpu, RuntimeException cause) {
    Job job = attempt.job();
    Set<Gpu> failedOn = new HashSet<>(attempt.failedOn());
    Optional.ofNullable(gpu).ifPresent(failedOn::add);
    if (cause instanceof BadInputException refusal) {
      if (RefusalKind.of(refusal) == RefusalKind.OUT_OF_MEMORY && hasUntried(failedOn)) {
        waiting.addFirst(new Attempt(job, attempt.number() + 1, failedOn));
      } else {
        failures.add(new Failure(job, attempt.number(), cause));
      }
      return;
    }
    boolean retires =
        gpu != null
            && attempt.number() == 1
            && serving.size() > 1
            && requireNonNull(cards).failed(gpu, job);
    if (retires) {
      retired = true;
      serving.remove(gpu);
    }
    if (attempt.number() >= ATTEMPTS && !hasUntried(failedOn)) {
      failures.add(new Failure(job, attempt.number(), cause));
      Optional.ofNullable(cards).ifPresent(record -> record.blame(job));
    } else {
      String where = gpu == null ? "" : " on " + gpu.label();
      listener.warning(
          "Subgraph "
              + job.part()
              + " failed"
              + where
              + " ("
              + cause.getMessage()
              + "), and will be tried again.");
      waiting.addFirst(new Attempt(job, attempt.number() + 1, failedOn));
    }
    if (retires) {
      listener.warning(
          requireNonNull(gpu).label()
              + " has failed two jobs in a row, so it is retired and the other cards take its work."
              + " The doctor command can say what is wrong with it.");
    }
  }
}
