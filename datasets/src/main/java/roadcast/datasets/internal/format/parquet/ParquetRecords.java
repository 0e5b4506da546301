package roadcast.datasets.internal.format.parquet;

import blue.strategic.parquet.ParquetReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.format.DamagedInput;
import roadcast.datasets.internal.format.Records;
import roadcast.datasets.internal.format.TypedCells;
import roadcast.datasets.internal.format.UnpackLimit;

/** The rows of a Parquet file, of which one row group is in memory at a time. */
public final class ParquetRecords extends Records {
  private static final String FORMAT = "Parquet";

  /** "PAR1", which stands at both ends. */
  private static final int MAGIC = 0x50415231;

  private final ParquetFileReader file;
  private final List<Type> columns = new ArrayList<>();
  private final List<Function<ColumnReader, String>> cells = new ArrayList<>();
  private final List<String> leftOut = new ArrayList<>();
  private List<ColumnReader> readers = List.of();
  private long rowsLeft;

  public ParquetRecords(Path path, String name, UnpackLimit limit) throws IOException {
    super(name, Kind.COLUMNS);
    try (RandomAccessFile bytes = new RandomAccessFile(path.toFile(), "r")) {
      bytes.seek(bytes.length() - Integer.BYTES);
      if (bytes.readInt() != MAGIC) {
        throw DamagedInput.cutOff(name, FORMAT, null);
      }
    }
    try {
      file =
          ParquetFileReader.open(
              ParquetReader.makeInputFile(path.toFile()),
              ParquetReadOptions.builder(new PlainParquetConfiguration())
                  .withCodecFactory(new ParquetCodecs(name, limit))
                  .usePageChecksumVerification(true)
                  .build());
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw DamagedInput.of(name, FORMAT, e);
    }
  }

  /** The share of its rows that have been read. */
  public double share() {
    return (double) line / file.getRecordCount();
  }

  @Override
  public List<String> facts() {
    return TypedCells.leftOut(leftOut);
  }

  @Override
  public @Nullable List<String> next() {
    try {
      return ++line == 0 ? header() : row();
    } catch (IOException | RuntimeException e) {
      throw DamagedInput.of(name(), FORMAT, e);
    }
  }

  private @Nullable List<String> header() {
    FileMetaData about = file.getFileMetaData();
    ParquetZones zones = new ParquetZones(about.getKeyValueMetaData());
    for (Type column : about.getSchema().getFields()) {
      ParquetCells.of(column, zones.of(column.getName()))
          .ifPresentOrElse(
              cell -> {
                columns.add(column);
                cells.add(cell);
              },
              () -> leftOut.add(column.getName()));
    }
    file.setRequestedSchema(new MessageType("table", columns));
    return columns.isEmpty()
        ? null
        : columns.stream().map(column -> TypedCells.text(column.getName())).toList();
  }

  private @Nullable List<String> row() throws IOException {
    while (rowsLeft <= 0) {
      if (columns.isEmpty() || !nextGroup()) {
        return null;
      }
    }
    rowsLeft--;
    List<String> row = new ArrayList<>(readers.size());
    for (int column = 0; column < readers.size(); column++) {
      ColumnReader values = readers.get(column);
      boolean present =
          values.getCurrentDefinitionLevel() == values.getDescriptor().getMaxDefinitionLevel();
      row.add(present ? cells.get(column).apply(values) : "");
      values.consume();
    }
    return row;
  }

  // Only this deprecated method tells how many values a column's chunk holds.
  @SuppressWarnings("deprecation")
  private boolean nextGroup() throws IOException {
    PageReadStore group = file.readNextRowGroup();
    if (group == null) {
      return false;
    }
    MessageType schema = new MessageType("table", columns);
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            group,
            new DummyRecordConverter(schema).getRootConverter(),
            schema,
            file.getFileMetaData().getCreatedBy());
    readers = schema.getColumns().stream().map(store::getColumnReader).toList();
    rowsLeft = group.getRowCount();
    if (readers.stream().anyMatch(values -> values.getTotalValueCount() != rowsLeft)) {
      throw new IOException("a column is not as long as its row group");
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
