package roadcast.cli.internal;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;
import org.apache.commons.io.FileUtils;

/**
 * Saves the classes that this process has loaded, so that the launcher can have the next one map
 * them. The launcher names the file, and uses it only if it has the size that is noted beside it.
 */
public final class ClassArchive {
  /** The JVM would end the process over a full disk. An archive has about 30 MB. */
  private static final long ROOM = 256 << 20;

  private ClassArchive() {}

  /** A failure costs only the time that it would have spared. */
  public static void save(Path archive) {
    Path temporary = Path.of(archive + "." + UUID.randomUUID());
    try {
      if (Files.getFileStore(archive.toAbsolutePath().getParent()).getUsableSpace() < ROOM) {
        return;
      }
      ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new ObjectName("com.sun.management:type=DiagnosticCommand"),
              "vmCds",
              new Object[] {new String[] {"dynamic_dump", '"' + temporary.toString() + '"'}},
              new String[] {String[].class.getName()});
      Files.move(temporary, archive, StandardCopyOption.ATOMIC_MOVE);
      Files.writeString(Path.of(archive + ".size"), Files.size(archive) + "\n");
    } catch (IOException | JMException | JMRuntimeException e) {
      FileUtils.deleteQuietly(temporary.toFile());
    }
  }
}
