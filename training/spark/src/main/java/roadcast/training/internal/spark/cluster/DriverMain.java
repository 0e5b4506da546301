package roadcast.training.internal.spark.cluster;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import roadcast.training.internal.spark.wire.Link;

/** The driver that a command starts for {@code --master}. Its argument is its private folder. */
final class DriverMain {
  private DriverMain() {}

  public static void main(String[] args) throws IOException {
    Scratch scratch = new Scratch(Path.of(args[0]));
    Runtime.getRuntime().addShutdownHook(new Thread(scratch::delete));
    try (Reader settings = Files.newBufferedReader(scratch.file(Link.SETTINGS))) {
      System.getProperties().load(settings);
    }
    scratch.takeLog();
    Server.start(scratch);
    // The pipe closes however the command ends. Spark's own hook then stops the application.
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }
}
