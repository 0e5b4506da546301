package roadcast.training.internal.tracking;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.training.Listener;
import roadcast.training.internal.run.Folders;
import roadcast.training.internal.settings.SettingsTree;
import roadcast.training.internal.settings.TrackingSettings;

/** A command's tracking. Without {@code tracking.mlflow}, it does nothing. */
public final class Tracker implements AutoCloseable {
  /** A random name, by which a later command finds a folder's runs on any server. */
  private static final String ID_FILE = "tracking.id";

  /** How long a command's end waits for a server that answers, but slowly. */
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);

  private final @Nullable Outbox outbox;
  private final String command;

  private Tracker(@Nullable Outbox outbox, String command) {
    this.outbox = outbox;
    this.command = command;
  }

  /** Nothing is sent before a run is. */
  public static Tracker of(SettingsTree written, String command, Listener listener) {
    TrackingSettings.withoutServer(written).ifPresent(listener::warning);
    return new Tracker(
        TrackingSettings.of(written)
            .map(settings -> new Outbox(settings, System.getenv(), listener))
            .orElse(null),
        command);
  }

  boolean isOn() {
    return outbox != null;
  }

  /**
   * The command's run, named after its folder. An earlier command's goes on if the params are the
   * same.
   *
   * @param home a locked folder that lasts as long as these results, and keeps their id
   */
  public TrackedRun open(Path folder, Path home, Supplier<Map<String, String>> settings) {
    if (outbox == null) {
      return TrackedRun.NONE;
    }
    Path file = home.resolve(ID_FILE);
    if (!Files.exists(file)) {
      AtomicFiles.writeText(file, out -> out.write(UUID.randomUUID() + "\n"));
    }
    Map<String, String> params = settings.get();
    Path whole = folder.toAbsolutePath().normalize();
    String family = ContentHash.of(Folders.read(file)).substring(0, 24);
    return new TrackedRun(
            outbox,
            null,
            family + "/" + TrackedRun.digest(new TreeMap<>(params)),
            String.valueOf(whole.getFileName()),
            params)
        .tag("mlflow.user", System.getProperty("user.name"))
        .tag("mlflow.source.name", "roadcast " + command)
        .tag("roadcast.folder", whole.toString());
  }

  /** Marks the runs that have not ended as stopped or failed, and sends what is left. */
  @Override
  public void close() {
    if (outbox != null) {
      outbox.runs().forEach(TrackedRun::cutShort);
      outbox.close(LONGEST_WAIT);
    }
  }
}
