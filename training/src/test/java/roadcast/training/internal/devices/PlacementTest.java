package roadcast.training.internal.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;

class PlacementTest {
  private static final Driver DRIVER = new Driver.Ready("535.104");
  private static final Gpu T4 = new Gpu(0, "GPU-a", "T4", 7, 5, 16L << 30);
  private static final Gpu H100 = new Gpu(1, "GPU-b", "H100", 9, 0, 80L << 30);
  private static final Gpu L4 = new Gpu(2, "GPU-c", "L4", 8, 9, 24L << 30);
  private static final CudaHost MIXED = host(T4, H100, L4);

  private static CudaHost host(Gpu... gpus) {
    return new CudaHost(DRIVER, List.of(gpus), List.of(), "cuda.jar");
  }

  private static Placement choose(String request, CudaHost host) {
    return Placement.choose(DeviceRequest.parse(request), () -> host);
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
    Driver absent = new Driver.Unusable("no driver", "Install one");
    return Stream.of(
        Arguments.of(new CudaHost(absent, List.of(), missing, null), "no driver", "Install one"),
        Arguments.of(host(), "shows no GPU", "nvidia-smi"),
        Arguments.of(new CudaHost(DRIVER, List.of(H100), missing, null), "too new", "--device cpu"),
        Arguments.of(host(new Gpu(0, "GPU-d", "K40", 3, 5, 1)), "too old", "--device cpu"),
        Arguments.of(new CudaHost(DRIVER, List.of(T4), List.of(), null), "not built", "--cuda."),
        Arguments.of(
            new CudaHost(DRIVER, List.of(T4), List.of(), null),
            "not built",
            "unpack the CUDA archive"),
        Arguments.of(
            new CudaHost(DRIVER, List.of(T4), missing, "cuda.jar"),
            "missing",
            "unpack a CUDA archive"),
        Arguments.of(
            new CudaHost(DRIVER, List.of(T4), missing, null), "not built", "--cuda-libraries"),
        Arguments.of(
            new CudaHost(DRIVER, List.of(T4), missing, "cuda.jar"),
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
    "2,1,false",
    "3,5,false",
    "3,7,true",
    "5,0,true",
    "8,9,true",
    "9,0,false",
    "12,0,false"
  })
  void knowsTheBackendsCapabilities(int major, int minor, boolean supported) {
    assertThat(new Gpu(0, "0", "card", major, minor, 1).supported()).isEqualTo(supported);
  }

  @Test
  void describesAllThatIsThereAndAllThatIsNot() {
    assertThat(new CudaHost(DRIVER, List.of(T4), List.of("libcublas.so.11"), null).describe())
        .containsExactly(
            "NVIDIA driver: 535.104",
            "GPU 0 (T4): compute capability 7.5, 16.0 GiB, GPU-a",
            "CUDA 11 libraries: missing libcublas.so.11",
            "CUDA backend: not built. If Roadcast came as an archive, unpack a CUDA archive that has"
                + " the libraries over it; in a checkout, run ./roadcast build --cuda-libraries.");
  }
}
