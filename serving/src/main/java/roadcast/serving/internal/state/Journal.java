package roadcast.serving.internal.state;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.apache.commons.io.function.IOConsumer;
import roadcast.datasets.internal.support.Require;

/**
 * A file of entries, each on the disk before {@link #append} returns. An entry is its length, the
 * CRC-32C of that, its bytes, and theirs. It uses no channel, as an interrupt would close one.
 */
final class Journal implements Closeable {
  private static final int HEAD = 2 * Integer.BYTES;

  private final Path path;
  private final RandomAccessFile file;

  /** The end of the last whole entry. */
  private long size;

  Journal(Path path) throws IOException {
    this.path = path;
    file = new RandomAccessFile(path.toFile(), "rw");
  }

  /** Reads all entries. One that a kill cut short was never acknowledged, and is dropped. */
  void replay(IOConsumer<byte[]> reader) throws IOException {
    long end = file.length();
    while (size + HEAD <= end) {
      file.seek(size);
      int length = file.readInt();
      int check = file.readInt();
      // A power cut can leave the end of a file as zeros.
      if (length == 0 && check == 0) {
        break;
      }
      requireWhole(check == checksum(length));
      long next = size + HEAD + length + Integer.BYTES;
      if (next > end) {
        break;
      }
      byte[] entry = new byte[length];
      file.readFully(entry);
      requireWhole(file.readInt() == checksum(entry));
      reader.accept(entry);
      size = next;
    }
    file.setLength(size);
  }

  private void requireWhole(boolean whole) {
    Require.that(
        whole,
        path.toString(),
        "it is damaged after byte " + size,
        "Restore it, or cut it to that length to go on without the later readings");
  }

  long size() {
    return size;
  }

  /** Adds an entry, or else leaves the file as it was. */
  void append(byte[] entry) throws IOException {
    ByteBuffer framed = ByteBuffer.allocate(HEAD + entry.length + Integer.BYTES);
    framed.putInt(entry.length).putInt(checksum(entry.length)).put(entry).putInt(checksum(entry));
    Closeable cut = () -> file.setLength(size);
    try (cut) {
      file.seek(size);
      file.write(framed.array());
      file.getFD().sync();
      size += framed.capacity();
    }
  }

  void clear() throws IOException {
    file.setLength(0);
    size = 0;
  }

  private static int checksum(int length) {
    return checksum(ByteBuffer.allocate(Integer.BYTES).putInt(length).array());
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
