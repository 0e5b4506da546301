package roadcast.cli;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.FilterInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import roadcast.cli.internal.ClassArchive;
import roadcast.cli.internal.Console;

/** The {@code roadcast} command. */
public final class Main {
  /** How long a signal waits for work to stop. */
  private static final long PATIENCE_SECONDS = 10;

  private Main() {}

  /** Runs a command, and exits with 0 when done, 2 for bad input and 1 for anything else. */
  public static void main(String[] args) {
    Thread main = Thread.currentThread();
    CountDownLatch stopped = new CountDownLatch(1);
    // Exiting would unload BLAS under threads that are still using it.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> interrupt(main, stopped)));
    System.setIn(interruptibleInput());
    Console console =
        new Console(
            stream(FileDescriptor.out),
            stream(FileDescriptor.err),
            Integer.getInteger("roadcast.terminal.columns", 0));
    int status;
    try {
      status = CommandLine.run(List.of(args), console);
    } finally {
      stopped.countDown();
    }
    String archive = System.getProperty("roadcast.class.archive");
    if (archive != null && status == 0) {
      // The JVM would announce the archive among the results.
      System.setOut(
          new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
      ClassArchive.save(Path.of(archive));
    }
    System.exit(status);
  }

  /** Standard input as a channel, so that Ctrl-C ends a read that waits. */
  private static InputStream interruptibleInput() {
    return new FilterInputStream(
        Channels.newInputStream(new FileInputStream(FileDescriptor.in).getChannel())) {
      /** The channel's stream would ask a pipe for its position. */
      @Override
      public int available() {
        return 0;
      }
    };
  }

  private static PrintStream stream(FileDescriptor descriptor) {
    return new PrintStream(
        new BufferedOutputStream(new FileOutputStream(descriptor)), false, StandardCharsets.UTF_8);
  }

  private static void interrupt(Thread main, CountDownLatch stopped) {
    if (stopped.getCount() > 0) {
      main.interrupt();
      try {
        if (!stopped.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
          System.err.println(CommandLine.INTERRUPTED);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
