package roadcast.datasets.internal.read;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.Memory;
import roadcast.datasets.internal.ReadFailure;
import roadcast.datasets.internal.store.ArrowStore;

/** An open file, or standard input, whose format is told by its first bytes. */
final class Source {
  private static final int PEEK = 64;
  private static final String AS_CSV = "Export it as CSV";
  private static final String UNPACK = "Unpack it";
  private static final String DOWNLOAD = "Download the data file itself";

  /** Formats that are known but not read. Each pattern is matched against bytes as Latin-1. */
  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign("\\x1f\\x8b|BZh\\d1AY|\\xfd7zXZ|\\x28\\xb5\\x2f\\xfd", "compressed", UNPACK),
          new Foreign(
              "PK\\x03\\x04", "a zip, Excel or .npz file", "Unpack it, or export it as CSV"),
          new Foreign("PAR1\\x15", "a Parquet file", AS_CSV),
          new Foreign("\\x89HDF", "an HDF5 file", AS_CSV),
          new Foreign("\\x93NUMPY", "a NumPy file", AS_CSV),
          new Foreign("\\x80[\\x02-\\x05]|\\(lp\\d", "a Python pickle", AS_CSV),
          new Foreign("\\xff\\xff\\xff\\xff", "an Arrow stream", AS_CSV),
          new Foreign(
              "\\xff\\xfe|\\xfe\\xff|[^\\x00]\\x00[^\\x00]\\x00",
              "UTF-16 text",
              "Save it as UTF-8"),
          new Foreign("(?i)\\s*<(!doctype|html|\\?xml)", "a web page or XML", DOWNLOAD),
          new Foreign("version https://git-lfs", "a Git LFS pointer", DOWNLOAD),
          new Foreign("\\s*(\\{\\s*\"|\\[\\s*[\\[{])", "JSON", AS_CSV));

  private record Foreign(String signature, String format, String remedy) {}

  private final String name;
  private final InputStream bytes;
  private final String start;

  private Source(String name, InputStream stream) throws IOException {
    this.name = name;
    bytes = stream.markSupported() ? stream : new BufferedInputStream(stream);
    bytes.mark(PEEK);
    start = new String(bytes.readNBytes(PEEK), StandardCharsets.ISO_8859_1);
    bytes.reset();
  }

  /** Makes something of a source. */
  @FunctionalInterface
  interface Reading<T> {
    T from(Source source) throws IOException;
  }

  /** Reads a file; the path "-" is standard input, which stays open. */
  static <T> T read(Path file, Reading<T> reading) {
    try {
      if (file.toString().equals("-")) {
        return reading.from(new Source("standard input", System.in));
      }
      // Unlike a file's own stream, the wrapper never asks a pipe for its position.
      try (InputStream stream = Channels.newInputStream(new Sequential(FileChannel.open(file)))) {
        return reading.from(new Source(file.toString(), stream));
      }
    } catch (IOException e) {
      throw ReadFailure.of(file, e);
    } catch (OutOfMemoryError e) {
      throw Memory.exhausted(file.toString(), "its contents are", "Give a smaller file", e);
    }
  }

  private record Sequential(FileChannel file) implements ReadableByteChannel {
    @Override
    public int read(ByteBuffer into) throws IOException {
      return file.read(into);
    }

    @Override
    public boolean isOpen() {
      return file.isOpen();
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }

  String name() {
    return name;
  }

  /** Its first bytes, as Latin-1. */
  String start() {
    return start;
  }

  boolean isArrow() {
    return ArrowStore.recognises(StandardCharsets.ISO_8859_1.encode(start));
  }

  /** Its rows, unless it is plainly no CSV. */
  CsvRows rows() throws IOException {
    if (isArrow()) {
      throw new BadInputException(name, "it is an Arrow file, where CSV is needed", AS_CSV);
    }
    for (Foreign foreign : FOREIGN) {
      if (Pattern.compile(foreign.signature()).matcher(start).lookingAt()) {
        throw new BadInputException(
            name, "it is " + foreign.format() + ", which is not read", foreign.remedy());
      }
    }
    return new CsvRows(
        name, new BufferedReader(new InputStreamReader(bytes, StandardCharsets.UTF_8)));
  }
}
