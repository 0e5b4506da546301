package roadcast.models.internal.neural.kernels;

import java.util.function.Supplier;

/**
 * Runs one network's passes. Kernels may record a pass and replay it for an equal key, without
 * calling it again. So all that differs between such passes must come through {@link Kernels#feed}
 * or {@link Kernels#dropoutMask}, and go out through the suppliers that the kernels return.
 *
 * @param <K> all that decides which operations a pass has
 * @param <R> holds the suppliers of its results, which stay valid until the next pass
 */
public interface Passes<K, R> extends AutoCloseable {
  R run(K key, Supplier<R> pass);

  @Override
  default void close() {}
}
