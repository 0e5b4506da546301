package roadcast.training.internal.devices;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import roadcast.models.internal.neural.kernels.cuda.driver.LoaderPath;

/** The CUDA 11 libraries that ND4J's backend needs, for the portable kernels on a card. */
final class SharedLibraries {
  /** What the backend's binaries and its JavaCPP bindings link against, besides the driver. */
  static final List<String> CUDA =
      List.of("libcudart.so.11.0", "libcublas.so.11", "libcublasLt.so.11", "libcusolver.so.11");

  /** The run path of those binaries. */
  private static final String TOOLKIT = "usr/local/cuda-11.6/lib64";

  private final LoaderPath search;

  private SharedLibraries(LoaderPath search) {
    this.search = search;
  }

  static SharedLibraries of(Map<String, String> environment, Path root) {
    List<Path> folders = new ArrayList<>(LoaderPath.of(environment, root).folders());
    folders.add(root.resolve(TOOLKIT));
    return new SharedLibraries(new LoaderPath(folders));
  }

  /** The CUDA libraries that are neither installed nor bundled on this classpath. */
  List<String> missingForCuda(String classpath) {
    List<String> bundles =
        Arrays.stream(classpath.split(File.pathSeparator))
            .filter(jar -> jar.endsWith("-redist.jar"))
            .toList();
    return CUDA.stream()
        .filter(name -> search.find(name).isEmpty())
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
