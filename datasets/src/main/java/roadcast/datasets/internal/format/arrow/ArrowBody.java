package roadcast.datasets.internal.format.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.RecordBatch;

/** The arrays and buffers of one record batch, in Arrow's depth-first order, ready to write. */
public final class ArrowBody {
  private final int rows;
  private final List<Array> arrays = new ArrayList<>();
  private final List<Part> buffers = new ArrayList<>();
  private long length;

  private record Array(long items, long nulls) {}

  private record Part(long offset, long length, int pieces, IntFunction<ByteBuffer> piece) {}

  public ArrowBody(int rows) {
    this.rows = rows;
  }

  /** Starts an array in which nothing is null, so that its validity buffer is empty. */
  public void addArray(long items) {
    arrays.add(new Array(items, 0));
    addBuffer(ByteBuffer.allocate(0));
  }

  /** Starts an array in which the items that are not {@code present} are null. */
  void addArray(int items, BitSet present) {
    arrays.add(new Array(items, (long) items - present.cardinality()));
    addBuffer(ByteBuffer.wrap(Arrays.copyOf(present.toByteArray(), (items + 7) / Byte.SIZE)));
  }

  /** Adds a buffer on the heap, from its start to its capacity. */
  public void addBuffer(ByteBuffer whole) {
    addBuffer(whole.capacity(), 1, piece -> whole.clear());
  }

  /** Adds a buffer whose bytes come in pieces, so that they are never copied whole. */
  public void addBuffer(long bytes, int pieces, IntFunction<ByteBuffer> piece) {
    buffers.add(new Part(length, bytes, pieces, piece));
    length += AlignedOutput.aligned(bytes);
  }

  /** The body's size in bytes. */
  long length() {
    return length;
  }

  /** Adds the batch's header, and gives its offset. Flatbuffers builds vectors back to front. */
  int addHeader(FlatBufferBuilder out) {
    RecordBatch.startNodesVector(out, arrays.size());
    for (int i = arrays.size() - 1; i >= 0; i--) {
      FieldNode.createFieldNode(out, arrays.get(i).items(), arrays.get(i).nulls());
    }
    int nodes = out.endVector();
    RecordBatch.startBuffersVector(out, buffers.size());
    for (int i = buffers.size() - 1; i >= 0; i--) {
      Buffer.createBuffer(out, buffers.get(i).offset(), buffers.get(i).length());
    }
    return RecordBatch.createRecordBatch(out, rows, nodes, out.endVector(), 0, 0);
  }

  void writeTo(AlignedOutput out) throws IOException {
    for (Part buffer : buffers) {
      for (int i = 0; i < buffer.pieces(); i++) {
        out.write(buffer.piece().apply(i));
      }
      out.align();
    }
  }
}
