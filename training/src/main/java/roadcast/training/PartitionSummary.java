package roadcast.training;

import java.util.List;

/**
 * How a network was split.
 *
 * @param sizes the nodes of each part
 * @param haloSizes the further nodes that each part reads
 * @param cutEdges pairs of neighbours that share no part
 * @param edges all pairs of neighbours
 * @param synthetic whether the simulator made the data
 */
public record PartitionSummary(
    String method,
    List<Integer> sizes,
    List<Integer> haloSizes,
    int cutEdges,
    int edges,
    boolean synthetic) {}
