package roadcast.models.internal.neural.kernels;

import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Where a {@link Workspace} gets its memory. */
public interface Allocator {
  DataType type();

  /** New storage of zeros. */
  Storage zeros(int length);

  /** New storage with arbitrary contents. */
  default Storage uninitialized(int length) {
    return zeros(length);
  }

  /** The storage behind an array of zeros that Deeplearning4j has made. */
  Storage adopt(INDArray array);

  /** The values to add to a loan, so that it can start on a cache line. */
  int padding();
}
