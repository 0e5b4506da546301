package roadcast.training.internal.process;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.ProgressEvent;
import roadcast.training.internal.devices.Gpu;
import roadcast.training.internal.devices.Placement;

/**
 * A Java process that answers requests through {@link ChildMain}. Training on a GPU happens in one,
 * since a card's fault spoils its whole process, and a process has one ND4J backend.
 */
public final class ChildJvm implements AutoCloseable {
  private static final String HEAP_SHARE = "-XX:MaxRAMPercentage=";

  /** The first size that the launcher gives a heap, and what a card's process has instead. */
  private static final long LAUNCHERS_HEAP_MB = 128;

  private static final long CARD_HEAP_MB = 2048;

  private static final List<String> PARENT_ONLY =
      List.of("-agentlib:", "-javaagent:", "-Dcom.sun.management.jmxremote");

  private final ChildPipe pipe;

  private ChildJvm(String classpath, @Nullable Gpu gpu, int children) {
    ProcessBuilder builder = new ProcessBuilder(ChildPipe.JAVA);
    builder
        .command()
        .addAll(flags(ManagementFactory.getRuntimeMXBean().getInputArguments(), children));
    if (gpu != null) {
      enlargeHeap(builder.command(), Runtime.getRuntime().maxMemory() / children);
    }
    builder.command().addAll(List.of("-cp", classpath, ChildMain.class.getName()));
    // The flags above already hold these variables' own.
    builder
        .environment()
        .keySet()
        .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    if (gpu != null) {
      builder.environment().put("CUDA_VISIBLE_DEVICES", gpu.id());
    }
    try {
      pipe = new ChildPipe(builder);
    } catch (IOException e) {
      throw new UncheckedIOException("a worker process could not be started: " + e.getMessage(), e);
    }
  }

  /**
   * With the launcher's small heap, a card would wait every few steps for a collection of its
   * batches. The user's own flags come later, and so still hold.
   */
  static void enlargeHeap(List<String> command, long limitBytes) {
    long megabytes = Math.min(CARD_HEAP_MB, (limitBytes >> 20) / 2);
    int launchers = command.indexOf("-Xms" + LAUNCHERS_HEAP_MB + "m");
    if (launchers >= 0 && megabytes > LAUNCHERS_HEAP_MB) {
      command.add(launchers + 1, "-XX:InitialHeapSize=" + megabytes + "m");
    }
  }

  /** Starts a child with this JVM's flags, as one of {@code children} that run at once. */
  public static ChildJvm onCpu(int children) {
    return new ChildJvm(System.getProperty("java.class.path"), null, children);
  }

  /** The same, for a child that sees only the given card. */
  public static ChildJvm onCard(Placement.Cuda placement, Gpu gpu, int children) {
    return new ChildJvm(placement.classpath(), gpu, children);
  }

  /**
   * The parent's flags, less those that would take its debugger's or monitor's port. Children
   * divide its share of the machine's memory; a limit in bytes holds for each of them.
   */
  public static List<String> flags(List<String> inherited, int children) {
    return inherited.stream()
        .filter(flag -> PARENT_ONLY.stream().noneMatch(flag::startsWith))
        .map(
            flag ->
                flag.startsWith(HEAP_SHARE)
                    ? String.format(
                        Locale.ROOT,
                        "%s%.4f",
                        HEAP_SHARE,
                        Double.parseDouble(flag.substring(HEAP_SHARE.length())) / children)
                    : flag)
        .toList();
  }

  /**
   * Sends a request, and waits for its answer. After an exception, the child is to be closed.
   *
   * @param log takes all else that the child prints
   * @throws RuntimeException that of a {@link WorkerFailure}, also if the child has died
   */
  public <T> T call(
      ChildRequest<T> request, Class<T> answer, Listener listener, Consumer<String> log) {
    pipe.send(Mappers.line(request));
    try {
      ChildPipe.Line line = pipe.next();
      for (; line.tag() != ChildPipe.Tag.RESULT; line = pipe.next()) {
        Optional<WorkerFailure> failure = follow(line, listener, log);
        if (failure.isPresent()) {
          throw failure.get().toException();
        }
      }
      return Mappers.JSON.readValue(line.text(), answer);
    } catch (IOException e) {
      log.accept("The job failed: " + e.getMessage() + ".");
      throw WorkerFailure.death(String.valueOf(e.getMessage())).toException();
    } catch (InterruptedException e) {
      throw Interruption.raise();
    }
  }

  /** Passes a child's line to the listener or the log, or returns the failure that it reports. */
  public static Optional<WorkerFailure> follow(
      ChildPipe.Line line, Listener listener, Consumer<String> log) {
    try {
      switch (line.tag()) {
        case OUTPUT -> log.accept(line.text());
        case EVENT -> Mappers.JSON.readValue(line.text(), ProgressEvent.class).tell(listener);
        case REFUSAL, CRASH -> {
          return Optional.of(Mappers.JSON.readValue(line.text(), WorkerFailure.class));
        }
        case RESULT -> {}
      }
    } catch (JsonProcessingException e) {
      // A native library's output has broken into the line.
      log.accept(line.text());
      if (line.tag() != ChildPipe.Tag.EVENT) {
        return Optional.of(WorkerFailure.death("its worker's last message was garbled"));
      }
    }
    return Optional.empty();
  }

  @Override
  public void close() {
    pipe.close();
  }
}
