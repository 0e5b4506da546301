package roadcast.training.internal.tracking;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import roadcast.training.Listener;
import roadcast.training.internal.settings.TrackingSettings;

/**
 * Sends runs from a thread of its own, so that no work waits for the server. Of all failures, the
 * first alone is told. A server that may come back is tried again, now and then and at the end.
 */
final class Outbox {
  private static final Duration RETRY = Duration.ofSeconds(30);

  /** How long the end waits for one answer, and for the first from a server that has failed. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private static final Duration LAST_CHANCE = Duration.ofSeconds(1);
  private static final long GLANCE_MILLIS = 20;

  private final String server;
  private final Listener listener;
  private final MlflowApi api;
  private final MlflowMirror mirror;
  private final Thread sender = new Thread(this::work, "roadcast-mlflow");
  private final AtomicBoolean silent = new AtomicBoolean();

  /** Parents come before their children, in both. */
  private final Set<TrackedRun> all = new LinkedHashSet<>();

  private final Set<TrackedRun> changed = new LinkedHashSet<>();
  private boolean closing;
  private volatile boolean failed;
  private volatile boolean abandoned;

  Outbox(TrackingSettings settings, Map<String, String> environment, Listener listener) {
    this.server = settings.server();
    this.listener = listener;
    this.api = new MlflowApi(settings, environment);
    this.mirror = new MlflowMirror(api, settings.experiment(), this::warn);
    sender.setDaemon(true);
  }

  synchronized void add(TrackedRun run) {
    if (all.isEmpty()) {
      sender.start();
    }
    all.add(run);
    changed.add(run);
    notifyAll();
  }

  synchronized List<TrackedRun> runs() {
    return List.copyOf(all);
  }

  private void work() {
    boolean announced = false;
    try {
      for (TrackedRun run = next(); run != null; run = next()) {
        try {
          String page = mirror.update(run.state());
          if (!announced && !abandoned) {
            announced = true;
            listener.note("MLflow shows it at " + server + page);
          }
        } catch (IOException e) {
          failed = true;
          warn(MlflowApi.explain(e));
          if ((e instanceof MlflowApi.Rejection rejection && rejection.isLasting()) || !rest()) {
            return;
          }
        }
      }
    } catch (InterruptedException | RuntimeException e) {
      warn(MlflowApi.explain(e));
    } finally {
      api.close();
    }
  }

  /** Null once all is sent, and no more will come. */
  private synchronized @Nullable TrackedRun next() throws InterruptedException {
    while (changed.isEmpty() && !closing) {
      wait();
    }
    if (changed.isEmpty() || abandoned) {
      return null;
    }
    TrackedRun first = changed.iterator().next();
    changed.remove(first);
    return first;
  }

  /** Waits for the next attempt, which starts from the first run. False if there is to be none. */
  private synchronized boolean rest() throws InterruptedException {
    if (closing) {
      return false;
    }
    long until = System.nanoTime() + RETRY.toNanos();
    while (!closing && until - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, until - System.nanoTime());
    }
    mirror.forget();
    changed.clear();
    changed.addAll(all);
    return true;
  }

  private void warn(String problem) {
    if (!silent.getAndSet(true)) {
      listener.warning(
          "MLflow at "
              + server
              + " has not taken all results: "
              + StringUtils.stripEnd(problem, ".")
              + ". The work goes on, and the same command later sends what is missing.");
    }
  }

  /**
   * Waits up to a limit for the rest to be sent, while the server answers. After Ctrl-C, not long.
   */
  void close(Duration limit) {
    synchronized (this) {
      closing = true;
      notifyAll();
    }
    boolean interrupted = Thread.interrupted();
    long start = System.nanoTime();
    try {
      while (sender.isAlive()) {
        Duration waited = Duration.ofNanos(System.nanoTime() - start);
        if (api.silence().compareTo(PATIENCE) > 0
            || (failed && !api.isAnswering() && waited.compareTo(LAST_CHANCE) > 0)
            || waited.compareTo(interrupted ? PATIENCE : limit) > 0) {
          warn("it does not answer in time");
          break;
        }
        sender.join(GLANCE_MILLIS);
      }
    } catch (InterruptedException e) {
      interrupted = true;
      warn("the wait for it was interrupted");
    }
    abandoned = true;
    silent.set(true);
    api.close();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
