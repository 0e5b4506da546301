package roadcast.models.internal.neural.kernels.cuda.driver;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The folders in which Linux's loader looks for shared libraries. */
public record LoaderPath(List<Path> folders) {
  /** The loader's own folders, and where NVIDIA's containers mount the driver. */
  private static final List<String> USUAL =
      List.of(
          "usr/lib/x86_64-linux-gnu",
          "lib/x86_64-linux-gnu",
          "usr/lib64",
          "lib64",
          "usr/local/nvidia/lib64");

  public static LoaderPath here() {
    return of(System.getenv(), Path.of("/"));
  }

  public static LoaderPath of(Map<String, String> environment, Path root) {
    Stream<Path> named = paths(environment.getOrDefault("LD_LIBRARY_PATH", "").replace(';', ':'));
    return new LoaderPath(
        Stream.of(named, cached(root), USUAL.stream().map(root::resolve))
            .flatMap(folders -> folders)
            .distinct()
            .toList());
  }

  /** The paths in a list with colons between them. */
  static Stream<Path> paths(String list) {
    return Arrays.stream(list.split(":")).filter(entry -> !entry.isEmpty()).map(Path::of);
  }

  /** The cache ends in a table of NUL-terminated strings, which holds each library's path. */
  private static Stream<Path> cached(Path root) {
    try {
      String cache = Files.readString(root.resolve("etc/ld.so.cache"), StandardCharsets.ISO_8859_1);
      return Arrays.stream(cache.split("\0"))
          .filter(text -> text.matches("/[ -~]*/lib(cu|nvrtc)[ -~]*"))
          .map(text -> Path.of(text.substring(0, text.lastIndexOf('/'))));
    } catch (IOException absent) {
      return Stream.empty();
    }
  }

  /** The first file of a name such as {@code libcuda.so.1}, passing over 32-bit copies. */
  public Optional<Path> find(String name) {
    return folders.stream()
        .map(folder -> folder.resolve(name))
        .filter(file -> Files.isRegularFile(file) && !is32Bit(file))
        .findFirst();
  }

  private static boolean is32Bit(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(5), new byte[] {0x7f, 'E', 'L', 'F', 1});
    } catch (IOException unreadable) {
      return false;
    }
  }
}
