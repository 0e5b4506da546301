package roadcast.models.internal.neural.kernels.cuda.driver;

import static roadcast.models.internal.neural.kernels.cuda.driver.CudaDriver.check;
import static roadcast.models.internal.neural.kernels.cuda.driver.CudaDriver.result;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import roadcast.datasets.internal.support.CacheFolder;

/**
 * One stream on a card, with compiled kernels and cuBLAS. Its commands run in their order, some
 * time after they are given. Any thread may call it, but only one at a time.
 */
public final class Card implements AutoCloseable {
  /** In every block of every kernel. */
  public static final int THREADS = 256;

  /** What NVIDIA advises from Hopper on. With its own, cuBLAS allocates nothing under capture. */
  private static final long CUBLAS_WORKSPACE = 32L << 20;

  /**
   * Held by a capture, and by whatever may wait for the whole device, as ending cuBLAS does. Such a
   * wait on any thread would spoil the capture.
   */
  private static final Object WHOLE_DEVICE = new Object();

  private final Deque<Runnable> disposals = new ArrayDeque<>();
  private final Map<String, Long> functions = new HashMap<>();
  private final LaunchBuffer arguments = new LaunchBuffer();
  private final int device;
  private final long context;
  private long stream;
  private long module;
  private long cublas;
  private long launches;
  private long graphs;
  private long synchronisations;
  private long allocations;

