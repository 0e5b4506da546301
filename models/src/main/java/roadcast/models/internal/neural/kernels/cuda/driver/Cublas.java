package roadcast.models.internal.neural.kernels.cuda.driver;

/** The functions of cuBLAS that are used, which are the same in CUDA 12 and 13. */
final class Cublas {
  // Values of cublasStatus_t and cublasOperation_t.
  static final int CUBLAS_STATUS_ALLOC_FAILED = 3;
  static final int CUBLAS_OP_N = 0;
  static final int CUBLAS_OP_T = 1;

  private Cublas() {}

  static void bind(CudaToolkit toolkit) {
    Bindings.bind(Cublas.class, toolkit.cublas(), "libcublasLt.so." + toolkit.version());
  }

  /** Throws unless a call succeeded. */
  static void check(int status, String doing) {
    if (status != 0) {
      throw new CudaFailure(
          status == CUBLAS_STATUS_ALLOC_FAILED
              ? CudaFailure.Kind.OUT_OF_MEMORY
              : CudaFailure.Kind.OTHER,
          doing + " gave " + cublasGetStatusName(status));
    }
  }

  static native String cublasGetStatusName(int status);

  static native int cublasCreate_v2(long[] handle);

  static native int cublasDestroy_v2(long handle);

  static native int cublasSetStream_v2(long handle, long stream);

  static native int cublasSetWorkspace_v2(long handle, long address, long bytes);

  static native int cublasSgemmStridedBatched(
      long handle,
      int aOperation,
      int bOperation,
      int m,
      int n,
      int k,
      float[] alpha,
      long a,
      int aStride,
      long aStep,
      long b,
      int bStride,
      long bStep,
      float[] beta,
      long c,
      int cStride,
      long cStep,
      int count);
}
