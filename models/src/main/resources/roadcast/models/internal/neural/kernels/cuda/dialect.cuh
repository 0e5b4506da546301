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
#define THREAD ((int)threadIdx.x)
#define BARRIER() __syncthreads()
#define UNROLL _Pragma("unroll")
#define ROLLED _Pragma("unroll 1")
#define NOT_A_NUMBER __int_as_float(0x7fc00000)

// The block's shared memory, whose size the launch gives.
extern __shared__ float4 sharedMemory[];
#define SHARED ((float *)sharedMemory)
