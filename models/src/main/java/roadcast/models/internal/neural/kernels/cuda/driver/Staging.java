package roadcast.models.internal.neural.kernels.cuda.driver;

import com.sun.jna.Pointer;
import java.nio.FloatBuffer;

/**
 * Pinned host memory, through which all values go to a card and back. One pass uses it at a time.
 */
final class Staging implements AutoCloseable {
  /** Floats. An array that is copied outside a pass goes through in pieces of this size. */
  private static final int LEAST = 1 << 20;

  private final Card card;
  private long address;
  private long capacity;
  private long generation;

  Staging(Card card) {
    this.card = card;
  }

  /** Makes room for some floats, which may move the memory. */
  void reserve(long floats) {
    if (floats <= capacity) {
      return;
    }
    close();
    long wanted = Math.max(LEAST, floats);
    address = card.allocatePinned(wanted * Float.BYTES);
    capacity = wanted;
    generation++;
  }

  /** Changes whenever the memory is replaced, even by other memory at the same address. */
  long generation() {
    return generation;
  }

  long addressOf(long offset) {
    return address + offset * Float.BYTES;
  }

  void put(long offset, float[] values, int from, int count) {
    floatsAt(offset, count).put(values, from, count);
  }

  void get(long offset, float[] values, int from, int count) {
    floatsAt(offset, count).get(values, from, count);
  }

  /** A buffer copies whole vectors, where JNA's own methods copy value by value. */
  private FloatBuffer floatsAt(long offset, int count) {
    return new Pointer(addressOf(offset))
        .getByteBuffer(0, (long) count * Float.BYTES)
        .asFloatBuffer();
  }

  /** Copies to the card, and waits. */
  void write(long target, float[] values) {
    reserve(LEAST);
    for (int from = 0; from < values.length; from += LEAST) {
      int count = Math.min(LEAST, values.length - from);
      put(0, values, from, count);
      card.upload(address, target + (long) from * Float.BYTES, (long) count * Float.BYTES);
      card.synchronize();
    }
  }

  /** Copies from the card, once all earlier commands have run. */
  float[] read(long source, int length) {
    reserve(LEAST);
    float[] values = new float[length];
    for (int from = 0; from < length; from += LEAST) {
      int count = Math.min(LEAST, length - from);
      card.download(source + (long) from * Float.BYTES, address, (long) count * Float.BYTES);
      card.synchronize();
      get(0, values, from, count);
    }
    return values;
  }

  @Override
  public void close() {
    if (capacity > 0) {
      capacity = 0;
      card.freePinned(address);
    }
  }
}
