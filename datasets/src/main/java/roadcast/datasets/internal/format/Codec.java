package roadcast.datasets.internal.format;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;

/** The compressions within Parquet and Arrow files. None needs native code. */
public enum Codec {
  NONE,
  SNAPPY,
  GZIP,
  ZSTD,
  LZ4_BLOCK,
  LZ4_FRAME,
  /** Parquet's older LZ4: blocks behind their sizes as Hadoop writes them, a frame or one block. */
  LZ4_LEGACY;

  /** Neither Snappy nor LZ4 can shrink a block more than this. */
  private static final long BEST_BLOCK_RATIO = 256;

  /** Unpacks to {@code size} bytes. A false size is detected before it is allocated. */
  public byte[] unpack(byte[] packed, int size) throws IOException {
    InputStream bytes = new ByteArrayInputStream(packed);
    return switch (this) {
      case NONE -> packed;
      case SNAPPY -> block(new SnappyDecompressor(), packed, size);
      case LZ4_BLOCK -> block(new Lz4Decompressor(), packed, size);
      case LZ4_LEGACY -> {
        if (isHadoops(packed, size)) {
          yield hadoopBlocks(packed, size);
        }
        yield (Lz4Frame.starts(packed) ? LZ4_FRAME : LZ4_BLOCK).unpack(packed, size);
      }
      case GZIP -> stream(new GZIPInputStream(bytes), size);
      case ZSTD -> stream(new ZstdInputStream(bytes), size);
      case LZ4_FRAME -> {
        byte[] plain = room(packed, size);
        check(Lz4Frame.unpack(packed, plain) == size);
        yield plain;
      }
    };
  }

  /** Nothing marks this form but that its blocks' two sizes, plain and packed, add up. */
  private static boolean isHadoops(byte[] packed, int size) {
    ByteBuffer blocks = ByteBuffer.wrap(packed);
    long total = 0;
    while (blocks.remaining() >= 2 * Integer.BYTES) {
      total += Integer.toUnsignedLong(blocks.getInt());
      int length = blocks.getInt();
      if (length < 0 || length > blocks.remaining()) {
        return false;
      }
      blocks.position(blocks.position() + length);
    }
    return !blocks.hasRemaining() && total == size;
  }

  private static byte[] hadoopBlocks(byte[] packed, int size) throws IOException {
    ByteBuffer blocks = ByteBuffer.wrap(packed);
    ByteBuffer plain = ByteBuffer.wrap(room(packed, size));
    while (blocks.hasRemaining()) {
      int length = blocks.getInt();
      byte[] block = new byte[blocks.getInt()];
      blocks.get(block);
      plain.put(LZ4_BLOCK.unpack(block, length));
    }
    return plain.array();
  }

  private static byte[] block(Decompressor codec, byte[] packed, int size) throws IOException {
    byte[] plain = room(packed, size);
    check(size == 0 || codec.decompress(packed, 0, packed.length, plain, 0, size) == size);
    return plain;
  }

  private static byte[] room(byte[] packed, int size) throws IOException {
    check(size <= BEST_BLOCK_RATIO * packed.length);
    return new byte[size];
  }

  private static byte[] stream(InputStream unpacking, int size) throws IOException {
    try (unpacking) {
      byte[] plain = unpacking.readNBytes(size);
      check(plain.length == size);
      return plain;
    }
  }

  private static void check(boolean holds) throws IOException {
    if (!holds) {
      throw new IOException("a block does not unpack to its stated size");
    }
  }
}
