package roadcast.datasets.internal.read.source;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.GzipStream;
import roadcast.datasets.internal.format.Records;
import roadcast.datasets.internal.format.TextLines;
import roadcast.datasets.internal.format.UnpackLimit;
import roadcast.datasets.internal.format.arrow.ArrowRecords;
import roadcast.datasets.internal.format.csv.CsvRecords;
import roadcast.datasets.internal.format.excel.Workbook;
import roadcast.datasets.internal.format.parquet.ParquetRecords;
import roadcast.datasets.internal.support.HeapGuard;
import roadcast.datasets.internal.support.ReadFailure;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TemporaryFiles;
import roadcast.datasets.internal.support.Words;

/** An open file, pipe or member of an archive, whose format is told by its first bytes. */
public final class InputFile {
  private static final int PEEK = 64;

  /** Far enough to find the mark of a tar archive. */
  private static final int LONG_PEEK = 512;

  private static final int BUFFER = 1 << 16;
  private static final int DEEPEST = 3;

  private final String name;
  private final InputStream bytes;
  private final String start;
  private final UnpackLimit limit;
  private final int depth;
  private final boolean onDisk;
  private final Deque<Closeable> opened = new ArrayDeque<>();
  private @Nullable Path file;
  private DoubleSupplier share = () -> Double.NaN;

  private InputFile(
      String name, InputStream stream, @Nullable Path file, UnpackLimit limit, int depth)
      throws IOException {
    Require.that(
        depth <= DEEPEST,
        name,
        "it is packed over the limit of " + DEEPEST + " layers deep",
        "Unpack it");
    this.name = name;
    this.file = file;
    this.limit = limit;
    this.depth = depth;
    onDisk = file != null;
    bytes = new BufferedInputStream(stream, BUFFER);
    bytes.mark(LONG_PEEK);
    start = new String(bytes.readNBytes(LONG_PEEK), StandardCharsets.ISO_8859_1);
    bytes.reset();
  }

  /** Reads a file, unpacked if it is gzip. The path "-" is standard input, which stays open. */
  public static <T> T read(Path file, IOFunction<InputFile, T> reader) {
    try {
      if (file.toString().equals("-")) {
        return pipe("standard input", System.in).use(reader);
      }
      try (InputStream stream = sequential(Files.newInputStream(file))) {
        String name = file.toString();
        if (!Files.isRegularFile(file)) {
          return pipe(name, stream).use(reader);
        }
        long size = Files.size(file);
        BoundedInputStream counted = BoundedInputStream.builder().setInputStream(stream).get();
        InputFile whole = new InputFile(name, counted, file, new UnpackLimit(name, () -> size), 0);
        if (whole.format() == FileFormat.OTHER || whole.format() == FileFormat.GZIP) {
          whole.share = () -> (double) counted.getCount() / size;
        }
        return whole.use(reader);
      }
    } catch (IOException e) {
      throw ReadFailure.of(file, e);
    } catch (OutOfMemoryError e) {
      throw HeapGuard.exhausted(file.toString(), "its contents are", "Give a smaller file", e);
    }
  }

  private static InputFile pipe(String name, InputStream stream) throws IOException {
    BoundedInputStream counted = BoundedInputStream.builder().setInputStream(stream).get();
    return new InputFile(name, counted, null, new UnpackLimit(name, counted::getCount), 0);
  }

  /** Reads what a stream unpacks from this source. */
  <T> T readPart(String part, InputStream unpacking, String format, IOFunction<InputFile, T> reader)
      throws IOException {
    InputFile inner =
        new InputFile(part, limit.watch(unpacking, part, format), null, limit, depth + 1);
    inner.share = share;
    return inner.use(reader);
  }

  /** The share of its table that has been read; NaN where the format does not tell. */
  public double share() {
    return share.getAsDouble();
  }

  /** Gives the share of an archive, which only its members' sizes tell. */
  void tellShare(DoubleSupplier read) {
    share = read;
  }

  /** Holds what a stream unpacks from this source to the limits, and names its failures. */
  InputStream watch(InputStream unpacking, String format) {
    return limit.watch(unpacking, name, format);
  }

  private <T> T use(IOFunction<InputFile, T> reader) throws IOException {
    try {
      return format() == FileFormat.GZIP
          ? readPart(name, gunzipped(), "gzip", reader)
          : reader.apply(this);
    } finally {
      opened.forEach(IOUtils::closeQuietly);
    }
  }

  private InputStream gunzipped() {
    try {
      return GzipStream.open(bytes, onDisk ? file : null);
    } catch (IOException e) {
      throw UnpackLimit.failure(name, "gzip", e);
    }
  }

  /** A file's stream finds what is available by asking for its position, which a pipe lacks. */
  private static InputStream sequential(InputStream file) {
    return new FilterInputStream(file) {
      @Override
      public int available() {
        return 0;
      }
    };
  }

  public String name() {
    return name;
  }

  /** Its first bytes, as Latin-1. */
  public String start() {
    return start.substring(0, Math.min(PEEK, start.length()));
  }

  public FileFormat format() {
    return FileFormat.of(start);
  }

  /** Whether it is a regular file as it stands, and neither packed nor piped. */
  public boolean isOnDisk() {
    return onDisk;
  }

  /** A file of its bytes, for formats that are not read from front to back. It may be temporary. */
  public Path file() throws IOException {
    if (file == null) {
      Path copy = scratch();
      try (var out = Files.newOutputStream(copy)) {
        bytes.transferTo(out);
      }
      file = copy;
    }
    return file;
  }

  /** An empty file, which goes when the source has been read. */
  Path scratch() throws IOException {
    Path scratch = TemporaryFiles.scratch();
    opened.push(() -> Files.deleteIfExists(scratch));
    return scratch;
  }

  /** Refuses at once a part whose stated size is over the limits. */
  void expect(long unpacked) {
    if (onDisk) {
      limit.require(unpacked);
    }
  }

  /** Closes something when the source has been read. */
  <T extends Closeable> T keep(T resource) {
    opened.push(resource);
    return resource;
  }

  public ArrowRecords arrow() throws IOException {
    return keep(new ArrowRecords(file(), name, limit));
  }

  /** Its lines, unless it plainly is no text. */
  public TextLines lines() throws IOException {
    FileFormat.requireText(name, start);
    return new TextLines(name, bytes, start);
  }

  /** Its one table, unless it plainly is none. */
  public Records records() throws IOException {
    return switch (format()) {
      case PARQUET -> {
        ParquetRecords rows = keep(new ParquetRecords(file(), name, limit));
        share = rows::share;
        yield rows;
      }
      case ARROW, ARROW_STREAM -> arrow();
      case ZIP -> onlySheet();
      default -> {
        FileFormat.requireText(name, start);
        yield new CsvRecords(name, bytes, start);
      }
    };
  }

  private Records onlySheet() throws IOException {
    Workbook book =
        new ZipArchive(this)
            .workbook()
            .orElseThrow(
                () -> new BadInputException(name, "it is a zip archive, not a table", "Unpack it"));
    List<String> sheets = book.sheets();
    Require.that(
        sheets.size() == 1,
        name,
        "it has " + Words.count(sheets.size(), "sheet"),
        "Save the table alone, or as CSV");
    return keep(book.open(sheets.get(0)));
  }
}
