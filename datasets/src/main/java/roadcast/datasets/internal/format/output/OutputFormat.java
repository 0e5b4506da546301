package roadcast.datasets.internal.format.output;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.commons.lang3.StringUtils;
import roadcast.datasets.internal.format.TableSink;
import roadcast.datasets.internal.format.arrow.ArrowSink;
import roadcast.datasets.internal.format.csv.CsvSink;
import roadcast.datasets.internal.format.parquet.ParquetSink;
import roadcast.datasets.internal.support.AtomicFiles;

/** The formats of files whose names the user chooses, each with its extensions. */
public enum OutputFormat {
  CSV("CSV", "csv"),
  GZIPPED_CSV("CSV with gzip", "csv.gz", "gz"),
  PARQUET("Parquet", "parquet", "pq", "parq"),
  ARROW("Arrow", "arrow", "feather", "ipc"),
  HTML("HTML", "html", "htm");

  /** Extensions that promise a format which is never written. */
  private static final Pattern OTHERS =
      Pattern.compile(
          "tsv|xls[xmb]?|ods|(nd|geo)?jsonl?|ya?ml|xml|md|pdf|png|svg|np[yz]|h5|hdf5?|pkl|pickle|mat"
              + "|arrows|orc|avro|db|sqlite3?|zip|bz2|xz|zst|7z|tar");

  private static final int BUFFER = 1 << 16;

  private final String title;

  // List.of is immutable.
  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> extensions;

  OutputFormat(String title, String... extensions) {
    this.title = title;
    this.extensions = List.of(extensions);
  }

  private static String extension(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return StringUtils.substringAfterLast(name, ".");
  }

  private static Optional<OutputFormat> named(Path file) {
    return Arrays.stream(values())
        .filter(format -> format.extensions.contains(extension(file)))
        .findFirst();
  }

  /** The format for a table of this name: CSV, unless it asks for another that holds tables. */
  public static OutputFormat ofTable(Path file) {
    return named(file).filter(format -> format != HTML).orElse(CSV);
  }

  /** A warning, if a file that is written in this format has a name that promises another. */
  public Optional<String> misnamed(Path file) {
    boolean misleads =
        named(file).map(format -> format != this).orElse(OTHERS.matcher(extension(file)).matches());
    String endings = this == CSV ? "csv, .csv.gz, .parquet or .arrow" : extensions.get(0);
    return misleads
        ? Optional.of(
            file
                + ": it is written as "
                + title
                + ", whatever its name says. End the name in ."
                + endings
                + ".")
        : Optional.empty();
  }

  /** Writes a table in this format, whole or not at all. */
  public void write(Path file, List<TableSink.Column> columns, IOConsumer<TableSink> rows) {
    AtomicFiles.write(
        file,
        channel -> {
          TableSink sink = open(channel, columns);
          rows.accept(sink);
          sink.finish();
        });
  }

  private TableSink open(FileChannel channel, List<TableSink.Column> columns) throws IOException {
    OutputStream bytes = CloseShieldOutputStream.wrap(Channels.newOutputStream(channel));
    return switch (this) {
      case CSV -> new CsvSink(bytes, columns);
      case GZIPPED_CSV -> new CsvSink(new GZIPOutputStream(bytes, BUFFER), columns);
      case PARQUET -> new ParquetSink(new BufferedOutputStream(bytes, BUFFER), columns);
      case ARROW -> new ArrowSink(channel, columns);
      case HTML -> throw new IllegalStateException("A page is no table");
    };
  }
}
