package roadcast.models.internal.neural.kernels.cuda.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.models.internal.neural.StandIn;
import roadcast.models.internal.neural.kernels.cuda.Programs;

/** Holds every bound function and constant against NVIDIA's own headers and libraries. */
@StandIn.Required
class NvidiaHeadersTest {
  /** The library of each binding, as NVIDIA gives it to link against. */
  private static final Map<Class<?>, String> LIBRARIES =
      Map.of(
          CudaDriver.class, "stubs/libcuda.so",
          DeviceQueries.class, "stubs/libcuda.so",
          Cublas.class, "libcublas.so",
          Nvrtc.class, "libnvrtc.so");

  @TempDir private Path folder;

  private static Stream<Method> functions(Class<?> binding) {
    return Arrays.stream(binding.getDeclaredMethods())
        .filter(method -> Modifier.isNative(method.getModifiers()) || binding.isInterface());
  }

  /** The name of a Java type's test in signatures.h. */
  private static String test(Class<?> type) {
    String name = type.getSimpleName().replace("[]", "Array");
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  /** A name that a header redefines is an old function, which has another signature. */
  private static String check(String name, Stream<Class<?>> types) {
    String tests = types.map(NvidiaHeadersTest::test).collect(Collectors.joining(", "));
    return "static_assert(CURRENT(%1$s), \"%1$s is outdated\");%nstatic_assert(fits<%2$s>(%1$s));%n"
        .formatted(name, tests);
  }

  private Programs.Ended compile(int version, String checks) throws IOException {
    Path header = Path.of("src/test/cuda/signatures.h").toAbsolutePath();
    Files.writeString(folder.resolve("checks.cpp"), "#include \"" + header + "\"\n" + checks);
    String include = StandIn.toolkit(version).resolve("include").toString();
    return Programs.run(
        folder, Map.of(), "g++", "-std=c++17", "-fsyntax-only", "-isystem", include, "checks.cpp");
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 13})
  void signaturesAndConstantsAreTheHeaders(int version) throws Exception {
    StringBuilder checks = new StringBuilder();
    for (Class<?> binding : LIBRARIES.keySet()) {
      functions(binding)
          // It is called on drivers of CUDA 11 only, and CUDA 13 has dropped it from the header.
          .filter(method -> version == 12 || !method.getName().equals("cuDeviceGetUuid"))
          .map(
              method ->
                  check(
                      method.getName(),
                      Stream.concat(
                          Stream.of(method.getReturnType()),
                          Stream.of(method.getParameterTypes()))))
          .forEach(checks::append);
      for (Field constant : binding.getDeclaredFields()) {
        if (constant.getType() == int.class) {
          checks.append(
              "static_assert(" + constant.getName() + " == " + constant.get(null) + ");\n");
        }
      }
    }
    assertThat(checks)
        .contains(
            "(cuLaunchKernel)", "(cublasSgemmStridedBatched)", "(nvrtcGetCUBIN)", "CUBLAS_OP_T");
    assertThat(compile(version, checks.toString())).isEqualTo(new Programs.Ended(0, ""));
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 13})
  void theLibrariesExportEverySymbol(int version) {
    LIBRARIES.forEach(
        (binding, library) -> {
          String file = StandIn.toolkit(version).resolve("lib").resolve(library).toString();
          String symbols =
              Programs.run(folder, Map.of(), "nm", "-D", "--defined-only", "-j", file).output();
          assertThat(symbols.lines().map(symbol -> symbol.replaceAll("@.*", "")))
              .containsAll(functions(binding).map(Method::getName).toList());
        });
  }

  @Test
  void anOldNameAndAWrongTypeAreBothSeen() throws IOException {
    assertThat(compile(13, check("cuMemFree", Stream.of(int.class, long.class))).output())
        .contains("cuMemFree is outdated");
    assertThat(compile(13, check("cuMemFree_v2", Stream.of(int.class, int.class))).output())
        .contains("static assertion failed");
  }
}
