package roadcast.datasets.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import blue.strategic.parquet.ParquetWriter;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.TimeStampSecVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.commons.io.file.PathUtils;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;

/** Writes random readings as a wide or long table in each format, and reads them back. */
class TableRoundTripTest {
  private static final List<String> NAMES =
      List.of("007", "773869", "Søften", "I-5, \"N\"", "a;b", "110+04500");
  private static final List<String> TIME_FORMS =
      List.of(
          "uuuu-MM-dd'T'HH:mm:ss",
          "uuuu-MM-dd HH:mm:ssXXX",
          "dd/MM/uuuu HH:mm:ss",
          "M/d/uuuu h:mm:ss a",
          "dd.MM.uuuu HH:mm:ss",
          "d MMM uuuu HH:mm:ss",
          "uuuuMMddHHmmss");

  private Path folder;
  private Random random;
  private Timeline timeline;
  private List<String> nodes;

  /** [node][step]. */
  private float[][] values;

  /** Of times, names, floats and nulls, in any order. */
  private List<List<Object>> rows;

  private List<String> header;

  /** One for all files, since they may not disagree on whether the day comes first. */
  private DateTimeFormatter times;

  @BeforeTry
  void makeFolder() throws IOException {
    folder = Files.createTempDirectory("tables");
  }

