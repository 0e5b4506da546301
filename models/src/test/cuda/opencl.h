// The kernels' dialect of OpenCL C, for Oclgrind. A kernel is a function here, which a replay
// calls.
#define KERNEL(name, ...) static void name(local float *SHARED, __VA_ARGS__)
// Inlining would leave an intrinsic of LLVM that Oclgrind does not know.
#define DEVICE static __attribute__((noinline))
#define GLOBAL global
#define LOCAL local
#define BLOCK ((int)get_group_id(0))
#define THREAD ((int)get_local_id(0))
#define BARRIER() barrier(CLK_LOCAL_MEM_FENCE)
#define UNROLL
#define ROLLED
#define NOT_A_NUMBER NAN
#define ROUNDED_PRODUCT(a, b) ((a) * (b))
#define expf exp
#define tanhf tanh
#define sqrtf sqrt
