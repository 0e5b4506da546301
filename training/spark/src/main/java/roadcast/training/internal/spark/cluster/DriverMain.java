package roadcast.training.internal.spark.cluster;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** The driver that a command starts for {@code --master}. Its argument is its private folder. */
final class DriverMain {
  private DriverMain() {}

  public static void main(String[] args) throws IOException {
    Scratch scratch = new Scratch(Path.of(args[0]));
    Runtime.getRuntime().addShutdownHook(new Thread(scratch::delete));
    scratch.takeLog();
    Server.start(scratch);
    // The pipe closes however the command ends. Spark's own hook then stops the application.
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }
}
