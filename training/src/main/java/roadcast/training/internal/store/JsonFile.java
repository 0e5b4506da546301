package roadcast.training.internal.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import roadcast.datasets.internal.AtomicFiles;
import roadcast.datasets.internal.ReadFailure;
import roadcast.training.internal.Mappers;

/** Records in JSON files. */
public final class JsonFile {
  private JsonFile() {}

  public static void write(Path file, Object value) {
    AtomicFiles.writeText(file, out -> out.write(Mappers.page(value)));
  }

  public static <T> T read(Path file, Class<T> type) {
    try {
      return parse(Files.readAllBytes(file), file, type);
    } catch (IOException e) {
      throw ReadFailure.of(file, e);
    }
  }

  static <T> T parse(byte[] bytes, Path file, Class<T> type) {
    try {
      T value = Mappers.JSON.readValue(bytes, type);
      if (value == null) {
        throw Damage.in(file, "it is empty");
      }
      return value;
    } catch (IOException e) {
      throw Damage.in(file, "it is not the JSON that was written");
    }
  }
}
