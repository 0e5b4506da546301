package roadcast.datasets.internal.format.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Function;
import org.apache.arrow.flatbuf.Block;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Schema;

/** Writes an Arrow IPC file: magic, schema, record batches, end marker, footer, magic. */
public final class ArrowOutput {
  private final AlignedOutput out;
  private final Function<FlatBufferBuilder, int[]> fields;
  private final SortedMap<String, String> metadata;
  private final List<BatchBlock> batches = new ArrayList<>();

  private record BatchBlock(long offset, int headerLength, long bodyLength) {}

  /**
   * Begins a file; {@code fields} adds the schema's fields to a builder, and gives their offsets.
   */
  public ArrowOutput(
      FileChannel channel,
      Function<FlatBufferBuilder, int[]> fields,
      SortedMap<String, String> metadata)
      throws IOException {
    this.out = new AlignedOutput(channel);
    this.fields = fields;
    this.metadata = metadata;
    writeMagic();
    out.align();
    FlatBufferBuilder schema = new FlatBufferBuilder();
    writeMessage(schema, MessageHeader.Schema, addSchema(schema), 0);
  }

  public void write(ArrowBody body) throws IOException {
    long offset = out.position();
    FlatBufferBuilder header = new FlatBufferBuilder();
    writeMessage(header, MessageHeader.RecordBatch, body.addHeader(header), body.length());
    batches.add(new BatchBlock(offset, (int) (out.position() - offset), body.length()));
    body.writeTo(out);
  }

  /** Ends the file, and leaves its channel open. */
  public void finish(SortedMap<String, String> footerMetadata) throws IOException {
    out.writeInt(ArrowFile.CONTINUATION);
    out.writeInt(0);
    FlatBufferBuilder footer = new FlatBufferBuilder();
    int schema = addSchema(footer);
    Footer.startDictionariesVector(footer, 0);
    int dictionaries = footer.endVector();
    Footer.startRecordBatchesVector(footer, batches.size());
    for (int i = batches.size() - 1; i >= 0; i--) {
      BatchBlock batch = batches.get(i);
      Block.createBlock(footer, batch.offset(), batch.headerLength(), batch.bodyLength());
    }
    int blocks = footer.endVector();
    int pairs = addMetadata(footer, footerMetadata);
    footer.finish(
        Footer.createFooter(footer, MetadataVersion.V5, schema, dictionaries, blocks, pairs));
    out.write(footer.dataBuffer());
    out.writeInt(footer.dataBuffer().remaining());
    writeMagic();
    out.flush();
  }

  private void writeMagic() throws IOException {
    out.write(StandardCharsets.US_ASCII.encode(ArrowFile.MAGIC));
  }

  private void writeMessage(FlatBufferBuilder message, byte type, int header, long bodyLength)
      throws IOException {
    message.finish(Message.createMessage(message, MetadataVersion.V5, type, header, bodyLength, 0));
    out.writeInt(ArrowFile.CONTINUATION);
    out.writeInt((int) AlignedOutput.aligned(message.dataBuffer().remaining()));
    out.write(message.dataBuffer());
    out.align();
  }

  private int addSchema(FlatBufferBuilder builder) {
    int columns = Schema.createFieldsVector(builder, fields.apply(builder));
    int pairs = addMetadata(builder, metadata);
    return Schema.createSchema(builder, Endianness.Little, columns, pairs, 0);
  }

  private static int addMetadata(FlatBufferBuilder builder, SortedMap<String, String> metadata) {
    int[] pairs =
        metadata.entrySet().stream()
            .mapToInt(
                pair ->
                    KeyValue.createKeyValue(
                        builder,
                        builder.createString(pair.getKey()),
                        builder.createString(pair.getValue())))
            .toArray();
    return builder.createVectorOfTables(pairs);
  }
}
