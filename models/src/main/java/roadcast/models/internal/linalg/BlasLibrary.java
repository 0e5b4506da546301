package roadcast.models.internal.linalg;

import com.sun.jna.NativeLibrary;
import java.util.Optional;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;

/** OpenBLAS as JNA sees it, for the functions that JavaCPP does not bind. */
public final class BlasLibrary {
  private BlasLibrary() {}

  /** Empty if the process has another BLAS. */
  public static Optional<NativeLibrary> open() {
    Loader.load(openblas_nolapack.class);
    return Loader.getLoadedLibraries().entrySet().stream()
        .filter(library -> library.getKey().startsWith("openblas"))
        .findFirst()
        .map(library -> NativeLibrary.getInstance(library.getValue()));
  }
}
