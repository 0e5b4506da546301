package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.Readings;

/** Writes tables into a folder, and loads them. */
abstract class TableTestBase {
  static final float NAN = Float.NaN;

  @TempDir Path folder;

  Path write(String name, byte[] bytes) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path write(String name, String lines) {
    return write(name, TableFiles.text(lines));
  }

  DatasetLoader.Loaded load(Path values, String settings) {
    return Loading.load(values, null, String.valueOf(settings));
  }

  DatasetLoader.Loaded load(String lines, String settings) {
    return load(write("table.csv", lines), settings);
  }

  Readings read(String lines, String settings) {
    return load(lines, settings).dataset().readings();
  }

  static float[] series(DatasetLoader.Loaded loaded, int node) {
    return loaded.dataset().readings().series(0, node);
  }

  static void assertTold(DatasetLoader.Loaded loaded, String... facts) {
    assertThat(String.join("\n", loaded.understood())).contains(facts);
  }

  static void assertWarned(DatasetLoader.Loaded loaded, String... doubts) {
    assertThat(String.join("\n", loaded.warnings())).contains(doubts);
  }
}