  @AfterTry
  void removeFolder() throws IOException {
    PathUtils.deleteDirectory(folder);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void invent(long seed, boolean wide) {
    random = new Random(seed);
    times = DateTimeFormatter.ofPattern(any(TIME_FORMS), Locale.US);
    int minutes = any(List.of(1, 5, 15, 60));
    // From the 13th on, a date shows whether its day comes first.
    timeline =
        Timeline.of(
            LocalDateTime.of(
                2024, random.nextInt(1, 13), random.nextInt(14, 20), random.nextInt(24), 0),
            Duration.ofMinutes(minutes));
    nodes = new ArrayList<>(NAMES);
    Collections.shuffle(nodes, random);
    nodes = nodes.subList(0, random.nextInt(1, NAMES.size()));
    values = new float[nodes.size()][random.nextInt(8, 60)];
    int jitter = any(List.of(0, minutes * 2));
    header =
        wide
            ? Stream.concat(Stream.of("Time"), nodes.stream()).toList()
            : List.of("timestamp", "SENSOR ID", "speed");
    rows = new ArrayList<>();
    for (int step = 0; step < values[0].length; step++) {
      LocalDateTime time = timeline.time(step).plusSeconds(random.nextInt(-jitter, jitter + 1));
      List<Object> row = new ArrayList<>(List.of(time));
      for (int node = 0; node < nodes.size(); node++) {
        boolean missing = step > 0 && random.nextInt(8) == 0;
        values[node][step] = missing ? Float.NaN : random.nextInt(13_000) / 100f;
        Float value = missing ? null : Float.valueOf(values[node][step]);
        row.add(value);
        if (!wide) {
          rows.add(Stream.<Object>of(time, nodes.get(node), value).toList());
        }
      }
      if (wide) {
        rows.add(row);
      }
    }
    rows.addAll(List.copyOf(rows.subList(0, random.nextInt(3))));
    if (random.nextBoolean()) {
      Collections.shuffle(rows, random);
    }
  }

  private void assertReadBack(Path file) {
    Readings readings = Loading.load(file, null, "").dataset().readings();
    assertThat(readings.timeline()).isEqualTo(timeline);
    assertThat(readings.nodes()).containsExactlyInAnyOrderElementsOf(nodes);
    for (int node = 0; node < values.length; node++) {
      assertThat(readings.series(0, readings.nodes().indexOf(nodes.get(node))))
          .containsExactly(values[node]);
    }
  }

  @Property(tries = 300, seed = "1", shrinking = ShrinkingMode.OFF)
  void text(@ForAll long seed, @ForAll boolean wide) throws IOException {
    invent(seed, wide);
    int half = rows.size() / 2;
    byte[] whole = csv(rows);
    Path file = folder.resolve("readings");
    switch (random.nextInt(4)) {
      case 0 -> Files.write(file, whole);
      case 1 -> Files.write(file, TableFiles.gzip(whole));
      case 2 ->
          Files.write(
              file,
              TableFiles.zip(
                  Map.of(
                      "a.csv",
                      csv(rows.subList(0, half)),
                      "b/b.tsv",
                      csv(rows.subList(half, rows.size())))));
      default -> {
        Files.write(Files.createDirectory(file).resolve("a.csv"), csv(rows.subList(0, half)));
        Files.write(
            file.resolve("b.csv.gz"), TableFiles.gzip(csv(rows.subList(half, rows.size()))));
      }
    }
    assertReadBack(file);
  }

  /** The rows in a dialect that is drawn anew. */
  private byte[] csv(List<List<Object>> part) {
    String separator = any(List.of(",", ", ", ";", "\t", "|"));
    String decimal = any(List.of(".", ","));
    String missing = any(List.of("", "NaN", "NA", "#N/A", "null"));

    boolean epoch = random.nextInt(8) == 0;
    boolean quoteAll = random.nextBoolean();
    boolean indexed = random.nextBoolean();
    String end = any(List.of("", separator));
    List<String> lines =
        new ArrayList<>(any(List.of(List.of(), List.of("Speeds of the city", ""))));
    for (int row = -1; row < part.size(); row++) {
      List<String> cells =
          new ArrayList<>(indexed ? List.of(row < 0 ? "" : String.valueOf(row)) : List.of());
      for (Object cell : row < 0 ? header : part.get(row)) {
        if (cell instanceof LocalDateTime time) {
          cells.add(
              epoch
                  ? time.toEpochSecond(ZoneOffset.UTC) + "000"
                  : times.format(time.atOffset(ZoneOffset.UTC)));
        } else {
          cells.add(
              cell instanceof Float
                  ? cell.toString().replace(".", decimal)
                  : cell == null ? missing : cell.toString());
        }
      }
      lines.add(
          cells.stream()
              .map(
                  cell ->
                      quoteAll || cell.contains("\"") || cell.contains(separator.substring(0, 1))
                          ? '"' + cell.replace("\"", "\"\"") + '"'
                          : cell)
              .collect(Collectors.joining(separator, "", end)));
      if (random.nextInt(30) == 0) {
        lines.add(any(List.of("", "  ", separator)));
      }
    }
    Charset charset =
        Charset.forName(any(List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252")));
    String mark = charset.name().startsWith("UTF") && random.nextBoolean() ? "\uFEFF" : "";
    return (mark + String.join(any(List.of("\n", "\r\n", "\r")), lines)).getBytes(charset);
  }

  @Property(tries = 15, seed = "2", shrinking = ShrinkingMode.OFF)
  void excel(@ForAll long seed, @ForAll boolean wide) throws IOException {
    invent(seed, wide);
    Path file = folder.resolve("readings.xlsx");
    try (var out = Files.newOutputStream(file);
        Workbook book = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Speeds");
      int top = random.nextInt(3);
      int left = random.nextInt(3);
      for (int row = -1; row < rows.size(); row++) {
        for (int column = 0; column < header.size(); column++) {
          Object cell = row < 0 ? header.get(column) : rows.get(row).get(column);
          if (cell instanceof LocalDateTime time) {
            sheet.value(top + row + 1, left + column, time);
            sheet.style(top + row + 1, left + column).format("dd/mm/yyyy hh:mm").set();
          } else if (cell instanceof Float number) {
            sheet.value(top + row + 1, left + column, number);
          } else if (cell != null) {
            sheet.value(top + row + 1, left + column, cell.toString());
          }
        }
      }
    }
    assertReadBack(file);
  }

  private Object kind(int column) {
    return column == 0
        ? timeline.start()
        : header.get(column).equals("SENSOR ID") ? "" : (Object) 0f;
  }

  @Property(tries = 15, seed = "3", shrinking = ShrinkingMode.OFF)
  void parquet(@ForAll long seed, @ForAll boolean wide) throws IOException {
    invent(seed, wide);
    var schema = Types.buildMessage();
    for (int column = 0; column < header.size(); column++) {
      Object kind = kind(column);
      var type =
          kind instanceof Float
              ? Types.optional(PrimitiveTypeName.FLOAT)
              : kind instanceof String
                  ? Types.required(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType())
                  : Types.required(PrimitiveTypeName.INT64)
                      .as(
                          LogicalTypeAnnotation.timestampType(
                              false, LogicalTypeAnnotation.TimeUnit.MILLIS));
      schema.addField(type.named(header.get(column)));
    }
    Path file = folder.resolve("readings.parquet");
    try (ParquetWriter<List<Object>> out =
        ParquetWriter.writeFile(
            schema.named("table"),
            file.toFile(),
            (row, cells) -> {
              cells.write(
                  header.get(0),
                  ((LocalDateTime) row.get(0)).toInstant(ZoneOffset.UTC).toEpochMilli());
              for (int column = 1; column < row.size(); column++) {
                if (row.get(column) != null) {
                  cells.write(header.get(column), row.get(column));
                }
              }
            })) {
      for (List<Object> row : rows) {
        out.write(row);
      }
    }
    assertReadBack(file);
  }

  @Property(tries = 15, seed = "4", shrinking = ShrinkingMode.OFF)
  void arrow(@ForAll long seed, @ForAll boolean wide) throws IOException {
    invent(seed, wide);
    Path file = folder.resolve("readings.arrow");
    try (RootAllocator memory = new RootAllocator()) {
      List<FieldVector> columns = new ArrayList<>();
      for (int column = 0; column < header.size(); column++) {
        String name = header.get(column);
        Object kind = kind(column);
        FieldVector vector =
            kind instanceof Float
                ? new Float4Vector(name, memory)
                : kind instanceof String
                    ? new VarCharVector(name, memory)
                    : new TimeStampSecVector(name, memory);
        for (int row = 0; row < rows.size(); row++) {
          Object cell = rows.get(row).get(column);
          if (cell instanceof LocalDateTime time) {
            ((TimeStampSecVector) vector).setSafe(row, time.toEpochSecond(ZoneOffset.UTC));
          } else if (cell instanceof Float number) {
            ((Float4Vector) vector).setSafe(row, number);
          } else if (cell != null) {
            ((VarCharVector) vector).setSafe(row, cell.toString().getBytes(UTF_8));
          }
        }
        columns.add(vector);
      }
      try (VectorSchemaRoot table = new VectorSchemaRoot(columns);
          FileChannel channel =
              FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
          ArrowFileWriter out = new ArrowFileWriter(table, null, channel)) {
        table.setRowCount(rows.size());
        out.writeBatch();
      }
    }
    assertReadBack(file);
  }
}
