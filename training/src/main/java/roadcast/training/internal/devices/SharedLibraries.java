package roadcast.training.internal.devices;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** Finds shared libraries where Linux's loader would, without loading them. */
final class SharedLibraries {
  /** What the backend's binaries and its JavaCPP bindings link against, besides the driver. */
  static final List<String> CUDA =
      List.of("libcudart.so.11.0", "libcublas.so.11", "libcublasLt.so.11", "libcusolver.so.11");

  /** The run path of those binaries, and the loader's own folders. */
  private static final List<String> FOLDERS =
      List.of(
          "usr/local/cuda-11.6/lib64",
          "usr/lib/x86_64-linux-gnu",
          "lib/x86_64-linux-gnu",
          "usr/lib64",
          "lib64");

  private final List<Path> libraryPath;
  private final List<String> loaderCache;
  private final Path root;

  private SharedLibraries(List<Path> libraryPath, List<String> loaderCache, Path root) {
    this.libraryPath = libraryPath;
    this.loaderCache = loaderCache;
    this.root = root;
  }

  static SharedLibraries of(Map<String, String> environment, Path root) {
    List<Path> libraryPath =
        Arrays.stream(environment.getOrDefault("LD_LIBRARY_PATH", "").split("[:;]"))
            .filter(folder -> !folder.isEmpty())
            .map(Path::of)
            .toList();
    // The cache ends in a table of NUL-terminated strings, which holds each library's path.
    List<String> cache =
        Arrays.stream(SystemFiles.read(root.resolve("etc/ld.so.cache")).orElse("").split("\0"))
            .filter(text -> text.startsWith("/"))
            .toList();
    return new SharedLibraries(libraryPath, cache, root);
  }

  /** The file behind a name such as {@code libcuda.so.1}. It may be a 32-bit copy. */
  Optional<Path> find(String name) {
    return Stream.of(
            libraryPath.stream().map(folder -> folder.resolve(name)),
            loaderCache.stream().filter(path -> path.endsWith("/" + name)).map(Path::of),
            FOLDERS.stream().map(folder -> root.resolve(folder).resolve(name)))
        .flatMap(paths -> paths)
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** The CUDA libraries that are neither installed nor bundled on this classpath. */
  List<String> missingForCuda(String classpath) {
    List<String> bundles =
        Arrays.stream(classpath.split(File.pathSeparator))
            .filter(jar -> jar.endsWith("-redist.jar"))
            .toList();
    return CUDA.stream()
        .filter(name -> find(name).isEmpty())
        .filter(name -> bundles.stream().noneMatch(jar -> holds(jar, name)))
        .toList();
  }

  private static boolean holds(String jar, String name) {
    try (ZipFile zip = new ZipFile(jar)) {
      return zip.getEntry("org/bytedeco/cuda/linux-x86_64/" + name) != null;
    } catch (IOException damaged) {
      // A worker could not take the library from it either, so it is reported as missing.
      return false;
    }
  }
}
