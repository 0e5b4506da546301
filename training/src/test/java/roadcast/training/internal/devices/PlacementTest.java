package roadcast.training.internal.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;
import roadcast.models.internal.neural.kernels.cuda.driver.CudaToolkit;

class PlacementTest {
  private static final DriverState DRIVER = new DriverState.Ready("535.104", 12020);
  private static final Gpu T4 = new Gpu(0, "GPU-a", "T4", 7, 5, 16L << 30, 0, false);
  private static final Gpu H100 = new Gpu(1, "GPU-b", "H100", 9, 0, 80L << 30, 1, false);
  private static final Gpu L4 = new Gpu(2, "GPU-c", "L4", 8, 9, 24L << 30, 2, false);
  private static final Gpu P100 = new Gpu(3, "GPU-d", "P100", 6, 0, 16L << 30, 3, false);
  private static final Function<CudaToolkit.Target, Optional<CudaToolkit>> NO_TOOLKIT =
      finding(null);
  private static final Function<CudaToolkit.Target, Optional<CudaToolkit>> TOOLKIT =
      finding(new CudaToolkit(12, Path.of("libcublas.so.12"), Path.of("libnvrtc.so.12")));
  private static final CudaHost MIXED = host(T4, H100, L4);

  private static Function<CudaToolkit.Target, Optional<CudaToolkit>> finding(CudaToolkit toolkit) {
    return target ->
        Optional.ofNullable(toolkit).filter(found -> target.versions().contains(found.version()));
  }

  private static CudaHost host(Gpu... gpus) {
    return new CudaHost(DRIVER, List.of(gpus), NO_TOOLKIT, List.of(), "cuda.jar");
  }

