package roadcast.training.internal.spark.cluster;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.VoidFunction;
import org.jspecify.annotations.Nullable;
import roadcast.training.internal.spark.wire.Errand;
import roadcast.training.internal.spark.wire.Event;
import roadcast.training.internal.spark.wire.Needs;
import roadcast.training.internal.spark.wire.Program;

/**
 * An attempt at an errand, on an executor. It throws to have Spark try again.
 *
 * @param classpath as {@link Application#distribute} gives it
 */
record Task(int batch, int index, Needs needs, Program program, List<String> classpath)
    implements VoidFunction<Errand> {

  @Override
  public void call(Errand errand) throws Exception {
    List<String> jars =
        classpath.stream()
            .map(entry -> new File(entry).isAbsolute() ? entry : SparkFiles.get(entry))
            .toList();
    Optional<Event.Refused> obstacle = unshared(new File(errand.marker())).or(() -> absent(jars));
    if (obstacle.isPresent()) {
      Relay.tell(batch, obstacle.get());
    } else if (errand.request() != null) {
      attempt(errand.request(), jars);
    }
  }

  private static Optional<Event.Refused> unshared(File marker) {
    String problem = "cannot see this folder";
    String remedy = "Give --out a folder that every worker mounts at the same path";
    if (marker.exists()) {
      try {
        // The name is one that a resumed run clears away.
        Files.delete(Files.createFile(Path.of(marker.getParent(), probeName())));
        return Optional.empty();
      } catch (IOException | InvalidPathException e) {
        problem = "cannot write to this folder, as the user " + System.getProperty("user.name");
        remedy = "Let that user write to all that is made there, or give another --out";
      }
    }
    return refuse(String.valueOf(marker.getParent()), problem, remedy);
  }

  private static String probeName() {
    return String.format(".probe.%016x.tmp", TaskContext.get().taskAttemptId() ^ System.nanoTime());
  }

  private static Optional<Event.Refused> absent(List<String> jars) {
    return jars.stream()
        .filter(jar -> !new File(jar).exists())
        .findFirst()
        .flatMap(
            jar ->
                refuse(
                    jar,
                    "cannot see this file",
                    "Share ROADCAST_CACHE and any plugins, or leave out " + Application.SHIP));
  }

  private static Optional<Event.Refused> refuse(String place, String problem, String remedy) {
    String worker = "the Spark worker on " + host();
    return Optional.of(new Event.Refused(place, worker + " " + problem, remedy, false));
  }

  /** The plugin's context does not know it on an executor. */
  private static String host() {
    return SparkEnv.get().blockManager().blockManagerId().host();
  }

  private void attempt(String request, List<String> jars) throws Exception {
    String card =
        needs.gpu()
            ? requireNonNull(TaskContext.get().resourcesJMap().get("gpu")).addresses()[0]
            : null;
    String place =
        host()
            + ", executor "
            + Relay.executor().executorID()
            + (card == null ? "" : ", GPU " + card);
    String trouble = null;
    try {
      if (Relay.tell(batch, new Event.Started(index, place))) {
        converse(WorkerProcess.take(WorkerLaunch.of(program, jars, needs.cpus(), card)), request);
      }
    } catch (IOException e) {
      trouble = e.getMessage();
      throw e;
    } finally {
      stopped(trouble);
    }
  }

  private void converse(WorkerProcess worker, String request) throws Exception {
    boolean sound = false;
    try {
      worker.send(request);
      while (true) {
        String line = worker.nextLine();
        if (!Relay.tell(batch, new Event.Printed(index, line))
            || line.contains(program.refusal())) {
          return;
        }
        if (line.contains(program.failure())) {
          throw new IllegalStateException(line);
        }
        if (line.contains(program.success())) {
          sound = true;
          return;
        }
      }
    } finally {
      // A GPU's context cannot be trusted after an error.
      if (sound) {
        worker.giveBack();
      } else {
        worker.end();
      }
    }
  }

  /** A task that Spark has interrupted must still say so. */
  private void stopped(@Nullable String trouble) throws Exception {
    boolean interrupted = Thread.interrupted();
    try {
      Relay.tell(batch, new Event.Stopped(index, trouble));
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
