// The only words of the kernels that belong to CUDA. The rest is valid as C++ and as OpenCL C too,
// so the tests run the same source on a CPU, each with a dialect of its own.
//
// Every kernel runs in a one-dimensional grid of blocks of 256 threads. None uses atomics, so every
// sum has one order. The bounds leave registers for two blocks on a multiprocessor.

#define KERNEL(name, ...) extern "C" __global__ void __launch_bounds__(256, 2) name(__VA_ARGS__)
#define DEVICE static __device__ __forceinline__
#define GLOBAL
#define LOCAL
#define BLOCK ((int)blockIdx.x)
// The mask tells the compiler its range.
#define THREAD ((int)(threadIdx.x & 255))
#define BARRIER() __syncthreads()
#define UNROLL _Pragma("unroll")
#define ROLLED _Pragma("unroll 1")
#define NOT_A_NUMBER __int_as_float(0x7fc00000)

// A product that is rounded, where the compiler would fuse it with the sum that follows.
#define ROUNDED_PRODUCT(a, b) __fmul_rn(a, b)

// The block's shared memory, whose size the launch gives.
extern __shared__ float4 sharedMemory[];
#define SHARED ((float *)sharedMemory)

#if __CUDA_ARCH__ >= 800
#define ASYNC_COPIES

// Starts to copy a float to shared memory. Without `present`, it reads nothing and writes 0.
DEVICE void copyFloat(float *to, float *from, bool present) {
  unsigned place = __cvta_generic_to_shared(to);
  asm volatile("cp.async.ca.shared.global [%0], [%1], 4, %2;" ::"r"(place), "l"(from),
               "r"(present ? 4 : 0));
}

// The same for a quad that is aligned.
DEVICE void copyQuad(float *to, float *from, bool present) {
  unsigned place = __cvta_generic_to_shared(to);
  asm volatile("cp.async.cg.shared.global.L2::128B [%0], [%1], 16, %2;" ::"r"(place), "l"(from),
               "r"(present ? 16 : 0));
}

// Makes a group of the copies that this thread has started since the last group.
DEVICE void groupCopies() { asm volatile("cp.async.commit_group;"); }

// Waits for all of this thread's groups but the latest 0, 1 or 2.
DEVICE void awaitCopies(int latest) {
  if (latest == 0) asm volatile("cp.async.wait_group 0;" ::: "memory");
  if (latest == 1) asm volatile("cp.async.wait_group 1;" ::: "memory");
  if (latest == 2) asm volatile("cp.async.wait_group 2;" ::: "memory");
}
#endif

// The cards whose tensor cores are well over three times as quick in TF32 as their other cores are
// in float32. Card.hasTensorCores lists the same.
#if __CUDA_ARCH__ == 800 || __CUDA_ARCH__ == 900 || __CUDA_ARCH__ == 1000
#define TENSOR_CORES

// The nearest value with the 11 significant bits of TF32.
DEVICE float leadingBits(float x) {
  return __uint_as_float((__float_as_uint(x) + 0x1000) & 0xffffe000);
}

// A warp's c [16][8] += a [16][8] b [8][8] in TF32. Thread 4 g + t holds a[g][t], a[g + 8][t],
// a[g][t + 4] and a[g + 8][t + 4]; b[t][g] and b[t + 4][g]; and c[g][2 t], c[g][2 t + 1],
// c[g + 8][2 t] and c[g + 8][2 t + 1].
DEVICE void tensorProduct(float a0, float a1, float a2, float a3, float b0, float b1, float *c) {
  asm("mma.sync.aligned.m16n8k8.row.col.f32.tf32.tf32.f32"
      " {%0, %1, %2, %3}, {%4, %5, %6, %7}, {%8, %9}, {%0, %1, %2, %3};"
      : "+f"(c[0]), "+f"(c[1]), "+f"(c[2]), "+f"(c[3])
      : "r"(__float_as_uint(a0)), "r"(__float_as_uint(a1)), "r"(__float_as_uint(a2)),
        "r"(__float_as_uint(a3)), "r"(__float_as_uint(b0)), "r"(__float_as_uint(b1)));
}
#endif
