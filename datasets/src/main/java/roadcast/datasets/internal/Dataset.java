package roadcast.datasets.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.settings.SourceSettings;

/**
 * Readings with what is known of their network.
 *
 * @param graph among the readings' nodes, in their order; null if none was given
 * @param coordinates one per node, or none
 * @param synthetic whether the simulator made it, which every output must say
 * @param missing the values that its source writes for no reading; here they are NaN already
 * @param source how its source was read
 * @param sourceNodes all the nodes of its source, in their order, if {@code data.nodes} or {@code
 *     data.exclude} left some out; otherwise none
 */
public record Dataset(
    Readings readings,
    @Nullable RoadGraph graph,
    List<Coordinates> coordinates,
    Quantity quantity,
    boolean synthetic,
    List<Double> missing,
    SourceSettings source,
    List<String> sourceNodes) {
  public Dataset {
    coordinates = List.copyOf(coordinates);
    missing = missing.stream().distinct().toList();
    sourceNodes = List.copyOf(sourceNodes);
  }

  /** A dataset with all the nodes of a source that needs no other settings. */
  public Dataset(
      Readings readings,
      @Nullable RoadGraph graph,
      List<Coordinates> coordinates,
      Quantity quantity,
      boolean synthetic,
      List<Double> missing) {
    this(
        readings, graph, coordinates, quantity, synthetic, missing, SourceSettings.NONE, List.of());
  }

  /** A dataset whose source has no special values for missing readings. */
  public Dataset(
      Readings readings,
      @Nullable RoadGraph graph,
      List<Coordinates> coordinates,
      Quantity quantity,
      boolean synthetic) {
    this(readings, graph, coordinates, quantity, synthetic, List.of());
  }

  public Dataset withReadings(Readings other) {
    return new Dataset(
        other, graph, coordinates, quantity, synthetic, missing, source, sourceNodes);
  }

  public Dataset withGraph(@Nullable RoadGraph other) {
    return withNetwork(other, coordinates);
  }

  public Dataset withNetwork(@Nullable RoadGraph other, List<Coordinates> places) {
    return new Dataset(readings, other, places, quantity, synthetic, missing, source, sourceNodes);
  }

  public Dataset withSource(SourceSettings other) {
    return new Dataset(
        readings, graph, coordinates, quantity, synthetic, missing, other, sourceNodes);
  }

  /** Without some nodes, and their edges and coordinates. No reading is copied. */
  public Dataset without(Set<String> names) {
    List<String> nodes = readings.nodes();
    int[] kept =
        IntStream.range(0, nodes.size()).filter(node -> !names.contains(nodes.get(node))).toArray();
    return kept.length == nodes.size()
        ? this
        : new Dataset(
            readings.select(kept),
            graph == null ? null : graph.select(kept),
            coordinates.isEmpty()
                ? coordinates
                : Arrays.stream(kept).mapToObj(coordinates::get).toList(),
            quantity,
            synthetic,
            missing,
            source,
            allNodes());
  }

  /** Its own nodes and those that were left out, in the source's order. */
  public List<String> allNodes() {
    return sourceNodes.isEmpty() ? readings.nodes() : sourceNodes;
  }

  /** The target's unit, if {@code data.unit} gave one. */
  public @Nullable String unit() {
    return source.unit();
  }
}
