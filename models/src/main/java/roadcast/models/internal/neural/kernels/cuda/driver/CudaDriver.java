package roadcast.models.internal.neural.kernels.cuda.driver;

import com.sun.jna.Pointer;
import java.nio.file.Path;
import java.util.function.ToIntFunction;

/**
 * The CUDA driver's functions, under the names that its library exports: an old name without its
 * suffix binds too, with another signature. Handles, sizes and device addresses are longs.
 */
public final class CudaDriver {
  public static final String LIBRARY = "libcuda.so.1";

  // Values of CUresult, CUdevice_attribute, CUstream_flags and CUstreamCaptureMode.
  static final int CUDA_ERROR_OUT_OF_MEMORY = 2;
  static final int CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT = 16;
  static final int CU_STREAM_NON_BLOCKING = 1;
  static final int CU_STREAM_CAPTURE_MODE_THREAD_LOCAL = 1;

  // The keys of cuLaunchKernel's last argument.
  static final int CU_LAUNCH_PARAM_END_AS_INT = 0;
  static final int CU_LAUNCH_PARAM_BUFFER_POINTER_AS_INT = 1;
  static final int CU_LAUNCH_PARAM_BUFFER_SIZE_AS_INT = 2;

  private CudaDriver() {}

  static void bind() {
    Path library =
        LoaderPath.here()
            .find(LIBRARY)
            .orElseThrow(
                () -> new CudaFailure(CudaFailure.Kind.OTHER, "no NVIDIA driver was found"));
    Bindings.bind(CudaDriver.class, library, null);
  }

  /** Throws unless a call succeeded. */
  static void check(int status, String doing) {
    check(status, doing, CudaFailure.Kind.OTHER);
  }

  /** The same, for a call whose failure is of a known kind unless memory has run out. */
  static void check(int status, String doing, CudaFailure.Kind usual) {
    if (status == 0) {
      return;
    }
    long[] text = new long[1];
    String reason =
        cuGetErrorString(status, text) == 0 ? ", " + new Pointer(text[0]).getString(0) : "";
    throw new CudaFailure(
        status == CUDA_ERROR_OUT_OF_MEMORY ? CudaFailure.Kind.OUT_OF_MEMORY : usual,
        doing + " gave CUDA error " + status + reason);
  }

  /** The handle or address that a call leaves in its first argument. */
  static long result(ToIntFunction<long[]> call, String doing) {
    long[] result = new long[1];
    check(call.applyAsInt(result), doing);
    return result[0];
  }

  static native int cuInit(int flags);

  static native int cuDriverGetVersion(int[] version);

  static native int cuGetErrorString(int status, long[] text);

  static native int cuDeviceGetCount(int[] count);

  static native int cuDeviceGet(int[] device, int ordinal);

  static native int cuDeviceGetAttribute(int[] value, int attribute, int device);

  static native int cuDevicePrimaryCtxRetain(long[] context, int device);

  static native int cuDevicePrimaryCtxRelease_v2(int device);

  static native int cuCtxSetCurrent(long context);

  static native int cuMemGetInfo_v2(long[] free, long[] total);

  static native int cuMemAlloc_v2(long[] address, long bytes);

  static native int cuMemFree_v2(long address);

  static native int cuMemHostAlloc(long[] address, long bytes, int flags);

  static native int cuMemFreeHost(long address);

  static native int cuMemsetD32Async(long address, int value, long count, long stream);

  static native int cuMemcpyHtoDAsync_v2(long device, long host, long bytes, long stream);

  static native int cuMemcpyDtoHAsync_v2(long host, long device, long bytes, long stream);

  static native int cuModuleLoadData(long[] module, byte[] image);

  static native int cuModuleUnload(long module);

  static native int cuModuleGetFunction(long[] function, long module, String name);

  static native int cuLaunchKernel(
      long function,
      int gridX,
      int gridY,
      int gridZ,
      int blockX,
      int blockY,
      int blockZ,
      int sharedBytes,
      long stream,
      long parameters,
      long extra);

  static native int cuStreamCreate(long[] stream, int flags);

  static native int cuStreamDestroy_v2(long stream);

  static native int cuStreamSynchronize(long stream);

  static native int cuStreamBeginCapture_v2(long stream, int mode);

  static native int cuStreamEndCapture(long stream, long[] graph);

  static native int cuGraphGetNodes(long graph, long nodes, long[] count);

  static native int cuGraphInstantiateWithFlags(long[] executable, long graph, long flags);

  static native int cuGraphLaunch(long executable, long stream);

  static native int cuGraphDestroy(long graph);

  static native int cuGraphExecDestroy(long executable);
}
