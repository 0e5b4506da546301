package roadcast.models.internal.neural.kernels.cuda.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.models.internal.neural.StandIn;
import roadcast.models.internal.neural.kernels.cuda.CudaKernels;
import roadcast.models.internal.neural.kernels.cuda.Programs;

class KernelCompilerTest {
  private static final String TINY = "extern \"C\" __global__ void tiny(float *x) { *x = 1; }";

  @TempDir private Path folder;

  private static CudaToolkit toolkit(int version) {
    Path libraries = StandIn.toolkit(version).resolve("lib");
    return new CudaToolkit(
        version,
        libraries.resolve("libcublas.so." + version),
        libraries.resolve("libnvrtc.so." + version));
  }

  /** Compiles all kernels into the current folder. A process can have only one NVRTC. */
  public static void main(String[] args) {
    for (String capability : args[1].split(" ", -1)) {
      KernelCompiler.image(
          toolkit(Integer.parseInt(args[0])),
          CudaKernels.source(),
          Integer.parseInt(capability),
          Path.of("images"));
    }
  }

  /**
   * The last card is of a generation that is still to come. A compilation is slow, so this leaves
   * to other tests what they compile anyway: an H100's under CUDA 13, and a V100's under CUDA 12.
   */
  @StandIn.Required
  @ParameterizedTest
  @CsvSource({"12, 90, sm_90", "13, 80 100 990, sm_80 sm_100 compute_121"})
  void theRealNvrtcCompilesEveryKernelForEveryGeneration(
      String version, String cards, String targets) throws IOException {
    assertThat(Programs.java(folder, Map.of(), KernelCompilerTest.class, version, cards))
        .isEqualTo(new Programs.Ended(0, ""));
    try (Stream<Path> files = Files.list(folder.resolve("images"))) {
      List<Path> images = files.toList();
      assertThat(images)
          .map(file -> file.getFileName().toString().replaceAll(".*-" + version + "\\.\\d+-", ""))
          .containsExactlyInAnyOrder(targets.split(" ", -1));
      for (Path image : images) {
        assertThat(Files.readString(image, StandardCharsets.ISO_8859_1))
            .contains("weightGradient128x64", "normBackward", "adam");
      }
    }
  }

  @StandIn.Required
  @Test
  void aDamagedCacheIsReplacedAndAMissingOneDoesNoHarm() throws IOException {
    byte[] image = KernelCompiler.image(toolkit(13), TINY, 90, folder);
    Path cached = CudaToolkit.entries(folder, "*").findFirst().orElseThrow();
    byte[] whole = Files.readAllBytes(cached);
    Files.write(cached, Arrays.copyOf(whole, whole.length / 2));
    assertThat(KernelCompiler.image(toolkit(13), TINY, 90, folder)).isEqualTo(image);
    assertThat(cached).hasBinaryContent(whole);
    assertThat(KernelCompiler.image(toolkit(13), TINY, 90, cached.resolve("below a file")))
        .isEqualTo(image);
  }

  @StandIn.Required
  @Test
  void aCompilersComplaintIsPassedOn() {
    assertThatThrownBy(
            () -> KernelCompiler.image(toolkit(13), TINY.replace("*x = 1", "y = 1"), 90, folder))
        .isInstanceOf(CudaFailure.class)
        .hasMessageContaining("\"y\" is undefined");
  }

  @ParameterizedTest
  @CsvSource({"80, sm_80", "86, sm_86", "89, sm_80", "103, sm_100", "120, compute_101"})
  void machineCodeServesItsGenerationAndPtxAnyLaterOne(int card, String target) {
    assertThat(KernelCompiler.target(new int[] {75, 80, 86, 87, 90, 100, 101}, card))
        .isEqualTo(target);
  }
}
