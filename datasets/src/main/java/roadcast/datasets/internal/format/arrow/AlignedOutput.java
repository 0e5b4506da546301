package roadcast.datasets.internal.format.arrow;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;

/** Buffered output that counts its bytes and pads them to the multiple of 8 that Arrow asks for. */
final class AlignedOutput {
  private static final int ALIGNMENT = 8;

  private final OutputStream out;
  private long position;

  AlignedOutput(FileChannel channel) {
    out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 20);
  }

  static long aligned(long bytes) {
    return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  }

  long position() {
    return position;
  }

  /** Writes what remains of a buffer on the heap. */
  // The offsets within the backing array are accounted for.
  @SuppressWarnings("ByteBufferBackingArray")
  void write(ByteBuffer bytes) throws IOException {
    out.write(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
    position += bytes.remaining();
  }

  void writeInt(int value) throws IOException {
    write(ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN).putInt(0, value));
  }

  void align() throws IOException {
    write(ByteBuffer.allocate((int) (aligned(position) - position)));
  }

  void flush() throws IOException {
    out.flush();
  }
}
