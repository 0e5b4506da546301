package roadcast.datasets.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;

/**
 * Readings with what is known of their network.
 *
 * @param graph among the readings' nodes, in their order; null if none was given
 * @param coordinates one per node, or none
 * @param synthetic whether the simulator made it, which every output must say
 */
public record Dataset(
    Readings readings,
    @Nullable RoadGraph graph,
    List<Coordinates> coordinates,
    Quantity quantity,
    boolean synthetic) {
  public Dataset {
    coordinates = List.copyOf(coordinates);
  }

  public Dataset withReadings(Readings other) {
    return new Dataset(other, graph, coordinates, quantity, synthetic);
  }

  public Dataset withGraph(RoadGraph other) {
    return new Dataset(readings, other, coordinates, quantity, synthetic);
  }
}
