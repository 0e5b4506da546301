package roadcast.datasets.internal.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Unpacks an LZ4 frame, Feather's default. Its blocks may refer back to one another, which lz4-java
 * and aircompressor cannot follow. Commons Compress can, but takes about 50 times as long. Damage
 * ends in an unchecked exception from a buffer's bounds.
 */
final class Lz4Frame {
  private static final int MAGIC = 0x184D2204;

  /** The flags for what a frame has besides its blocks. */
  private static final int BLOCK_CHECKSUMS = 0x10;

  private static final int CONTENT_SIZE = 0x08;
  private static final int DICTIONARY = 0x01;

  private static final int SHORTEST_MATCH = 4;

  private Lz4Frame() {}

  static boolean starts(byte[] packed) {
    return packed.length >= Integer.BYTES
        && ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN).getInt() == MAGIC;
  }

  /** Fills {@code plain}, and gives the number of bytes written. */
  static int unpack(byte[] packed, byte[] plain) throws IOException {
    ByteBuffer frame = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    int magic = frame.getInt();
    int flags = frame.get();
    if (magic != MAGIC || (flags & DICTIONARY) != 0) {
      throw new IOException("it is no LZ4 frame");
    }
    // The blocks' largest size, the content's size and the header's checksum.
    frame.position(frame.position() + 2 + ((flags & CONTENT_SIZE) == 0 ? 0 : Long.BYTES));
    int at = 0;
    for (int header = frame.getInt(); header != 0; header = frame.getInt()) {
      int length = header & Integer.MAX_VALUE;
      ByteBuffer block = frame.slice(frame.position(), length).order(ByteOrder.LITTLE_ENDIAN);
      if (header < 0) {
        block.get(plain, at, length);
        at += length;
      } else {
        at = unpackBlock(block, plain, at);
      }
      frame.position(
          frame.position() + length + ((flags & BLOCK_CHECKSUMS) == 0 ? 0 : Integer.BYTES));
    }
    return at;
  }

  /** Each sequence is some literal bytes, then a match with earlier ones; the last has no match. */
  private static int unpackBlock(ByteBuffer block, byte[] plain, int start) {
    int at = start;
    while (block.hasRemaining()) {
      int token = block.get();
      int literals = length((token >> 4) & 0xf, block);
      block.get(plain, at, literals);
      at += literals;
      if (block.hasRemaining()) {
        int back = Short.toUnsignedInt(block.getShort());
        // A match may overlap its own copy.
        for (int left = SHORTEST_MATCH + length(token & 0xf, block); left > 0; left--, at++) {
          plain[at] = plain[at - back];
        }
      }
    }
    return at;
  }

  /** Fifteen, and then each 255, say that another byte is to be added. */
  private static int length(int nibble, ByteBuffer block) {
    int length = nibble;
    for (int more = nibble == 0xf ? 0xff : 0; more == 0xff; length = Math.addExact(length, more)) {
      more = Byte.toUnsignedInt(block.get());
    }
    return length;
  }
}
