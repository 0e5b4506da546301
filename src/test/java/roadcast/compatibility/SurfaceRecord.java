package roadcast.compatibility;

import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A file of what has been promised, an entry to a line. It only grows. */
record SurfaceRecord(Path file) {
  static final String COMMAND =
      "mvn -Dquick -pl src -am test -Dtest=SurfaceTest -Dsurefire.failIfNoSpecifiedTests=false -Drecord";

  private Set<String> entries() throws IOException {
    return new TreeSet<>(Files.exists(file) ? Files.readAllLines(file) : List.of());
  }

  void add(Collection<String> present) throws IOException {
    Set<String> all = entries();
    all.addAll(present);
    Files.createDirectories(file.getParent());
    Files.writeString(file, String.join("\n", all) + "\n");
  }

  /** Fails unless exactly these are recorded. */
  void check(Collection<String> present) throws IOException {
    Set<String> recorded = entries();
    Set<String> gone = new TreeSet<>(recorded);
    present.forEach(gone::remove);
    Set<String> added = new TreeSet<>(present);
    added.removeAll(recorded);
    String faults =
        list("These are promised, and have gone or changed. Restore them", gone)
            + list("These are new. To promise them for good, run " + COMMAND, added);
    if (!faults.isEmpty()) {
      fail(file.getFileName() + "\n" + faults);
    }
  }

  private static String list(String title, Collection<String> entries) {
    return entries.isEmpty()
        ? ""
        : entries.stream().collect(Collectors.joining("\n  ", title + "\n  ", "\n"));
  }
}
