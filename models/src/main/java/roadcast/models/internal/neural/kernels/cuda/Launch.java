package roadcast.models.internal.neural.kernels.cuda;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.cuda.driver.Card;
import roadcast.models.internal.neural.kernels.cuda.driver.CommandQueue;

/** One launch of a kernel. Its arguments are given in order, and packed as C lays them out. */
final class Launch {
  /** The most matrices in a {@code Joined} of common.cuh. */
  static final int MOST_JOINED = 4;

  static final int WARP_THREADS = 32;

  /** The shared floats that {@code blockSum} takes. */
  static final int BLOCK_SUM = Card.THREADS + 16;

  /** The shared floats that {@code laneSum} takes. */
  static final int LANE_SUM = 4 * Card.THREADS;

  /** The quads that a block with lanes takes side by side. */
  static final int SPAN = 16;

  private final CommandQueue queue;
  private final String kernel;
  private final ByteBuffer arguments = ByteBuffer.allocate(256).order(ByteOrder.nativeOrder());

  Launch(CommandQueue queue, String kernel) {
    this.queue = queue;
    this.kernel = kernel;
  }

  static int ceilDiv(long a, long b) {
    return Math.toIntExact((a + b - 1) / b);
  }

  /** The blocks with lanes that it takes to cover some columns. */
  static int spans(int columns) {
    return ceilDiv(columns, 4 * SPAN);
  }

  Launch ints(int... values) {
    Arrays.stream(values).forEach(arguments::putInt);
    return this;
  }

  Launch flag(boolean value) {
    return ints(value ? 1 : 0);
  }

  Launch floats(double... values) {
    Arrays.stream(values).forEach(value -> arguments.putFloat((float) value));
    return this;
  }

  Launch longs(long... values) {
    arguments.position(ceilDiv(arguments.position(), Long.BYTES) * Long.BYTES);
    Arrays.stream(values).forEach(arguments::putLong);
    return this;
  }

  Launch matrices(Matrix... matrices) {
    for (Matrix matrix : matrices) {
      longs(DeviceMemory.addressOf(matrix)).ints(matrix.stride(), matrix.columns());
    }
    return this;
  }

  Launch joined(List<Matrix> blocks) {
    for (int block = 0; block < MOST_JOINED; block++) {
      matrices(block < blocks.size() ? blocks.get(block) : blocks.get(0).columns(0, 0));
    }
    return this;
  }

  /** Launches a thread for each item. */
  void overItems(long items) {
    overBlocks(ceilDiv(items, Card.THREADS), 0);
  }

  /** Launches a thread for every four neighbours in a row of a matrix. */
  void overQuads(Matrix matrix) {
    overItems((long) matrix.rows() * ceilDiv(matrix.columns(), 4));
  }

  /** Launches a kernel of rows.cu on the rows of a matrix. */
  void overRows(Matrix matrix) {
    overBlocks(ceilDiv(matrix.rows(), Card.THREADS / SPAN), 2 * Card.THREADS);
  }

  /** Launches blocks with some floats of shared memory each. The driver refuses an empty grid. */
  void overBlocks(int blocks, int sharedFloats) {
    if (blocks > 0) {
      byte[] packed = Arrays.copyOf(arguments.array(), arguments.position());
      queue.submit(queue.card().kernel(kernel, blocks, sharedFloats * Float.BYTES, packed));
    }
  }
}
