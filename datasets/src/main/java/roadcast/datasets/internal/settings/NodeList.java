package roadcast.datasets.internal.settings;

import com.fasterxml.jackson.annotation.JsonValue;
import java.nio.file.Path;
import java.util.List;

/** The value of {@code data.nodes} or {@code data.exclude}. */
public sealed interface NodeList {
  /** Names that stand in the settings. */
  record Listed(@JsonValue List<String> names) implements NodeList {
    public Listed {
      names = List.copyOf(names);
    }
  }

  /** A file with a name to a line. */
  record InFile(@JsonValue Path file) implements NodeList {}
}
