package roadcast.models.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.RoadGraph;
import roadcast.models.Partition;
import roadcast.models.PartitionerSpec;
import roadcast.models.PartitionerType;

/** What every registered partitioner must do. */
class PartitionerContractTest {
  /** All but {@code file}, which has no partition until it is given a file. */
  static Stream<Named<PartitionerSpec>> methods() {
    return ServiceLoader.load(PartitionerType.class).stream()
        .map(ServiceLoader.Provider::get)
        .filter(type -> !type.name().equals("file"))
        .map(type -> Named.of(type.name(), type.defaults()));
  }

  static Stream<Named<PartitionerSpec>> methodsWithParts() {
    return methods().filter(method -> hasParts(method.getPayload()));
  }

  @Test
  void registersEachNameOnce() {
    assertThat(ServiceLoader.load(PartitionerType.class))
        .extracting(PartitionerType::name)
        .containsExactlyInAnyOrder(
            "none",
            "random",
            "metis",
            "emgc",
            "spectral",
            "normalized-cut",
            "fuzzy-dtw",
            "scsc",
            "infomap",
            "file");
  }

  @Property(tries = 60, seed = "1")
  void splitsAnyGraph(
      @ForAll @IntRange(min = 1, max = 70) int nodes,
      @ForAll @IntRange(max = 200) int edges,
      @ForAll @IntRange(max = 11) int extraParts,
      @ForAll long seed) {
    RoadGraph graph = Graphs.random(nodes, edges, seed);
    methods().forEach(method -> check(method.getPayload(), graph, 1 + extraParts % nodes, seed));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void splitsAwkwardGraphs(PartitionerSpec defaults) {
    List<RoadGraph> graphs =
        List.of(
            Graphs.of(40),
            Graphs.chain(40),
            Graphs.grid(5, 8),
            Graphs.where(40, (i, j) -> true),
            Graphs.where(40, (i, j) -> i == 0),
            Graphs.where(40, (i, j) -> i < 20 && j >= 20),
            Graphs.where(40, (i, j) -> i / 10 == j / 10));
    for (RoadGraph graph : graphs) {
      for (int parts : new int[] {1, 3, 8, 39, 40}) {
        check(defaults, graph, parts, 0);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("methodsWithParts")
  void refusesMorePartsThanNodes(PartitionerSpec defaults) {
    assertThatThrownBy(() -> withParts(defaults, 6).split(GraphContext.of(Graphs.chain(5), 0)))
        .isInstanceOf(BadInputException.class)
        .hasMessage("partition.parts: 6 subgraphs cannot be made of 5 nodes. Give 5 or fewer.");
  }

  @ParameterizedTest
  @MethodSource("methodsWithParts")
  void refusesZeroParts(PartitionerSpec defaults) {
    assertThatThrownBy(() -> withParts(defaults, 0))
        .rootCause()
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("parts: 0");
  }

  private static void check(PartitionerSpec defaults, RoadGraph graph, int parts, long seed) {
    PartitionerSpec spec = withParts(defaults, parts);
    Partition partition = spec.split(GraphContext.of(graph, seed));
    assertThat(partition.nodes()).as("%s", spec).isEqualTo(graph.nodes());
    if (hasParts(spec)) {
      assertThat(partition.size()).as("%s", spec).isEqualTo(parts);
      assertThat(Graphs.members(partition)).as("%s", spec).hasSize(graph.nodes());
    }
    assertThat(Graphs.members(spec.split(GraphContext.of(graph, seed))))
        .as("%s again", spec)
        .isEqualTo(Graphs.members(partition));
  }

  /** An optional {@code parts} is a wish, not a promise, so only a plain int counts. */
  private static boolean isParts(RecordComponent component) {
    return component.getName().equals("parts") && component.getType() == int.class;
  }

  private static boolean hasParts(PartitionerSpec spec) {
    return Arrays.stream(spec.getClass().getRecordComponents())
        .anyMatch(PartitionerContractTest::isParts);
  }

  private static PartitionerSpec withParts(PartitionerSpec spec, int parts) {
    RecordComponent[] components = spec.getClass().getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    Object[] values = new Object[components.length];
    try {
      for (int i = 0; i < components.length; i++) {
        types[i] = components[i].getType();
        values[i] = isParts(components[i]) ? parts : components[i].getAccessor().invoke(spec);
      }
      return spec.getClass().getConstructor(types).newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(e);
    }
  }
}
