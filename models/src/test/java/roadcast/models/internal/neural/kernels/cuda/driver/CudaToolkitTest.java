package roadcast.models.internal.neural.kernels.cuda.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(OS.WINDOWS)
class CudaToolkitTest {
  private static final CudaToolkit.Target H100 = new CudaToolkit.Target(13_000, 90);
  private static final CudaToolkit.Target V100 = new CudaToolkit.Target(13_000, 70);

  @TempDir private Path root;

  private Path library(String name, String content) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    return Files.writeString(root.resolve(name), content);
  }

  private CudaToolkit install(int version, String cublas, String nvrtc) throws IOException {
    return new CudaToolkit(
        version,
        library(cublas + "/libcublas.so." + version, ""),
        library(nvrtc + "/libnvrtc.so." + version, ""));
  }

  private Optional<CudaToolkit> find(CudaToolkit.Target target, String variable, String folder) {
    return CudaToolkit.find(
        target,
        Map.of(variable, root.resolve(folder).toString()),
        root,
        root.resolve("cache/cuda"));
  }

  @ParameterizedTest
  @CsvSource({
    "LD_LIBRARY_PATH, module, module",
    "CUDA_HOME, toolkit, toolkit/lib64",
    "UNRELATED, any, usr/local/cuda-13.1/targets/x86_64-linux/lib",
    "UNRELATED, any, usr/lib/x86_64-linux-gnu",
    "UNRELATED, any, usr/local/lib/python3.12/dist-packages/nvidia/cu13/lib",
    "UNRELATED, any, cache/cuda/nvidia/cu13/lib",
    "CONDA_PREFIX, conda, conda/lib",
    "VIRTUAL_ENV, venv, venv/lib/python3.12/site-packages/nvidia/cu13/lib",
    "PATH, torch/bin, torch/lib/python3.11/site-packages/nvidia/cu13/lib",
    "HOME, ada, ada/.local/lib/python3.10/site-packages/nvidia/cu13/lib",
    "ROADCAST_CUDA_PATH, mine, mine"
  })
  void findsTheLibrariesWhereServersHaveThem(String variable, String value, String folder)
      throws IOException {
    assertThat(find(H100, variable, value)).isEmpty();
    CudaToolkit installed = install(13, folder, folder);
    assertThat(find(H100, variable, value)).contains(installed);
  }

  @Test
  void takesTheNewestVersionThatServesCardAndDriver() throws IOException {
    String packages = "venv/lib/python3.12/site-packages/nvidia/";
    CudaToolkit twelve = install(12, packages + "cublas/lib", packages + "cuda_nvrtc/lib");
    CudaToolkit thirteen = install(13, "usr/local/cuda/lib64", "usr/local/cuda/lib64");
    assertThat(find(H100, "VIRTUAL_ENV", "venv")).contains(thirteen);
    assertThat(find(V100, "VIRTUAL_ENV", "venv")).contains(twelve);
    assertThat(find(new CudaToolkit.Target(12_040, 90), "VIRTUAL_ENV", "venv")).contains(twelve);
    assertThat(find(new CudaToolkit.Target(11_080, 80), "VIRTUAL_ENV", "venv")).isEmpty();
  }

  @Test
  void aFolderThatIsNamedIsTheOnlyOneSearched() throws IOException {
    install(13, "usr/local/cuda/lib64", "usr/local/cuda/lib64");
    assertThat(find(H100, CudaToolkit.VARIABLE, "mistyped")).isEmpty();
  }

  @Test
  void theInstallCommandSuitsTheCard() {
    assertThat(H100.installCommand())
        .contains("pip install", "nvidia-cublas==13.*", "nvidia-cuda-nvrtc==13.*");
    assertThat(V100.installCommand()).contains("nvidia-cublas-cu12", "nvidia-cuda-nvrtc-cu12");
  }

  @Test
  void passesOverADriverFor32BitPrograms() throws IOException {
    library("i386/libcuda.so.1", "\177ELF\1");
    Path wanted = library("amd64/libcuda.so.1", "\177ELF\2");
    assertThat(
            new LoaderPath(List.of(root.resolve("i386"), root.resolve("amd64")))
                .find("libcuda.so.1"))
        .contains(wanted);
  }
}
