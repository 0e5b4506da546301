package roadcast.models.internal.neural.kernels.cpu;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Threads that each do their own share of a task. Between tasks they spin briefly before they
 * sleep: a training step has dozens of tasks, and waking a thread takes as long as a small one.
 */
public final class ThreadPool implements AutoCloseable {
  private static final long SPIN_NANOS = 300_000;

  private record Task(IntConsumer work, Thread caller, AtomicInteger unfinished) {}

  private final List<Thread> workers = new ArrayList<>();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile @Nullable Task current;
  private volatile boolean closed;

  public ThreadPool(int size) {
    for (int thread = 1; thread < size; thread++) {
      int number = thread;
      Thread worker = new Thread(() -> serve(number), "roadcast-kernels-" + thread);
      worker.setDaemon(true);
      workers.add(worker);
    }
    workers.forEach(Thread::start);
  }

  int size() {
    return workers.size() + 1;
  }

  /** Where a thread's share of the {@code items} starts; it ends where the next thread's starts. */
  int shareStart(int items, int thread) {
    return (int) ((long) items * thread / size());
  }

  /** One item's work, on a thread's thread. */
  @FunctionalInterface
  public interface ItemWork {
    void run(int thread, int item);
  }

  /**
   * Works on items 0 to {@code items - 1}, and waits for all. Thread i starts on item i, and then
   * takes the next that is free.
   */
  public void forEach(int items, ItemWork work) {
    AtomicInteger next = new AtomicInteger(size());
    run(
        thread -> {
          for (int item = thread; item < items; item = next.getAndIncrement()) {
            work.run(thread, item);
          }
        });
  }

  /** Runs the work once for each thread, numbered from 0, and waits for all of them. */
  void run(IntConsumer work) {
    Task task = new Task(work, Thread.currentThread(), new AtomicInteger(size()));
    current = task;
    workers.forEach(LockSupport::unpark);
    perform(task, 0);
    await(() -> task.unfinished().get() == 0);
    Throwable thrown = failure.getAndSet(null);
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
  }

  @SuppressWarnings("ReferenceEquality") // A new task is told from the last by identity.
  private void serve(int thread) {
    Task done = null;
    while (true) {
      Task last = done;
      await(() -> closed || current != last);
      if (closed) {
        return;
      }
      done = requireNonNull(current);
      perform(done, thread);
    }
  }

  private void perform(Task task, int thread) {
    try {
      task.work().accept(thread);
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
    }
    if (task.unfinished().decrementAndGet() == 0 && thread != 0) {
      LockSupport.unpark(task.caller());
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // No result depends on the yield.
  private static void await(BooleanSupplier ready) {
    long start = System.nanoTime();
    while (!ready.getAsBoolean()) {
      long waited = System.nanoTime() - start;
      if (waited < SPIN_NANOS / 30) {
        Thread.onSpinWait();
      } else if (waited < SPIN_NANOS) {
        // On a busy machine, the thread that is waited for may need this very core.
        Thread.yield();
      } else {
        LockSupport.park();
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    workers.forEach(LockSupport::unpark);
  }
}
