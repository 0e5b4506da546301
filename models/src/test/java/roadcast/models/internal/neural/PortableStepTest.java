package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.api.buffer.DataBuffer;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.DynamicCustomOp;
import org.nd4j.linalg.factory.Nd4j;
import roadcast.models.Compute;
import roadcast.models.Compute.KernelKind;
import roadcast.models.Trainable;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.nd4j.Nd4jStorage;
import roadcast.models.internal.neural.networks.ClusteredCnn;
import roadcast.models.internal.neural.networks.Cnn;
import roadcast.models.internal.neural.networks.CnnLstm;
import roadcast.models.internal.neural.networks.Dcrnn;
import roadcast.models.internal.neural.networks.Gru;
import roadcast.models.internal.neural.networks.Lstm;
import roadcast.models.internal.neural.networks.Mlp;
import roadcast.models.internal.neural.networks.Stgcn;
import roadcast.models.internal.neural.networks.Stgcn.Convolution;
import roadcast.models.internal.neural.networks.Stid;

/** A training step on the portable kernels does nothing that is slow or wrong on CUDA. */
class PortableStepTest {
  /** On CUDA every operation waits for the device, so their number is a step's fixed cost. */
  private static final int MOST_OPERATIONS = 280;

  /** ND4J's row and column broadcasts read a vector of one value on the host. */
  private static final Pattern ELEMENT_ACCESS =
      Pattern.compile(
          "get|get(Double|Float|Int|Long|Number|Scalar|Rows|Columns|Where).*|put.*|element"
              + "|to.+(Vector|Matrix)|as(Double|Float|Int|Long|Bytes|Nio).*|.*(Row|Column)Vector");

  private static Nd4jRecording step(NetworkSpec spec, int nodes, int batch) {
    List<Nd4jRecording> steps = new ArrayList<>();
    Consumer<Trainable> routine =
        network -> {
          IntStream.range(0, 4).forEach(warmUp -> Roads.step(network, batch));
          steps.add(Nd4jRecording.of(() -> Roads.step(network, batch)));
        };
    try (Compute compute = new Compute(1, KernelKind.PORTABLE)) {
      spec.fit(Roads.context(Roads.speeds(nodes, 30), nodes, 0, compute, routine)).close();
    }
    return steps.get(steps.size() - 1);
  }

  @Test
  void stgcnTakesFewOperationsWhateverItsSize() {
    Nd4jRecording step = step(Stgcn.DEFAULTS, 9, 4);
    assertThat(step.faults()).isEmpty();
    assertThat(step.operations().values().stream().mapToInt(count -> count).sum())
        .as("the sum of %s", step.operations())
        .isBetween(1, MOST_OPERATIONS);
    assertThat(step(Stgcn.DEFAULTS, 4, 2).operations()).isEqualTo(step.operations());
  }

  static Stream<Arguments> counts() {
    return Stream.of(
        Arguments.of(Stid.DEFAULTS, 106),
        Arguments.of(Dcrnn.DEFAULTS, 4137),
        Arguments.of(ClusteredCnn.DEFAULTS, 2173),
        Arguments.of(ClusteredCnn.DENOISED, 2281),
        Arguments.of(Mlp.DEFAULTS, 48),
        Arguments.of(Lstm.DEFAULTS, 1007),
        Arguments.of(Gru.DEFAULTS, 496),
        Arguments.of(Cnn.DEFAULTS, 496),
        Arguments.of(CnnLstm.DEFAULTS, 1115));
  }

  @ParameterizedTest
  @MethodSource("counts")
  void everyNetworkIsAsCleanAndTakesNoMoreOperationsThanPublished(NetworkSpec spec, int most) {
    Nd4jRecording step = step(spec, 32, 2);
    assertThat(step.faults()).isEmpty();
    assertThat(step.operations().values().stream().mapToInt(count -> count).sum())
        .isBetween(1, most);
  }

  @Test
  void otherSettingsAreAsClean() {
    Stgcn narrow = new Stgcn(1, List.of(1, 1, 2), 1, Convolution.FIRST_ORDER, 1, 2, 0, false);
    assertThat(step(narrow, 1, 1).faults()).isEmpty();
    assertThat(step(Small.STGCN, 5, 3).faults()).isEmpty();
  }

  static Stream<Arguments> offences() {
    INDArray square = Nd4j.ones(DataType.FLOAT, 2, 2);
    INDArray result = square.dup();
    INDArray cube = Nd4j.ones(DataType.FLOAT, 2, 2, 2);
    INDArray cubes = cube.dup('f');
    INDArray gapped =
        Nd4j.create(
            Nd4j.zeros(DataType.FLOAT, 8).data(), new long[] {2, 2}, new long[] {1, 4}, 0, 'f');
    INDArray indices = Nd4j.createFromArray(0, 1);
    return Stream.of(
        offence("host number 3", () -> IntStream.range(0, 3).forEach(i -> square.sumNumber())),
        offence("rank above 2", () -> run("matmul", cubes, cube, cube)),
        offence("'f' order", () -> run("matmul", result, square, square)),
        offence("not contiguous", () -> run("matmul", gapped, square, square)),
        offence("scatter_add", () -> run("scatter_add", result, square, indices, square)),
        offence("segment_sum", () -> run("segment_sum", result, square, indices)),
        offence("makes an array", () -> square.add(square)),
        offence("makes an array of [2, 2]", square::transpose),
        offence(
            "copy to the host",
            () -> {
              try (Kernels kernels = Engine.PORTABLE.open()) {
                kernels.workspace().take(1, 1).read();
              }
            }));
  }

  private static Arguments offence(String fault, Runnable work) {
    return Arguments.of(fault, named("work", work));
  }

  private static void run(String name, INDArray output, INDArray... inputs) {
    Nd4j.exec(DynamicCustomOp.builder(name).addInputs(inputs).addOutputs(output).build());
  }

  @ParameterizedTest
  @MethodSource("offences")
  void eachOffenceIsSeen(String fault, Runnable work) {
    assertThat(Nd4jRecording.of(work).faults()).anyMatch(found -> found.contains(fault));
  }

  /** Element access passes by the executioner, so it is sought in the code. */
  private static List<JavaAccess<?>> elementAccesses(JavaClasses classes) {
    return classes.stream()
        .flatMap(type -> type.getAccessesFromSelf().stream())
        .filter(
            access ->
                access.getTargetOwner().isAssignableTo(INDArray.class)
                    || access.getTargetOwner().isAssignableTo(DataBuffer.class))
        .filter(access -> ELEMENT_ACCESS.matcher(access.getName()).matches())
        .toList();
  }

  @Test
  void valuesReachTheHostOnlyInBulkThroughStorage() {
    JavaClasses networks =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackagesOf(KernelProbe.class);
    String storage = Nd4jStorage.class.getName();
    assertThat(elementAccesses(networks))
        .isNotEmpty()
        .allMatch(
            access ->
                access.getOriginOwner().getName().equals(storage)
                    && access.getName().startsWith("asNio"));
  }

  @Test
  void elementAccessIsSeen() {
    assertThat(elementAccesses(new ClassFileImporter().importClasses(Offender.class)))
        .map(JavaAccess::getName)
        .containsExactlyInAnyOrder(
            "putScalar", "getDouble", "get", "addiRowVector", "toFloatVector", "asFloat");
  }

  /** Is only read, never run. */
  interface Offender {
    default List<Supplier<float[]>> offend(INDArray array) {
      array.putScalar(0, array.getDouble(1)).addiRowVector(array.get(array));
      return List.of(array::toFloatVector, array.data()::asFloat);
    }
  }
}
