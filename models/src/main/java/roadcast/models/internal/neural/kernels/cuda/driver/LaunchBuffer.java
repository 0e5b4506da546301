package roadcast.models.internal.neural.kernels.cuda.driver;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;

/**
 * The native memory through which a kernel gets its arguments. The driver copies it at a launch.
 */
final class LaunchBuffer {
  private static final int SIZE_AT = 5 * Long.BYTES;
  private static final int ARGUMENTS_AT = SIZE_AT + Long.BYTES;

  private final Memory memory = new Memory(ARGUMENTS_AT + 4096L);

  LaunchBuffer() {
    long start = Pointer.nativeValue(memory);
    long[] options = {
      CudaDriver.CU_LAUNCH_PARAM_BUFFER_POINTER_AS_INT,
      start + ARGUMENTS_AT,
      CudaDriver.CU_LAUNCH_PARAM_BUFFER_SIZE_AS_INT,
      start + SIZE_AT,
      CudaDriver.CU_LAUNCH_PARAM_END_AS_INT
    };
    memory.write(0, options, 0, options.length);
  }

  /** The last argument of cuLaunchKernel, for these arguments of a kernel. */
  long of(byte[] packed) {
    memory.setLong(SIZE_AT, packed.length);
    memory.write(ARGUMENTS_AT, packed, 0, packed.length);
    return Pointer.nativeValue(memory);
  }
}
