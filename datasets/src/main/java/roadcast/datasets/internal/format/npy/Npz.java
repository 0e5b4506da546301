package roadcast.datasets.internal.format.npy;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.io.function.IOBiFunction;
import org.apache.commons.io.function.IOFunction;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.zip.ZipReader;

/** NumPy's .npz format: a zip of .npy files, each named by its key. */
public record Npz(Path file, String name) {
  private static final String SUFFIX = ".npy";

  /** In bytes, with its array's header. */
  private static final int LONGEST_WORD = 1 << 12;

  /** A zip's first entry has the length of its name at byte 26, and the name from byte 30. */
  private static final Pattern ZIP = Pattern.compile("(?s)PK\\x03\\x04.{22}(.)\\x00..(.*)");

  /** Tells from the first bytes, as Latin-1, which a cut-off file still has, or from the name. */
  public static boolean recognises(String start, String name) {
    var zip = ZIP.matcher(start);
    if (!zip.matches()) {
      return false;
    }
    int length = zip.group(1).charAt(0);
    return name.endsWith(".npz") || zip.group(2).startsWith(SUFFIX, length - SUFFIX.length());
  }

  /** Whether these are the keys that scipy.sparse.save_npz writes. */
  public static boolean isSparse(List<String> keys) {
    return keys.containsAll(List.of("data", "format", "shape"));
  }

  public List<String> keys() throws IOException {
    try (ZipReader zip = open()) {
      return zip.members().stream()
          .map(ZipArchiveEntry::getName)
          .filter(entry -> entry.endsWith(SUFFIX) && !entry.startsWith("__MACOSX/"))
          .map(entry -> entry.substring(0, entry.length() - SUFFIX.length()))
          .toList();
    }
  }

  /**
   * Reads the array under one of the {@link #keys}; the last, if the key is repeated.
   *
   * @param reader must visit the whole array, so that its checksum is compared
   */
  public <T> T read(String key, IOFunction<NumberArray, T> reader) throws IOException {
    return member(key, (bytes, size) -> reader.apply(Npy.open(name, bytes, OptionalLong.of(size))));
  }

  /** A short word of ASCII under one of the keys, be it stored as bytes or as Unicode. */
  String word(String key) throws IOException {
    byte[] stored = member(key, (bytes, size) -> bytes.readNBytes(LONGEST_WORD));
    String text = new String(stored, StandardCharsets.ISO_8859_1);
    return text.substring(text.lastIndexOf('\n') + 1).replace("\0", "");
  }

  private <T> T member(String key, IOBiFunction<InputStream, Long, T> reader) throws IOException {
    try (ZipReader zip = open()) {
      ZipArchiveEntry entry =
          zip.members().stream()
              .filter(member -> member.getName().equals(key + SUFFIX))
              .reduce((earlier, later) -> later)
              .orElseThrow();
      try (InputStream bytes = zip.open(entry)) {
        return reader.apply(bytes, entry.getSize());
      }
    } catch (ZipException | EOFException e) {
      throw damaged(e);
    }
  }

  private ZipReader open() throws IOException {
    try {
      return new ZipReader(file);
    } catch (EOFException e) {
      throw new BadInputException(
          name, "it is an .npz file that is cut off", "Download or copy it again", e);
    } catch (ZipException e) {
      throw damaged(e);
    }
  }

  private BadInputException damaged(IOException cause) {
    return new BadInputException(
        name,
        "it is a damaged .npz file: " + cause.getMessage(),
        "Download it again, or save it with numpy.savez",
        cause);
  }
}
