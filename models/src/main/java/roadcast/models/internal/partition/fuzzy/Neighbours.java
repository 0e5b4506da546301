package roadcast.models.internal.partition.fuzzy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;
import roadcast.datasets.RoadGraph;

/** Each node's graph neighbours with their distances: all that single linkage looks at. */
final class Neighbours {
  /** An edge, seen from one end. A distance that is not known is NaN. */
  record Link(int from, int to, float weight, double distance) {
    boolean isKnown() {
      return !Double.isNaN(distance);
    }
  }

  private final List<List<Link>> links;

  Neighbours(RoadGraph undirected, Distances distances) {
    links =
        IntStream.range(0, undirected.nodes())
            .<List<Link>>mapToObj(node -> new ArrayList<>())
            .toList();
    undirected.forEachEdge(
        (from, to, weight) -> {
          if (from < to) {
            double distance = distances.between(from, to);
            links.get(from).add(new Link(from, to, weight, distance));
            links.get(to).add(new Link(to, from, weight, distance));
          }
        });
  }

  int nodes() {
    return links.size();
  }

  List<Link> of(int node) {
    return links.get(node);
  }

  /** Each node's hops to one that has a known distance; the largest int if none has. */
  int[] hopsToKnown() {
    int[] hops = new int[nodes()];
    Queue<Integer> queue = new ArrayDeque<>();
    for (int node = 0; node < hops.length; node++) {
      if (of(node).stream().anyMatch(Link::isKnown)) {
        queue.add(node);
      } else {
        hops[node] = Integer.MAX_VALUE;
      }
    }
    while (!queue.isEmpty()) {
      for (Link link : of(queue.remove())) {
        if (hops[link.to()] == Integer.MAX_VALUE) {
          hops[link.to()] = hops[link.from()] + 1;
          queue.add(link.to());
        }
      }
    }
    return hops;
  }
}
