package roadcast.datasets.internal.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Arrays for tests: written here from NumPy's description of its format, or by arrays/make.py. */
final class ArrayFixtures {
  private ArrayFixtures() {}

  static byte[] resource(String name) {
    try (InputStream bytes = ArrayFixtures.class.getResourceAsStream("arrays/" + name)) {
      return bytes.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Path save(Path folder, String name, byte[] bytes) {
    try {
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Path copy(Path folder, String name) {
    return save(folder, name, resource(name));
  }

  /** Little-endian doubles, the last axis running fastest. */
  static byte[] npy(double[] stored, long... shape) {
    return npy(1, "<f8", false, stored, shape);
  }

  static byte[] npy(int version, String type, boolean fortran, double[] stored, long... shape) {
    byte[] header =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n"
            .formatted(
                type,
                fortran ? "True" : "False",
                Arrays.stream(shape).mapToObj(size -> size + ", ").collect(Collectors.joining()))
            .getBytes(ISO_8859_1);
    ByteBuffer bytes =
        ByteBuffer.allocate(12 + header.length + 8 * stored.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put("\u0093NUMPY".getBytes(ISO_8859_1)).putShort((short) version);
    bytes.putShort((short) header.length);
    if (version > 1) {
      bytes.putShort((short) 0);
    }
    bytes.put(header).put(numbers(type, stored));
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  static byte[] numbers(String type, double... stored) {
    ByteBuffer bytes =
        ByteBuffer.allocate((type.charAt(2) - '0') * stored.length)
            .order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (double value : stored) {
      switch (type.substring(1)) {
        case "f8" -> bytes.putDouble(value);
        case "f4" -> bytes.putFloat((float) value);
        case "i8", "u8" -> bytes.putLong((long) value);
        case "i4", "u4" -> bytes.putInt((int) (long) value);
        case "i2", "u2" -> bytes.putShort((short) value);
        default -> bytes.put((byte) value);
      }
    }
    return bytes.array();
  }

  /** The same array under each key. */
  static byte[] npz(byte[] npy, String... keys) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (String key : keys) {
        zip.putNextEntry(new ZipEntry(key + ".npy"));
        zip.write(npy);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
