package roadcast.training.internal.tracking;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.datasets.internal.support.Passwords;
import roadcast.training.Scores;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.Folders;

/**
 * A run as MLflow is to show it. Changes gather here until {@link #send} or {@link #end}, and
 * neither waits for the server. Any thread may call it.
 */
public final class TrackedRun {
  /** Takes everything, and keeps nothing. */
  public static final TrackedRun NONE = new TrackedRun(null, null, "", "", Map.of());

  /** MLflow's limits. */
  private static final int LONGEST_KEY = 200;

  private static final int LONGEST_VALUE = 5000;

  /** MLflow's names for how a run stands. */
  public enum Stage {
    RUNNING,
    FINISHED,
    FAILED,
    KILLED
  }

  private final @Nullable Outbox outbox;
  private final @Nullable TrackedRun parent;
  private final String id;
  private final String name;
  private final Map<String, String> params = new TreeMap<>();
  private final Map<String, String> tags = new TreeMap<>();
  private final Map<String, Double> scores = new TreeMap<>();
  private final Map<String, Map<Integer, Double>> curves = new TreeMap<>();
  private final Map<String, byte[]> files = new TreeMap<>();
  private long startMillis = System.currentTimeMillis();
  private Stage stage = Stage.RUNNING;
  private volatile boolean sent;

  TrackedRun(
      @Nullable Outbox outbox,
      @Nullable TrackedRun parent,
      String id,
      String name,
      Map<String, String> params) {
    this.outbox = outbox;
    this.parent = parent;
    this.id = id;
    this.name = StringUtils.abbreviate(name, LONGEST_KEY);
    params.forEach((key, value) -> this.params.put(key(key), text(value)));
  }

  /** Whether anything that it is told goes anywhere. */
  public boolean isOn() {
    return outbox != null;
  }

  /**
   * A run within this one. An earlier command's goes on if the name and the params are the same.
   */
  public synchronized TrackedRun child(String childName, Map<String, String> childParams) {
    if (!isOn()) {
      return this;
    }
    String childId = id + "/" + digest(childName) + "-" + digest(new TreeMap<>(childParams));
    TrackedRun child = new TrackedRun(outbox, this, childId, childName, childParams);
    for (String key : List.of("mlflow.user", "mlflow.source.name")) {
      child.tag(key, tags.getOrDefault(key, ""));
    }
    return child;
  }

  /** A plan's settings, and the digests of its data. */
  public static Map<String, String> params(FitPlan plan) {
    Map<String, String> all = new TreeMap<>(plan.settings());
    all.put("data.digest", StringUtils.left(plan.readings(), 16));
    if (!plan.graph().equals(FitPlan.NO_GRAPH)) {
      all.put("graph.digest", StringUtils.left(plan.graph(), 16));
    }
    return all;
  }

  public synchronized TrackedRun tag(String key, String value) {
    if (isOn()) {
      tags.put(key, text(value));
    }
    return this;
  }

  /** Sets the text at the head of its page. */
  public void describe(List<String> paragraphs) {
    tag("mlflow.note.content", String.join("\n\n", paragraphs));
  }

  /** A figure that does not exist is left out, here and in a curve. */
  public synchronized void score(String key, double value) {
    if (isOn() && Double.isFinite(value)) {
      scores.put(key, value);
    }
  }

  /** The three errors, as in {@code test_mae} for the prefix {@code test}. */
  public void errors(String prefix, Scores.Overall errors) {
    score(prefix + "_mae", errors.mae());
    score(prefix + "_rmse", errors.rmse());
    score(prefix + "_mape", errors.mape());
  }

  public synchronized void point(String curve, int step, double value) {
    if (isOn() && Double.isFinite(value)) {
      curves.computeIfAbsent(curve, unused -> new TreeMap<>()).put(step, value);
    }
  }

  /** Those of these files that are in a folder, as they are now. */
  public synchronized void files(Path folder, String... names) {
    for (String each : names) {
      if (isOn() && Files.isRegularFile(folder.resolve(each))) {
        files.put(each, Folders.read(folder.resolve(each)));
      }
    }
  }

  /** Dates back the start of a run that is first heard of when its work is done. */
  public synchronized void took(double seconds) {
    if (isOn() && !sent && Double.isFinite(seconds)) {
      startMillis = System.currentTimeMillis() - Math.round(1000 * seconds);
    }
  }

  /** Hands it to the sender, behind its parent. */
  public void send() {
    if (outbox != null) {
      if (parent != null && !parent.sent) {
        parent.send();
      }
      outbox.add(this);
      sent = true;
    }
  }

  public void end(Stage how) {
    synchronized (this) {
      stage = how;
    }
    send();
  }

  /** Ends a run that is still under way, as stopped if this thread is interrupted. */
  void cutShort() {
    if (sent && state().stage() == Stage.RUNNING) {
      end(Thread.currentThread().isInterrupted() ? Stage.KILLED : Stage.FAILED);
    }
  }

  synchronized RunState state() {
    Map<String, Map<Integer, Double>> points = new TreeMap<>();
    curves.forEach((key, curve) -> points.put(key, new TreeMap<>(curve)));
    return new RunState(
        id,
        parent == null ? null : parent.id,
        name,
        startMillis,
        stage,
        params,
        new TreeMap<>(tags),
        new TreeMap<>(scores),
        points,
        new TreeMap<>(files));
  }

  /** A user's text as one part of a key. Texts that MLflow would refuse stay apart by a digest. */
  public static String key(String text) {
    String plain = text.replaceAll("[^\\p{L}\\p{Nd}_. -]|^\\.", "_");
    return plain.equals(text) && text.length() <= LONGEST_KEY
        ? text
        : StringUtils.left(plain, LONGEST_KEY - 7) + "_" + digest(text).substring(0, 6);
  }

  private static String text(String value) {
    return StringUtils.abbreviate(Passwords.conceal(value), LONGEST_VALUE);
  }

  static String digest(Object value) {
    return ContentHash.of(value.toString().getBytes(StandardCharsets.UTF_8)).substring(0, 12);
  }
}
