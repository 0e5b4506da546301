package roadcast.datasets.internal.format.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.util.ValueVectorUtility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.datasets.internal.format.TableSink;
import roadcast.datasets.internal.format.TableSink.Column;
import roadcast.datasets.internal.read.rows.CleanRows;
import roadcast.datasets.internal.read.rows.Row;

class OutputFormatTest {
  private static final LocalDateTime START = LocalDateTime.of(2024, 1, 1, 7, 0);

  @TempDir Path folder;

  private Path written(String name, int rows) {
    Path file = folder.resolve(name);
    List<Column> columns =
        List.of(
            new Column("time", TableSink.Type.TIME),
            new Column("node", TableSink.Type.TEXT),
            new Column("step", TableSink.Type.WHOLE),
            new Column("actual", TableSink.Type.NUMBER));
    OutputFormat.ofTable(file)
        .write(
            file,
            columns,
            out -> {
              for (int row = 0; row < rows; row++) {
                out.time(START.plusMinutes(row));
                out.text(row % 2 == 0 ? "Søften, north" : "007");
                out.whole(row);
                out.number(row % 2 == 0 ? row + 0.5f : Float.NaN);
                out.endRow();
              }
            });
    return file;
  }

  @ParameterizedTest
  @CsvSource({
    "p.csv, time",
    "p, time",
    "p.csv.gz, '\037'",
    "p.PARQUET, PAR1",
    "p.arrow, ARROW1",
    "p.feather, ARROW1"
  })
  void theExtensionChoosesTheFormat(String name, String start) throws IOException {
    Path file = written(name, 2);
    assertThat(Files.readString(file, StandardCharsets.ISO_8859_1)).startsWith(start);
    assertThat(CleanRows.readAll(file))
        .extracting(Row::cells)
        .containsExactly(
            List.of("time", "node", "step", "actual"),
            List.of("2024-01-01T07:00", "Søften, north", "0", "0.5"),
            List.of("2024-01-01T07:01", "007", "1", ""));
    assertThat(OutputFormat.ofTable(file).misnamed(file)).isEmpty();
    assertThat(CleanRows.readAll(written(name, 0))).hasSize(1);
  }

  @Test
  void arrowsOwnReaderFindsTypedColumnsInSeveralBatches() throws IOException {
    try (BufferAllocator allocator = new RootAllocator();
        ArrowFileReader reader =
            new ArrowFileReader(FileChannel.open(written("p.arrow", 65_538)), allocator)) {
      VectorSchemaRoot root = reader.getVectorSchemaRoot();
      assertThat(root.getSchema())
          .hasToString(
              "Schema<time: Timestamp(MILLISECOND, null), node: Utf8, step: Int(32, true), actual: FloatingPoint(SINGLE)>");
      assertThat(reader.getRecordBlocks()).hasSize(2);
      reader.loadRecordBatch(reader.getRecordBlocks().get(1));
      ValueVectorUtility.validateFull(root);
      assertThat(root.contentToTSVString().lines().skip(1))
          .containsExactly(
              "2024-02-15T19:16\tSøften, north\t65536\t65536.5",
              "2024-02-15T19:17\t007\t65537\tnull");
    }
  }

  @Test
  void aNameThatPromisesAnotherFormatGetsAWarning() {
    Path sheet = Path.of("p.xlsx");
    assertThat(OutputFormat.ofTable(sheet).misnamed(sheet).orElseThrow())
        .contains("as CSV", ".parquet");
    assertThat(OutputFormat.ARROW.misnamed(Path.of("town.parquet")).orElseThrow())
        .contains("as Arrow");
    assertThat(OutputFormat.ARROW.misnamed(Path.of("town.2024"))).isEmpty();
  }
}
