package roadcast.datasets.internal.format.parquet;

import io.airlift.compress.snappy.SnappyCompressor;
import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.output.CountingOutputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.compression.CompressionCodecFactory.BytesInputCompressor;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import roadcast.datasets.internal.format.TableSink;

/** Writes a table as Parquet with Snappy. One row group is in memory at a time. */
public final class ParquetSink implements TableSink {
  private static final int GROUP_ROWS = 1 << 20;

  /** Parquet's definition levels, in a flat table. */
  private static final int NULL = 0;

  private static final int PRESENT = 1;

  private final ParquetProperties properties = ParquetProperties.builder().build();
  private final MessageType schema;
  private final ParquetFileWriter file;
  private RowGroup group;
  private int rows;
  private int column;

  private record RowGroup(
      ColumnChunkPageWriteStore pages, ColumnWriteStore store, List<ColumnWriter> columns) {}

  /** Writes to a stream, which {@link #finish} closes. */
  public ParquetSink(OutputStream bytes, List<Column> columns) throws IOException {
    schema =
        new MessageType(
            "table", columns.stream().map(ParquetSink::field).toArray(PrimitiveType[]::new));
    file =
        new ParquetFileWriter(
            new Target(bytes), schema, ParquetFileWriter.Mode.CREATE, 0, 0, null, properties);
    file.start();
    group = newGroup(schema, properties);
  }

  private static PrimitiveType field(Column column) {
    Types.PrimitiveBuilder<PrimitiveType> type =
        switch (column.type()) {
          case TIME ->
              Types.optional(PrimitiveTypeName.INT64)
                  .as(
                      LogicalTypeAnnotation.timestampType(
                          false, LogicalTypeAnnotation.TimeUnit.MILLIS));
          case TEXT ->
              Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
          case WHOLE -> Types.optional(PrimitiveTypeName.INT32);
          case NUMBER -> Types.optional(PrimitiveTypeName.FLOAT);
        };
    return type.named(column.name());
  }

  private static RowGroup newGroup(MessageType schema, ParquetProperties properties) {
    ColumnChunkPageWriteStore pages =
        new ColumnChunkPageWriteStore(
            new Snappy(),
            schema,
            properties.getAllocator(),
            properties.getColumnIndexTruncateLength());
    ColumnWriteStore store = properties.newColumnWriteStore(schema, pages);
    return new RowGroup(
        pages, store, schema.getColumns().stream().map(store::getColumnWriter).toList());
  }

  @Override
  public void time(LocalDateTime time) {
    next().write(time.toInstant(ZoneOffset.UTC).toEpochMilli(), 0, PRESENT);
  }

  @Override
  public void text(String text) {
    next().write(Binary.fromString(text), 0, PRESENT);
  }

  @Override
  public void whole(int value) {
    next().write(value, 0, PRESENT);
  }

  @Override
  public void number(float value) {
    if (Float.isNaN(value)) {
      next().writeNull(0, NULL);
    } else {
      next().write(value, 0, PRESENT);
    }
  }

  private ColumnWriter next() {
    return group.columns().get(column++);
  }

  @Override
  public void endRow() throws IOException {
    column = 0;
    group.store().endRecord();
    if (++rows == GROUP_ROWS) {
      writeGroup();
      group = newGroup(schema, properties);
    }
  }

  private void writeGroup() throws IOException {
    file.startBlock(rows);
    group.store().flush();
    group.pages().flushToFileWriter(file);
    file.endBlock();
    rows = 0;
  }

  @Override
  public void finish() throws IOException {
    if (rows > 0) {
      writeGroup();
    }
    file.end(Map.of());
  }

  /** Parquet's own compressors would need Hadoop. */
  private static final class Snappy implements BytesInputCompressor {
    private final SnappyCompressor codec = new SnappyCompressor();

    @Override
    public BytesInput compress(BytesInput page) throws IOException {
      byte[] plain = page.toInputStream().readAllBytes();
      byte[] packed = new byte[codec.maxCompressedLength(plain.length)];
      return BytesInput.from(
          packed, 0, codec.compress(plain, 0, plain.length, packed, 0, packed.length));
    }

    @Override
    public CompressionCodecName getCodecName() {
      return CompressionCodecName.SNAPPY;
    }

    @Override
    public void release() {}
  }

  private record Target(OutputStream bytes) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      CountingOutputStream counted = new CountingOutputStream(bytes);
      return new DelegatingPositionOutputStream(counted) {
        @Override
        public long getPos() {
          return counted.getByteCount();
        }
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
