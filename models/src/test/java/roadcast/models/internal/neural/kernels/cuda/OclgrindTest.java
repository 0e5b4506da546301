package roadcast.models.internal.neural.kernels.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.models.internal.neural.StandIn;

/** Replays real launches of every kernel in Oclgrind, which sees races that numbers do not show. */
@StandIn.Required
class OclgrindTest {
  @TempDir private static Path launches;
  private static String source;

  @BeforeAll
  static void record() throws IOException {
    Programs.Ended ended =
        Programs.java(launches, Map.of("STAND_IN_REPLAYS", launches.toString()), Workout.class);
    assertThat(ended.status()).as(ended.output()).isZero();
    String all = CudaKernels.source();
    source =
        Files.readString(Path.of("src/test/cuda/opencl.h"))
            + all.substring(all.indexOf("#line 1 \"common.cuh"));
  }

  /** All that Oclgrind has to say, since it exits with 0 whatever it finds. */
  private static String complaints(String kernels, String launch) throws IOException {
    Path folder = Files.createTempDirectory(launches, "source");
    Files.writeString(folder.resolve("kernels.cl"), kernels);
    Programs.Ended ended =
        Programs.run(
            launches,
            Map.of(),
            "oclgrind-kernel",
            "--data-races",
            "--uniform-writes",
            "--max-errors",
            "3",
            "--build-options",
            "-I" + folder,
            launch + ".sim");
    return ended.output() + (ended.status() == 0 ? "" : "Status " + ended.status());
  }

  static Stream<String> kernels() {
    Stream<String> products =
        Stream.of("affine", "inputGradient", "weightGradient")
            .flatMap(
                product -> Arrays.stream(Tiling.values()).map(tiling -> tiling.kernel(product)));
    Stream<String> others =
        Pattern.compile("(?m)^(?:KERNEL|MAP)\\((\\w+),")
            .matcher(CudaKernels.source())
            .results()
            .map(found -> found.group(1));
    return Stream.concat(products, others);
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void findsNoOverrunNoRaceAndNoDivergence(String kernel) throws IOException {
    assertThat(complaints(source, kernel + "-0")).isEmpty();
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("gate-0", "if (row >= rows) return", "if (row > rows) return", "Invalid read"),
        Arguments.of("affine64x32-0", "- 2);\n    BARRIER();", "- 2);", "data race at local"),
        Arguments.of("affine64x32-0", "last : turn - stage", "turn : turn", "data race at local"),
        Arguments.of(
            "normMoments-0",
            "store(parts, BLOCK, 0, moments)",
            "store(parts, 0, 0, moments)",
            "data race at global"));
  }

  /** An overrun, a missing barrier, a slice that is overwritten too soon, and blocks that race. */
  @ParameterizedTest
  @MethodSource("faults")
  void seesAPlantedFault(String launch, String right, String wrong, String complaint)
      throws IOException {
    assertThat(source).contains(right);
    assertThat(complaints(source.replace(right, wrong), launch)).contains(complaint);
  }
}
