package roadcast.training.internal.spark.cluster;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import roadcast.training.internal.spark.wire.BatchEvent;
import roadcast.training.internal.spark.wire.TaskBatch;
import roadcast.training.internal.spark.wire.TaskSpec;
import roadcast.training.internal.spark.wire.WireConnection;

/** Runs a batch. Each task is a Spark job of its own, so one that fails stops no other. */
final class BatchRun {
  private static final long POLL_MILLIS = 10;
  private static final Duration STARVATION = Duration.ofSeconds(25);
  private static final Duration STOPPING = Duration.ofSeconds(5);

  private static final AtomicInteger NUMBERS = new AtomicInteger();
  private static final Map<Integer, BatchRun> ACTIVE = new ConcurrentHashMap<>();

  private record Submitted(int task, JavaFutureAction<Void> action) {}

  private final int number = NUMBERS.incrementAndGet();
  private final ClusterApplication application;
  private final TaskBatch batch;
  private final WireConnection connection;
  private final BlockingQueue<BatchEvent> events = new LinkedBlockingQueue<>();
  private final List<Submitted> submitted = new ArrayList<>();
  private final Set<Integer> running = ConcurrentHashMap.newKeySet();
  private volatile boolean cancelled;

  /** When Spark was last seen to have an executor. */
  private long fed = System.nanoTime();

  private boolean warned;

  BatchRun(ClusterApplication application, TaskBatch batch, WireConnection connection) {
    this.application = application;
    this.batch = batch;
    this.connection = connection;
  }

  /** Takes a task's event, and says whether the task is to go on. */
  static boolean hear(int number, BatchEvent event) {
    BatchRun run = ACTIVE.get(number);
    if (run == null) {
      return false;
    }
    if (event instanceof BatchEvent.Started started) {
      run.running.add(started.task());
    } else if (event instanceof BatchEvent.Stopped stopped) {
      run.running.remove(stopped.task());
    }
    run.events.add(event);
    return !run.cancelled;
  }

  /** Returns when every task has ended, or has been stopped because the command has left. */
  void run() throws IOException, InterruptedException {
    DriverServer.inBackground("roadcast-command", this::watchCommand);
    List<String> classpath = application.distribute(batch.program().classpath());
    ACTIVE.put(number, this);
    try {
      int next = 0;
      while (!cancelled && (next < batch.tasks().size() || !submitted.isEmpty())) {
        for (; next < batch.tasks().size() && submitted.size() < batch.atOnce(); next++) {
          submit(next, classpath);
        }
        // A task's events all come before its end, so they are passed on before it too.
        List<Submitted> done = submitted.stream().filter(job -> job.action().isDone()).toList();
        passEventsOn();
        for (Submitted job : done) {
          submitted.remove(job);
          running.remove(job.task());
          connection.send(new BatchEvent.Ended(job.task(), failure(job.action())));
        }
        warnIfStarved();
      }
    } finally {
      stopTasks();
      ACTIVE.remove(number);
    }
  }

  private void watchCommand() {
    try {
      connection.receive(TaskBatch.class);
    } catch (IOException e) {
      cancelled = true;
    }
  }

  private void submit(int index, List<String> classpath) {
    TaskSpec task = batch.tasks().get(index);
    int tasks = 1;
    if (task.request() == null) {
      // Spark deals tasks round its idle executors. Behind other work, the check would only wait,
      // and every task makes it anyway.
      tasks = ACTIVE.size() > 1 ? 0 : Math.max(1, application.executors());
    }
    application.spreadAttempts();
    JavaSparkContext context = application.context();
    context.setJobGroup(group(), task.name(), true);
    JavaFutureAction<Void> action =
        context
            .parallelize(Collections.nCopies(tasks, task), Math.max(1, tasks))
            .foreachAsync(new JobTask(number, index, batch.needs(), batch.program(), classpath));
    submitted.add(new Submitted(index, action));
  }

  private String group() {
    return "roadcast-" + number;
  }

  private void passEventsOn() throws IOException, InterruptedException {
    BatchEvent event = events.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
    for (int left = events.size(); event != null; event = left-- > 0 ? events.poll() : null) {
      if (event instanceof BatchEvent.Refused refused) {
        throw new BatchRefusal(refused);
      }
      connection.send(event);
    }
  }

  private @Nullable String failure(JavaFutureAction<Void> action) throws InterruptedException {
    try {
      action.get();
      return null;
    } catch (ExecutionException e) {
      if (application.context().sc().isStopped()) {
        throw new IllegalStateException(summary(e), e);
      }
      // It says where the last attempt ran, which the deepest cause does not.
      String line = String.valueOf(e.getCause()).lines().findFirst().orElse("");
      return line.replaceFirst(".*most recent failure: ", "").replaceFirst("\\.$", "");
    }
  }

  /** A busy cluster is a queue, so this is no error. */
  private void warnIfStarved() throws IOException {
    if (System.nanoTime() - fed < STARVATION.toNanos()) {
      return;
    }
    boolean starved = application.executors() < 1;
    if (starved && !warned) {
      int cpus = batch.needs().cpus();
      connection.send(
          new BatchEvent.Warning(
              "Spark has no executor for this command, which waits for one. It needs a worker with "
                  + (cpus == 1 ? "a free core" : cpus + " free cores")
                  + (application.needs().gpu() ? " and a free GPU" : "")
                  + " that can connect to this machine; see the master's page."));
    }
    warned = starved;
    fed = System.nanoTime();
  }

  /** Waits for them, so that none writes to a run after its lock has gone. */
  private void stopTasks() throws InterruptedException {
    cancelled = true;
    if (submitted.isEmpty() || application.context().sc().isStopped()) {
      return;
    }
    application.context().cancelJobGroup(group());
    long start = System.nanoTime();
    while (!running.isEmpty() && System.nanoTime() - start < STOPPING.toNanos()) {
      Thread.sleep(POLL_MILLIS);
    }
  }

  /** A failure's deepest cause, in one line. */
  static String summary(Throwable failure) {
    Throwable cause = ExceptionUtils.getRootCause(failure);
    String text = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    return text.lines().findFirst().orElse("").replaceAll("\\.$", "");
  }
}