  /** For the portable kernels. */
  private static Placement choose(String request, CudaHost host) {
    return Placement.choose(DeviceRequest.parse(request), KernelChoice.PORTABLE, true, () -> host);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "cpu", "cuda", "cuda:0", "cuda:2,0"})
  void aRequestPrintsAsItWasGiven(String text) {
    assertThat(DeviceRequest.parse(text)).hasToString(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "gpu", "cuda:", "cuda:0,", "cuda:-1", "cuda:1,1", "cuda:99999999999"})
  void aMalformedRequestNamesTheFlag(String text) {
    assertThatThrownBy(() -> DeviceRequest.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("--device: ");
  }

  @Test
  void theCpuNeedsNoProbe() {
    Placement placement =
        Placement.choose(
            new DeviceRequest.Cpu(),
            null,
            true,
            () -> {
              throw new AssertionError("probed");
            });
    assertThat(placement).isInstanceOf(Placement.Cpu.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "cuda"})
  void takesEverySupportedCardAndNamesTheRest(String request) {
    Placement.Cuda placement = (Placement.Cuda) choose(request, MIXED);
    assertThat(placement.gpus()).containsExactly(T4, L4);
    assertThat(placement.classpath()).isEqualTo("cuda.jar");
    assertThat(placement.reason()).contains("GPU 0 (T4), GPU 2 (L4)", "GPU 1 (H100) is too new");
  }

  @Test
  void takesNumberedCardsInTheOrderGiven() {
    assertThat(((Placement.Cuda) choose("cuda:2,0", MIXED)).gpus()).containsExactly(L4, T4);
  }

  @ParameterizedTest
  @CsvSource({"'cuda:0,3', there is no GPU 3", "'cuda:0,1', GPU 1 (H100) is too new"})
  void refusesANumberedCardThatCannotWork(String request, String problem) {
    assertThatThrownBy(() -> choose(request, MIXED))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("--device " + request + ": " + problem);
  }

  static Stream<Arguments> obstacles() {
    List<String> missing = List.of("libcublas.so.11");
    DriverState absent = new DriverState.Unusable("no driver", "Install one");
    return Stream.of(
        Arguments.of(
            new CudaHost(absent, List.of(), NO_TOOLKIT, missing, null), "no driver", "Install one"),
        Arguments.of(host(), "shows no GPU", "nvidia-smi"),
        Arguments.of(
            new CudaHost(DRIVER, List.of(H100), NO_TOOLKIT, missing, null),
            "too new",
            "--device cpu"),
        Arguments.of(
            host(new Gpu(0, "GPU-d", "K40", 3, 5, 1, 0, false)), "too old", "--device cpu"),
        Arguments.of(
            new CudaHost(DRIVER, List.of(T4), NO_TOOLKIT, List.of(), null), "not built", "--cuda."),
        Arguments.of(
            new CudaHost(DRIVER, List.of(T4), NO_TOOLKIT, List.of(), null),
            "not built",
            "unpack the CUDA archive"),
        Arguments.of(
            new CudaHost(DRIVER, List.of(T4), NO_TOOLKIT, missing, "cuda.jar"),
            "missing",
            "unpack a CUDA archive"),
        Arguments.of(
            new CudaHost(DRIVER, List.of(T4), NO_TOOLKIT, missing, null),
            "not built",
            "--cuda-libraries"),
        Arguments.of(
            new CudaHost(DRIVER, List.of(T4), NO_TOOLKIT, missing, "cuda.jar"),
            "libcublas.so.11",
            "LD_LIBRARY_PATH"));
  }

  @ParameterizedTest
  @MethodSource("obstacles")
  void cudaFailsWhereAutoExplains(CudaHost host, String problem, String remedy) {
    assertThatThrownBy(() -> choose("cuda", host))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(problem, remedy);
    assertThat(choose("auto", host)).isInstanceOf(Placement.Cpu.class);
    assertThat(choose("auto", host).reason()).contains(problem);
  }

  @ParameterizedTest
  @CsvSource({
    "2,1,false,false",
    "3,5,false,false",
    "3,7,true,false",
    "6,1,true,false",
    "7,0,true,true",
    "8,9,true,true",
    "9,0,false,true",
    "12,0,false,true"
  })
  void knowsWhatEachKindOfKernelsCovers(int major, int minor, boolean portable, boolean own) {
    Gpu gpu = new Gpu(0, "0", "card", major, minor, 1, 0, false);
    assertThat(gpu.supports(KernelChoice.PORTABLE)).isEqualTo(portable);
    assertThat(gpu.supports(KernelChoice.CUDA)).isEqualTo(own);
  }

  private static Placement byDefault(String request, boolean builtIn, CudaHost host) {
    return Placement.choose(DeviceRequest.parse(request), null, builtIn, () -> host);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "cuda"})
  void ourOwnKernelsAreTheDefaultAndNeedNoBuild(String request) {
    CudaHost host = new CudaHost(DRIVER, List.of(T4, H100, P100), TOOLKIT, List.of(), null);
    Placement.Cuda placement = (Placement.Cuda) byDefault(request, true, host);
    assertThat(placement.kernels()).isEqualTo(KernelChoice.CUDA);
    assertThat(placement.gpus()).containsExactly(T4, H100);
    assertThat(placement.classpath()).isEqualTo(System.getProperty("java.class.path"));
    assertThat(placement.reason()).contains("GPU 3 (P100) is too old");
  }

  static Stream<Arguments> beyondOurKernels() {
    DriverState old = new DriverState.Ready("470.82", 11040);
    return Stream.of(
        Arguments.of(DRIVER, P100, TOOLKIT, true, "GPU 3 (P100) is too old", "--kernels portable"),
        Arguments.of(old, T4, TOOLKIT, true, "driver (470.82) is too old", "driver 525"),
        Arguments.of(DRIVER, T4, NO_TOOLKIT, true, "were not found", "nvidia-cublas-cu12"),
        Arguments.of(
            DRIVER, T4, TOOLKIT, false, "only neural models of Roadcast's layers", "build --cuda"));
  }

  @ParameterizedTest
  @MethodSource("beyondOurKernels")
  void thePortableKernelsStepInWithANoteIfTheyAreBuilt(
      DriverState driver,
      Gpu gpu,
      Function<CudaToolkit.Target, Optional<CudaToolkit>> toolkits,
      boolean builtIn,
      String problem,
      String remedy) {
    CudaHost built = new CudaHost(driver, List.of(gpu), toolkits, List.of(), "cuda.jar");
    Placement.Cuda placement = (Placement.Cuda) byDefault("cuda", builtIn, built);
    assertThat(placement.kernels()).isEqualTo(KernelChoice.PORTABLE);
    assertThat(placement.reason()).contains("the portable ones", problem);
    assertThatThrownBy(() -> byDefault("cuda", builtIn, built.withoutBackend()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(problem, remedy);
    assertThat(byDefault("auto", builtIn, built.withoutBackend()))
        .isInstanceOf(Placement.Cpu.class);
  }

  @Test
  void kernelsThatAreAskedForAreNeverReplaced() {
    assertThatThrownBy(
            () -> Placement.choose(new DeviceRequest.Auto(), KernelChoice.CUDA, true, () -> MIXED))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("--kernels cuda: cuBLAS and NVRTC of CUDA 12 were not found");
  }

  @Test
  void describesAllThatIsThereAndAllThatIsNot() {
    assertThat(
            new CudaHost(DRIVER, List.of(T4), TOOLKIT, List.of("libcublas.so.11"), null).describe())
        .containsExactly(
            "NVIDIA driver: 535.104",
            "GPU 0 (T4): compute capability 7.5, 16.0 GiB, GPU-a",
            "CUDA kernels: ready, with libcublas.so.12 and libnvrtc.so.12",
            "Portable kernels on a GPU: ND4J's CUDA backend is not built. If Roadcast came as an archive, unpack a CUDA archive that has"
                + " the libraries over it; in a checkout, run ./roadcast build --cuda-libraries.");
  }
}
