package roadcast.datasets.internal.format.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.flatbuf.Utf8;
import roadcast.datasets.internal.format.TableSink;

/** Writes a table as an Arrow IPC file, which is Feather 2. One batch is in memory at a time. */
public final class ArrowSink implements TableSink {
  private static final int BATCH_ROWS = 1 << 16;

  /** One column of the batch. For text, the values are where each item ends. */
  private static final class Filling {
    final Type type;
    final ByteBuffer values =
        ByteBuffer.allocate(BATCH_ROWS * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    final ByteArrayOutputStream text = new ByteArrayOutputStream();
    final BitSet present = new BitSet();

    Filling(Type type) {
      this.type = type;
      clear();
    }

    void addTo(ArrowBody body, int rows) {
      body.addArray(rows, present);
      body.addBuffer(values.slice(0, values.position()));
      if (type == Type.TEXT) {
        body.addBuffer(ByteBuffer.wrap(text.toByteArray()));
      }
    }

    void clear() {
      values.clear();
      text.reset();
      present.clear();
      if (type == Type.TEXT) {
        values.putInt(0);
      }
    }
  }

  private final ArrowOutput out;
  private final List<Filling> batch;
  private int rows;
  private int column;

  public ArrowSink(FileChannel channel, List<Column> columns) throws IOException {
    batch = columns.stream().map(each -> new Filling(each.type())).toList();
    out =
        new ArrowOutput(
            channel,
            builder -> columns.stream().mapToInt(each -> addField(builder, each)).toArray(),
            new TreeMap<>());
  }

  private static int addField(FlatBufferBuilder out, Column column) {
    int children = Field.createChildrenVector(out, new int[0]);
    int name = out.createString(column.name());
    BiFunction<Byte, Integer, Integer> field =
        (code, type) -> Field.createField(out, name, true, code, type, 0, children, 0);
    return switch (column.type()) {
      case TIME ->
          field.apply(
              org.apache.arrow.flatbuf.Type.Timestamp,
              Timestamp.createTimestamp(out, TimeUnit.MILLISECOND, 0));
      case TEXT -> {
        Utf8.startUtf8(out);
        yield field.apply(org.apache.arrow.flatbuf.Type.Utf8, Utf8.endUtf8(out));
      }
      case WHOLE ->
          field.apply(org.apache.arrow.flatbuf.Type.Int, Int.createInt(out, Integer.SIZE, true));
      case NUMBER ->
          field.apply(
              org.apache.arrow.flatbuf.Type.FloatingPoint,
              FloatingPoint.createFloatingPoint(out, Precision.SINGLE));
    };
  }

  @Override
  public void time(LocalDateTime time) {
    next(true).values.putLong(time.toInstant(ZoneOffset.UTC).toEpochMilli());
  }

  @Override
  public void text(String text) {
    Filling cells = next(true);
    cells.text.writeBytes(text.getBytes(StandardCharsets.UTF_8));
    cells.values.putInt(cells.text.size());
  }

  @Override
  public void whole(int value) {
    next(true).values.putInt(value);
  }

  @Override
  public void number(float value) {
    next(!Float.isNaN(value)).values.putFloat(value);
  }

  private Filling next(boolean present) {
    Filling cells = batch.get(column++);
    cells.present.set(rows, present);
    return cells;
  }

  @Override
  public void endRow() throws IOException {
    column = 0;
    if (++rows == BATCH_ROWS) {
      writeBatch();
    }
  }

  private void writeBatch() throws IOException {
    ArrowBody body = new ArrowBody(rows);
    batch.forEach(cells -> cells.addTo(body, rows));
    out.write(body);
    batch.forEach(Filling::clear);
    rows = 0;
  }

  @Override
  public void finish() throws IOException {
    if (rows > 0) {
      writeBatch();
    }
    out.finish(new TreeMap<>());
  }
}
