// The stand-in's cuBLAS, held to the signatures of NVIDIA's header. Its product follows the
// reference definition of BLAS.
#include "standin.h"

#include <cublas_v2.h>

#include <algorithm>

using namespace standin;

struct cublasContext {
  CUcontext context;
  CUstream stream = nullptr;
  bool hasWorkspace = false;
  bool used = false;
};

const char *cublasGetStatusName(cublasStatus_t) { return "a fault of the stand-in cuBLAS"; }

cublasStatus_t cublasCreate(cublasHandle_t *handle) {
  require(!capturing(), "cuBLAS was started during capture");
  *handle = new cublasContext{current()};
  return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasDestroy(cublasHandle_t handle) {
  require(handle->context == current(), "cuBLAS was ended in another context");
  require(!anyCapturing(), "cuBLAS was ended, which waits for the device, during a capture");
  delete handle;
  return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasSetStream(cublasHandle_t handle, cudaStream_t stream) {
  handle->stream = stream;
  handle->hasWorkspace = false;
  return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasSetWorkspace(cublasHandle_t handle, void *workspace, size_t bytes) {
  require(reinterpret_cast<size_t>(workspace) % 256 == 0, "cuBLAS's workspace is misaligned");
  require(bytes >= 32 << 20, "cuBLAS's workspace is too small for Hopper");
  handle->hasWorkspace = true;
  return CUBLAS_STATUS_SUCCESS;
}

// A column-major matrix on the card.
static float *matrix(const float *address, int rows, int columns, int stride) {
  require(stride >= rows, "a leading dimension is shorter than its column");
  size_t floats = size_t(columns - 1) * stride + rows;
  return locate(reinterpret_cast<CUdeviceptr>(address), floats * sizeof(float)).host();
}

cublasStatus_t cublasSgemmStridedBatched(cublasHandle_t handle, cublasOperation_t aOp,
                                         cublasOperation_t bOp, int m, int n, int k,
                                         const float *alpha, const float *A, int lda,
                                         long long aStep, const float *B, int ldb, long long bStep,
                                         const float *beta, float *C, int ldc, long long cStep,
                                         int count) {
  require(handle->context == current(), "cuBLAS was used in another context");
  require(handle->hasWorkspace, "cuBLAS would allocate a workspace of its own");
  require(handle->used || !capturing(), "cuBLAS was first used during capture");
  require(m > 0 && n > 0 && k > 0 && count > 0, "a product is empty");
  handle->used = true;
  bool aPlain = aOp == CUBLAS_OP_N, bPlain = bOp == CUBLAS_OP_N;
  enqueue(handle->stream, [=, scale = *alpha, keep = *beta] {
    for (int each = 0; each < count; each++) {
      const float *a = matrix(A + each * aStep, aPlain ? m : k, aPlain ? k : m, lda);
      const float *b = matrix(B + each * bStep, bPlain ? k : n, bPlain ? n : k, ldb);
      float *c = matrix(C + each * cStep, m, n, ldc);
      for (size_t j = 0; j < size_t(n); j++) {
        for (size_t i = 0; i < size_t(m); i++) {
          float sum = 0;
          for (size_t l = 0; l < size_t(k); l++) {
            sum += a[aPlain ? l * lda + i : i * lda + l] * b[bPlain ? j * ldb + l : l * ldb + j];
          }
          c[j * ldc + i] = scale * sum + (keep == 0 ? 0 : keep * c[j * ldc + i]);
        }
      }
    }
  });
  return CUBLAS_STATUS_SUCCESS;
}
