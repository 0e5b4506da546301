package roadcast.training.internal.devices;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class SharedLibrariesTest {
  @TempDir Path root;

  private Path write(String name, String content) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    return Files.writeString(root.resolve(name), content);
  }

  @Test
  void looksInTheLibraryPathTheLoadersCacheAndTheToolkit() throws IOException {
    write("module/libcudart.so.11.0", "");
    write("module/libcusolver.so.12", "");
    write("usr/local/cuda-11.6/lib64/libcublasLt.so.11", "");
    Path cached = write("opt/libcublas.so.11", "");
    write("etc/ld.so.cache", "header\0" + cached + "\0" + root + "/gone/libcusolver.so.11\0");
    Map<String, String> environment = Map.of("LD_LIBRARY_PATH", ":" + root.resolve("module"));
    assertThat(SharedLibraries.of(environment, root).missingForCuda(""))
        .containsExactly("libcusolver.so.11");
  }

  @Test
  void looksInsideTheBundle() throws IOException {
    Path jar = root.resolve("cuda-linux-x86_64-redist.jar");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.putNextEntry(new ZipEntry("org/bytedeco/cuda/linux-x86_64/libcublas.so.11"));
    }
    Path damaged = write("damaged-redist.jar", "not a jar");
    assertThat(
            SharedLibraries.of(Map.of(), root).missingForCuda(damaged + File.pathSeparator + jar))
        .containsExactly("libcudart.so.11.0", "libcublasLt.so.11", "libcusolver.so.11");
  }
}
