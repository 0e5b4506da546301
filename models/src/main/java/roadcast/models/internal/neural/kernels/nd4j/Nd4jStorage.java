package roadcast.models.internal.neural.kernels.nd4j;

import static java.util.Objects.requireNonNull;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.concurrency.AffinityManager.Location;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.Tensor;

/** An array of ND4J, on whichever backend the process has. */
public final class Nd4jStorage implements Storage {
  private record View(int offset, List<Long> shape, List<Long> strides) {}

  private final INDArray array;

  /** ND4J remembers every view ever made of an array, so each is made once. */
  private final Map<View, INDArray> views = new HashMap<>();

  /** The values themselves, for the fused kernels only: on a GPU these would be a stale copy. */
  private final @Nullable FloatBuffer floats;

  private final long address;

  Nd4jStorage(INDArray array, boolean direct) {
    this.array = array;
    this.floats = direct ? array.data().asNioFloat() : null;
    this.address = direct ? array.data().address() : 0;
  }

  /** The fused and the portable kernels only ever meet storage of this kind. */
  public static Nd4jStorage of(Storage storage) {
    return (Nd4jStorage) storage;
  }

  @Override
  public INDArray handle() {
    return array;
  }

  @Override
  public int length() {
    return (int) array.length();
  }

  public FloatBuffer floats() {
    return requireNonNull(floats);
  }

  @Override
  public long address() {
    return address;
  }

  /** A matrix as ND4J's [row][column]. */
  public static INDArray array(Matrix matrix) {
    // ND4J repeats a single row by itself.
    long[] shape = {matrix.stride() == 0 ? 1 : matrix.rows(), matrix.columns()};
    return of(matrix.storage()).view(matrix.offset(), shape, new long[] {pitch(matrix), 1}, 'c');
  }

  /** A tensor as ND4J's [step][node][sample][channel]. */
  static INDArray array(Tensor tensor) {
    Shape shape = tensor.shape();
    long slab = (long) shape.batch() * shape.channels();
    return array(tensor, shape.nodes() * slab, slab, shape.channels());
  }

  /** The same, for values whose steps, nodes and samples lie at other distances. */
  static INDArray array(Tensor tensor, long step, long node, long sample) {
    Shape shape = tensor.shape();
    long[] sizes = {shape.steps(), shape.nodes(), shape.batch(), shape.channels()};
    return of(tensor.storage())
        .view(tensor.offset(), sizes, new long[] {step, node, sample, 1}, 'c');
  }

  /** The same values as a column-major [column][row]. */
  static INDArray transposedArray(Matrix matrix) {
    long[] shape = {matrix.columns(), matrix.rows()};
    return of(matrix.storage()).view(matrix.offset(), shape, new long[] {1, pitch(matrix)}, 'f');
  }

  private static long pitch(Matrix matrix) {
    return matrix.rows() == 1 || matrix.stride() == 0 ? matrix.columns() : matrix.stride();
  }

  INDArray view(int offset, long[] shape, long[] strides, char order) {
    View key = new View(offset, boxed(shape), boxed(strides));
    return views.computeIfAbsent(
        key, k -> Nd4j.create(array.data(), shape, strides, offset, order));
  }

  private static List<Long> boxed(long[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  /** Copies from the heap. On a GPU, ND4J moves the whole array to the host and back. */
  @Override
  public void write(int offset, float[] values) {
    if (array.dataType() == DataType.DOUBLE) {
      DoubleBuffer doubles = array.data().asNioDouble();
      for (int i = 0; i < values.length; i++) {
        doubles.put(offset + i, values[i]);
      }
    } else {
      array.data().asNioFloat().put(offset, values);
    }
    Nd4j.getAffinityManager().tagLocation(array, Location.HOST);
    Nd4j.getAffinityManager().ensureLocation(array, Location.DEVICE);
  }

  @Override
  public float[] read(int offset, int length) {
    Nd4j.getExecutioner().commit();
    float[] values = new float[length];
    if (array.dataType() == DataType.DOUBLE) {
      DoubleBuffer doubles = array.data().asNioDouble();
      for (int i = 0; i < length; i++) {
        values[i] = (float) doubles.get(offset + i);
      }
    } else {
      array.data().asNioFloat().get(offset, values);
    }
    return values;
  }

  @Override
  public void close() {
    views.clear();
    if (!array.data().wasClosed()) {
      Nd4j.getExecutioner().commit();
      array.data().close();
    }
  }
}
