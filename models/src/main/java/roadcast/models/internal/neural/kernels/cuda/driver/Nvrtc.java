package roadcast.models.internal.neural.kernels.cuda.driver;

import com.sun.jna.Pointer;

/** The functions of NVRTC, NVIDIA's compiler as a library, which needs no driver. */
final class Nvrtc {
  private Nvrtc() {}

  static void bind(CudaToolkit toolkit) {
    String builtins = "libnvrtc-builtins.so." + toolkit.version() + ".{?,??}";
    Bindings.bind(Nvrtc.class, toolkit.nvrtc(), builtins);
  }

  /** Throws unless a call succeeded. */
  static void check(int status, String doing) {
    if (status != 0) {
      throw new CudaFailure(
          CudaFailure.Kind.LIBRARY, doing + " gave " + nvrtcGetErrorString(status));
    }
  }

  static native String nvrtcGetErrorString(int status);

  static native int nvrtcVersion(int[] major, int[] minor);

  static native int nvrtcGetNumSupportedArchs(int[] count);

  static native int nvrtcGetSupportedArchs(int[] capabilities);

  static native int nvrtcCreateProgram(
      long[] program, String source, String name, int headers, long contents, long names);

  static native int nvrtcDestroyProgram(long[] program);

  static native int nvrtcCompileProgram(long program, int count, Pointer options);

  static native int nvrtcGetProgramLogSize(long program, long[] bytes);

  static native int nvrtcGetProgramLog(long program, byte[] log);

  static native int nvrtcGetCUBINSize(long program, long[] bytes);

  static native int nvrtcGetCUBIN(long program, byte[] cubin);

  static native int nvrtcGetPTXSize(long program, long[] bytes);

  static native int nvrtcGetPTX(long program, byte[] ptx);
}
