package roadcast.models.internal.neural.kernels.cuda.driver;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Ties the native methods of a class to a library, once in a process. */
final class Bindings {
  private static final Set<Class<?>> BOUND = new HashSet<>();

  /** JNA closes a library that nothing refers to. */
  private static final List<NativeLibrary> OPEN = new ArrayList<>();

  private Bindings() {}

  /**
   * Binds a class, unless it is bound: the first library serves all cards of the process.
   *
   * @param companion a pattern for what the library needs from its own folder, where the loader
   *     would not look
   */
  static synchronized void bind(Class<?> type, Path library, @Nullable String companion) {
    if (BOUND.contains(type)) {
      return;
    }
    try {
      if (companion != null) {
        CudaToolkit.entries(library.resolveSibling(""), companion).forEach(Bindings::open);
      }
      Native.register(type, open(library));
      BOUND.add(type);
    } catch (UnsatisfiedLinkError e) {
      throw new CudaFailure(
          CudaFailure.Kind.LIBRARY, library + " could not be loaded (" + e.getMessage() + ")");
    }
  }

  private static NativeLibrary open(Path file) {
    NativeLibrary library = NativeLibrary.getInstance(file.toAbsolutePath().toString());
    OPEN.add(library);
    return library;
  }
}
