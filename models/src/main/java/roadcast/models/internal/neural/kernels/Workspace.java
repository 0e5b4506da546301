package roadcast.models.internal.neural.kernels;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.RefusalKind;

/**
 * Native working memory, lent out and taken back, so that a training step allocates none. The
 * networks of all parts share one.
 */
public final class Workspace implements AutoCloseable {
  /** Java addresses at most 2 GB through one buffer. */
  private static final int LARGEST = Integer.MAX_VALUE / Float.BYTES - 64;

  /** Floats in a cache line. */
  public static final int LINE = 16;

  /** A request takes storage up to this many times its size. */
  private static final int SLACK = 3;

  /** What to do about a pass that does not fit. */
  public static final String REMEDY =
      "Lower training.batch, or split the road network with partition.method and partition.parts";

  private final Allocator allocator;
  private final DataType type;
  private final List<Storage> pooled = new ArrayList<>();
  private final Set<Storage> lent = new HashSet<>();

  /** What no one has borrowed since the last {@link #reclaim}, so that no view of it is in use. */
  private final Set<Storage> idle = new HashSet<>();

  /** By length. */
  private final TreeMap<Long, Deque<Storage>> free = new TreeMap<>();

  private long held;
  private long limit = Long.MAX_VALUE;
  private int slack = SLACK;

  public Workspace(Allocator allocator) {
    this.allocator = allocator;
    this.type = allocator.type();
  }

  /** Lends from now on only storage of the very size asked for, so that no overrun stays hidden. */
  public synchronized void lendExactly() {
    slack = 1;
  }

  public DataType dataType() {
    return type;
  }

  /** Refuses from now on to lend more than {@code bytes} in all. */
  public synchronized void limitTo(long bytes) {
    limit = bytes;
  }

  /** All that it holds for lending. */
  public synchronized long bytes() {
    return held * type.width();
  }

  /** New storage of zeros, which the caller closes. */
  public Storage allocate(long length) {
    return allocator.zeros(checked(length));
  }

  private static int checked(long length) {
    if (length > LARGEST) {
      throw new BadInputException(
          "training.batch",
          "the neural model needs an array of "
              + length
              + " numbers, and "
              + LARGEST
              + " is the limit",
          REMEDY);
    }
    return (int) length;
  }

  /** Storage over a whole array that was allocated elsewhere; the caller closes it. */
  public Storage adopt(INDArray array) {
    return allocator.adopt(array);
  }

  /** Lends a tensor with arbitrary contents. */
  public synchronized Tensor take(Shape shape) {
    long needed = shape.length() + allocator.padding();
    Storage storage = reuse(needed);
    if (storage == null) {
      if ((held + needed) * type.width() > limit) {
        freeIdle();
      }
      if ((held + needed) * type.width() > limit) {
        throw RefusalKind.OUT_OF_MEMORY.refusal(
            "training.batch",
            String.format(
                Locale.ROOT,
                "the neural model needs more than the %,d MB of memory that are left for it",
                limit >> 20),
            REMEDY);
      }
      storage = allocator.uninitialized(checked(needed));
      held += needed;
      pooled.add(storage);
    }
    lent.add(storage);
    idle.remove(storage);
    int aligned = (int) Math.floorMod(-storage.address() / Float.BYTES, (long) LINE);
    return new Tensor(storage, aligned, shape);
  }

  /** Makes room for a pass of another shape, such as validation after training. */
  private void freeIdle() {
    pooled.removeAll(idle);
    free.values().forEach(shelf -> shelf.removeAll(idle));
    free.values().removeIf(Deque::isEmpty);
    for (Storage storage : idle) {
      held -= storage.length();
      storage.close();
    }
    idle.clear();
  }

  /** Lends a matrix with arbitrary contents. */
  public Matrix take(int rows, int columns) {
    return take(new Shape(1, rows, 1, columns)).matrix();
  }

  /** The best fit, and of those the last returned, which is likeliest to be in a cache. */
  private @Nullable Storage reuse(long needed) {
    Map.Entry<Long, Deque<Storage>> best = free.ceilingEntry(needed);
    if (best == null || best.getKey() > slack * needed) {
      return null;
    }
    Storage storage = best.getValue().pop();
    if (best.getValue().isEmpty()) {
      free.remove(best.getKey());
    }
    return storage;
  }

  private void shelve(Storage storage) {
    free.computeIfAbsent((long) storage.length(), length -> new ArrayDeque<>()).push(storage);
  }

  /** Takes back a loan; does nothing for storage that is not out on loan. */
  public synchronized void give(Storage storage) {
    if (lent.remove(storage)) {
      shelve(storage);
    }
  }

  /** Takes back every loan, in a fixed order, so that like passes reuse their storage's views. */
  public synchronized void reclaim() {
    free.clear();
    pooled.forEach(this::shelve);
    lent.clear();
    idle.clear();
    idle.addAll(pooled);
  }

  /** Frees all that it holds. It can be used again afterwards. */
  @Override
  public synchronized void close() {
    pooled.forEach(Storage::close);
    pooled.clear();
    held = 0;
    reclaim();
  }
}
