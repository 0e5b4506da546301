package roadcast.models.internal.correlation;

import java.util.List;
import java.util.Optional;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.read.graph.TopCandidates;

/**
 * Asks, for each node, which other nodes' signals have the largest products with its own.
 *
 * @param others what a node's own signal is held against; empty for the same signals
 * @param most how many nodes to find
 * @param least the smallest correlation that counts
 */
record NeighbourQuery(NodeSignals own, Optional<NodeSignals> others, int most, double least) {
  static NeighbourQuery departures(Readings training, int most, double least) {
    return new NeighbourQuery(NodeSignals.departures(training), Optional.empty(), most, least);
  }

  static NeighbourQuery changes(Readings training, int most, int lead) {
    return new NeighbourQuery(
        NodeSignals.changes(training, 0),
        lead == 0 ? Optional.empty() : Optional.of(NodeSignals.changes(training, lead)),
        most,
        Float.MIN_NORMAL);
  }

  int nodes() {
    return own.nodes();
  }

  /** Whether a pair has one correlation for both its nodes, so that it is computed only once. */
  boolean mutual() {
    return others.isEmpty();
  }

  NodeSignals against() {
    return others.orElse(own);
  }

  /** An empty answer for one node. */
  TopCandidates candidates() {
    return new TopCandidates(most, least);
  }

  /** The graph of all nodes' answers. */
  RoadGraph graph(List<TopCandidates> best) {
    RoadGraph.Builder graph = RoadGraph.builder(nodes());
    for (int node = 0; node < nodes(); node++) {
      for (TopCandidates.Candidate other : best.get(node).kept()) {
        graph.add(node, other.node(), (float) Math.min(1, other.score()));
      }
    }
    return graph.build();
  }
}
