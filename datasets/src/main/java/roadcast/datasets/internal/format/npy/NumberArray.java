package roadcast.datasets.internal.format.npy;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import roadcast.datasets.BadInputException;

/** An array whose shape is known, and whose numbers are still in a stream, to be read once. */
public final class NumberArray {
  private static final int AXES = 3;
  private static final int BUFFER = 1 << 16;

  /** Far beyond any heap, and small enough that sizes in bytes cannot overflow. */
  private static final double MOST_NUMBERS = 1e12;

  private final String place;
  private final List<Integer> shape;
  private final Encoding encoding;
  private final InputStream bytes;

  /**
   * How the numbers are stored.
   *
   * @param fortran whether the first axis runs fastest, and not the last
   */
  public record Encoding(NumberType type, ByteOrder order, boolean fortran) {}

  /** Receives numbers. Axes that the array lacks have index 0. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int i, int j, int k, double value);
  }

  public NumberArray(String place, List<Long> shape, Encoding encoding, InputStream bytes) {
    double count = shape.stream().mapToDouble(size -> (double) size).reduce(1, (a, b) -> a * b);
    if (count > MOST_NUMBERS
        || shape.stream().anyMatch(size -> size < 0 || size > Integer.MAX_VALUE - 8)) {
      throw new BadInputException(
          place,
          "its shape, " + describe(shape) + ", is beyond what can be read",
          "If the file is damaged, download or save it again; otherwise give a part of it");
    }
    this.place = place;
    this.shape = shape.stream().map(Long::intValue).toList();
    this.encoding = encoding;
    this.bytes = bytes;
  }

  /** Bare little-endian 32-bit floats, the last axis running fastest. */
  public static NumberArray ofFloats(String place, List<Long> shape, InputStream bytes) {
    return new NumberArray(
        place, shape, new Encoding(NumberType.F4, ByteOrder.LITTLE_ENDIAN, false), bytes);
  }

  /** The file, and the array's name in it if it has one. */
  public String place() {
    return place;
  }

  public int axes() {
    return shape.size();
  }

  /** The length of an axis; 1 for one that the array lacks. */
  public int size(int axis) {
    return axis < shape.size() ? shape.get(axis) : 1;
  }

  /** As in "288 x 170 x 3". */
  public String shape() {
    return describe(shape);
  }

  private static String describe(List<? extends Number> shape) {
    return shape.isEmpty()
        ? "a single number"
        : shape.stream().map(n -> String.format(Locale.ROOT, "%,d", n)).collect(joining(" x "));
  }

  private long byteCount() {
    return shape.stream().mapToLong(size -> size).reduce(encoding.type().bytes(), (a, b) -> a * b);
  }

  /** Refuses the array, before it is allocated, unless it needs exactly {@code present} bytes. */
  public NumberArray requireBytes(long present) {
    if (present != byteCount()) {
      throw wrongLength(present);
    }
    return this;
  }

  /** The same array without a fourth axis of one entry, as networks often leave it. */
  public NumberArray squeezed() {
    return axes() == AXES + 1 && size(AXES) == 1
        ? new NumberArray(
            place, shape.stream().limit(AXES).map(Integer::longValue).toList(), encoding, bytes)
        : this;
  }

  /** Visits every number of an array of at most three axes, in the order of the file. */
  public void forEach(Visitor visitor) throws IOException {
    if (axes() > AXES) {
      throw new IllegalStateException("An array of " + shape() + " has too many axes to visit");
    }
    boolean fortran = encoding.fortran();
    int slow = size(fortran ? 2 : 0);
    int middle = size(1);
    int fast = size(fortran ? 0 : 2);
    ByteBuffer buffer = ByteBuffer.allocate(BUFFER).order(encoding.order()).limit(0);
    long total = byteCount();
    long taken = 0;
    for (int a = 0; a < slow && total > 0; a++) {
      for (int b = 0; b < middle; b++) {
        for (int c = 0; c < fast; c++) {
          if (!buffer.hasRemaining()) {
            int wanted = (int) Math.min(BUFFER, total - taken);
            int found = bytes.readNBytes(buffer.array(), 0, wanted);
            taken += found;
            if (found < wanted) {
              throw wrongLength(taken);
            }
            buffer.position(0).limit(found);
          }
          visitor.visit(fortran ? c : a, b, fortran ? a : c, encoding.type().next(buffer));
        }
      }
    }
    // Reading on to the end also makes a compressed stream check its sum.
    if (bytes.read() >= 0) {
      throw wrongLength(total + 1);
    }
  }

  private BadInputException wrongLength(long present) {
    String need = String.format(Locale.ROOT, "%,d bytes that its shape, %s,", byteCount(), shape());
    return present < byteCount()
        ? new BadInputException(
            place,
            String.format(Locale.ROOT, "it is cut off after %,d of the %s needs", present, need),
            "Download or copy it again")
        : new BadInputException(
            place, "it goes on after the " + need + " needs", "Save one array in the file");
  }
}
