package roadcast.models;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The threads that a fit or a loaded model may use, and a scope for what its parts share, such as
 * native working memory. It is used by one thread at a time.
 */
public final class Compute implements AutoCloseable {
  /** How neural models compute. */
  public enum KernelKind {
    /** The fast path on a CPU. */
    FUSED,
    /** ND4J operations only: on a GPU where the process has the CUDA backend. */
    PORTABLE
  }

  private final int threads;
  private final KernelKind kernels;
  private final long memoryBytes;
  private final Map<Class<?>, Object> shared = new HashMap<>();
  private final Deque<Runnable> disposals = new ArrayDeque<>();

  /** Opens a scope with no limit on memory. */
  public Compute(int threads, KernelKind kernels) {
    this(threads, kernels, Long.MAX_VALUE);
  }

  /** Opens a scope. */
  public Compute(int threads, KernelKind kernels, long memoryBytes) {
    this.memoryBytes = memoryBytes;
    this.threads = threads;
    this.kernels = kernels;
  }

  /** How many threads to use. */
  public int threads() {
    return threads;
  }

  /** The memory that the process may use, on and off Java's heap. */
  public long memoryBytes() {
    return memoryBytes;
  }

  /** How neural models compute. */
  public KernelKind kernels() {
    return kernels;
  }

  /** This scope's one resource of a type, made on first use and disposed of with the scope. */
  public <T> T shared(Class<T> type, Supplier<T> create, Consumer<T> dispose) {
    Object existing = shared.get(type);
    if (existing != null) {
      return type.cast(existing);
    }
    T made = create.get();
    shared.put(type, made);
    disposals.push(() -> dispose.accept(made));
    return made;
  }

  @Override
  public void close() {
    shared.clear();
    while (!disposals.isEmpty()) {
      disposals.pop().run();
    }
  }
}