  /**
   * Opens a card.
   *
   * @param ordinal its place among the cards that the driver shows this process
   * @param source CUDA source of the kernels
   */
  public Card(int ordinal, String source) {
    CudaDriver.bind();
    check(CudaDriver.cuInit(0), "starting the driver");
    device = deviceAt(ordinal);
    long[] retained = new long[1];
    check(
        CudaDriver.cuDevicePrimaryCtxRetain(retained, device),
        "opening the card",
        CudaFailure.Kind.UNAVAILABLE);
    context = retained[0];
    disposals.push(() -> CudaDriver.cuDevicePrimaryCtxRelease_v2(device));
    try {
      synchronized (WHOLE_DEVICE) {
        prepare(source);
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void prepare(String source) {
    enter();
    CudaToolkit toolkit = toolkit();
    stream =
        result(
            out -> CudaDriver.cuStreamCreate(out, CudaDriver.CU_STREAM_NON_BLOCKING),
            "making a stream");
    disposals.push(() -> CudaDriver.cuStreamDestroy_v2(stream));

    byte[] image =
        KernelCompiler.image(
            toolkit, source, capability(device), CacheFolder.folder().resolve("kernels"));
    long[] loaded = new long[1];
    check(
        CudaDriver.cuModuleLoadData(loaded, image),
        "loading the kernels",
        CudaFailure.Kind.LIBRARY);
    module = loaded[0];
    disposals.push(() -> CudaDriver.cuModuleUnload(module));

    Cublas.bind(toolkit);
    long workspace = allocate(CUBLAS_WORKSPACE);
    disposals.push(() -> CudaDriver.cuMemFree_v2(workspace));
    long[] made = new long[1];
    Cublas.check(Cublas.cublasCreate_v2(made), "starting cuBLAS");
    cublas = made[0];
    disposals.push(() -> Cublas.cublasDestroy_v2(cublas));
    // Setting the stream resets the workspace, so it comes first.
    Cublas.check(Cublas.cublasSetStream_v2(cublas, stream), "giving cuBLAS its stream");
    Cublas.check(
        Cublas.cublasSetWorkspace_v2(cublas, workspace, CUBLAS_WORKSPACE),
        "giving cuBLAS its workspace");
  }

  private static int deviceAt(int ordinal) {
    int[] handle = new int[1];
    check(CudaDriver.cuDeviceGet(handle, ordinal), "finding the card");
    return handle[0];
  }

  private static int capability(int device) {
    return 10 * attribute(DeviceQueries.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR, device)
        + attribute(DeviceQueries.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR, device);
  }

  /** A process has one, so it is that of the oldest card in sight for which one is installed. */
  private CudaToolkit toolkit() {
    int[] driver = new int[1];
    int[] count = new int[1];
    check(CudaDriver.cuDriverGetVersion(driver), "asking the driver's version");
    check(CudaDriver.cuDeviceGetCount(count), "counting the cards");
    int own = capability(device);
    return IntStream.range(0, count[0])
        .mapToObj(ordinal -> capability(deviceAt(ordinal)))
        .filter(capability -> capability <= own)
        .sorted()
        .flatMap(
            capability -> CudaToolkit.find(new CudaToolkit.Target(driver[0], capability)).stream())
        .findFirst()
        .orElseThrow(() -> new CudaFailure(CudaFailure.Kind.LIBRARY, "cuBLAS or NVRTC is missing"));
  }

  /** A context is current for one thread, and this thread's last card may have been another. */
  private void enter() {
    check(CudaDriver.cuCtxSetCurrent(context), "entering the card's context");
  }

  private static int attribute(int attribute, int device) {
    int[] value = new int[1];
    check(CudaDriver.cuDeviceGetAttribute(value, attribute, device), "describing the card");
    return value[0];
  }

  public int multiprocessors() {
    return attribute(CudaDriver.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT, device);
  }

  /** Whether dialect.cuh is sure to multiply on this card's tensor cores. */
  public boolean hasTensorCores() {
    return Set.of(80, 90, 100).contains(capability(device));
  }

  /** In bytes. */
  public record Capacity(long free, long total) {}

  public Capacity capacity() {
    enter();
    long[] free = new long[1];
    long[] total = new long[1];
    check(CudaDriver.cuMemGetInfo_v2(free, total), "measuring the card's memory");
    return new Capacity(free[0], total[0]);
  }

  public Counts counts() {
    return new Counts(launches, graphs, synchronisations, allocations);
  }

  /** The address of new memory, with arbitrary contents, on a boundary of 256 bytes. */
  public long allocate(long bytes) {
    enter();
    allocations++;
    return result(out -> CudaDriver.cuMemAlloc_v2(out, bytes), "allocating " + bytes + " bytes");
  }

  /**
   * Frees memory once no command needs it. A card that has failed frees nothing, and says nothing.
   */
  public void free(long address) {
    settle();
    synchronized (WHOLE_DEVICE) {
      CudaDriver.cuMemFree_v2(address);
    }
  }

  /** The address of new host memory that the card can reach. */
  long allocatePinned(long bytes) {
    enter();
    allocations++;
    return result(out -> CudaDriver.cuMemHostAlloc(out, bytes, 0), "pinning " + bytes + " bytes");
  }

  void freePinned(long address) {
    settle();
    synchronized (WHOLE_DEVICE) {
      CudaDriver.cuMemFreeHost(address);
    }
  }

  /** Waits, before something is destroyed. A failure is left for the next command to report. */
  private void settle() {
    CudaDriver.cuCtxSetCurrent(context);
    synchronisations++;
    CudaDriver.cuStreamSynchronize(stream);
  }

  /** Sets some floats to 0. */
  public void clear(long address, int floats) {
    enter();
    launches++;
    check(CudaDriver.cuMemsetD32Async(address, 0, floats, stream), "clearing memory");
  }

  void upload(long pinned, long address, long bytes) {
    enter();
    launches++;
    check(CudaDriver.cuMemcpyHtoDAsync_v2(address, pinned, bytes, stream), "copying to the card");
  }

  void download(long address, long pinned, long bytes) {
    enter();
    launches++;
    check(CudaDriver.cuMemcpyDtoHAsync_v2(pinned, address, bytes, stream), "copying from the card");
  }

  /**
   * Finds a kernel, which may make the driver load it and so must not happen under capture.
   *
   * @param packed its arguments, laid out as in a C struct
   * @return the command that launches it
   */
  public Runnable kernel(String name, int blocks, int sharedBytes, byte[] packed) {
    long function =
        functions.computeIfAbsent(
            name,
            unknown -> {
              enter();
              return result(
                  out -> CudaDriver.cuModuleGetFunction(out, module, name), "finding " + name);
            });
    return () -> {
      enter();
      launches++;
      check(
          CudaDriver.cuLaunchKernel(
              function, blocks, 1, 1, THREADS, 1, 1, sharedBytes, stream, 0, arguments.of(packed)),
          "launching " + name);
    };
  }

  /**
   * Row-major matrices on the card, which a product may read transposed.
   *
   * @param step the floats from one to the next
   */
  public record Operand(long address, int stride, boolean transposed, long step) {
    private int operation() {
      return transposed ? Cublas.CUBLAS_OP_T : Cublas.CUBLAS_OP_N;
    }
  }

  /** Of {@code count} products c [m][n] = a [m][k] b [k][n]. */
  public record Sizes(int m, int n, int k, int count) {}

  /** Sets each c = a b + beta c; to column-major cuBLAS, that is c' = b' a'. */
  public void multiply(Sizes sizes, Operand a, Operand b, float beta, Operand c) {
    enter();
    launches++;
    Cublas.check(
        Cublas.cublasSgemmStridedBatched(
            cublas,
            b.operation(),
            a.operation(),
            sizes.n(),
            sizes.m(),
            sizes.k(),
            new float[] {1},
            b.address(),
            b.stride(),
            b.step(),
            a.address(),
            a.stride(),
            a.step(),
            new float[] {beta},
            c.address(),
            c.stride(),
            c.step(),
            sizes.count()),
        "a product of matrices");
  }

  /** Waits for all commands, and reports the failure of any. */
  public void synchronize() {
    enter();
    synchronisations++;
    check(CudaDriver.cuStreamSynchronize(stream), "running the kernels");
  }

  /** Captures commands, which must neither allocate nor wait. None of them runs yet. */
  Graph capture(Runnable commands) {
    synchronized (WHOLE_DEVICE) {
      return new Graph(commands);
    }
  }

  /** Commands that the card runs as one, with their arguments frozen. */
  final class Graph implements AutoCloseable {
    private final long executable;
    private final long nodes;

    private Graph(Runnable commands) {
      enter();
      long before = launches;
      check(
          CudaDriver.cuStreamBeginCapture_v2(
              stream, CudaDriver.CU_STREAM_CAPTURE_MODE_THREAD_LOCAL),
          "starting a graph");
      long[] graph = new long[1];
      try {
        int status;
        try {
          commands.run();
        } finally {
          status = CudaDriver.cuStreamEndCapture(stream, graph);
          launches = before;
        }
        check(status, "capturing a graph");
        nodes = result(out -> CudaDriver.cuGraphGetNodes(graph[0], 0, out), "counting a graph");
        executable =
            result(
                out -> CudaDriver.cuGraphInstantiateWithFlags(out, graph[0], 0),
                "preparing a graph");
      } finally {
        if (graph[0] != 0) {
          CudaDriver.cuGraphDestroy(graph[0]);
        }
      }
    }

    void launch() {
      enter();
      graphs++;
      launches += nodes;
      check(CudaDriver.cuGraphLaunch(executable, stream), "launching a graph");
    }

    @Override
    public void close() {
      CudaDriver.cuCtxSetCurrent(context);
      CudaDriver.cuGraphExecDestroy(executable);
    }
  }

  /** Gives the card back. Errors are passed over, so that they hide no earlier one. */
  @Override
  public void close() {
    if (!disposals.isEmpty()) {
      settle();
    }
    synchronized (WHOLE_DEVICE) {
      while (!disposals.isEmpty()) {
        disposals.pop().run();
      }
    }
  }
}
