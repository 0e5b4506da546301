package roadcast.benchmarks.internal.breakdown;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Coordinates;
import roadcast.training.internal.pipeline.PreparedData;

/**
 * Finds a stretch of road for a space-time picture. From a node it follows the graph both ways,
 * each time to the neighbour whose readings are most alike, which keeps it on one carriageway.
 * Where there are coordinates, it takes no sharp turn.
 */
final class Corridor {
  private static final int SHORTEST = 4;
  private static final int LONGEST = 40;
  private static final int MOST_STEPS = 2_000;

  /** The cosine of the sharpest turn. */
  private static final double STRAIGHT = 0.3;

  private final Readings training;
  private final List<Coordinates> places;
  private final RoadGraph along;
  private final RoadGraph against;

  private Corridor(PreparedData data, RoadGraph graph) {
    training = data.training();
    places = data.dataset().coordinates();
    along = graph;
    RoadGraph.Builder reversed = RoadGraph.builder(graph.nodes());
    graph.forEachEdge((from, to, weight) -> reversed.add(to, from, weight));
    against = reversed.build();
  }

  /** The longest through any of some nodes, in the edges' direction; none without a given graph. */
  static List<Integer> through(List<Integer> starts, PreparedData data) {
    RoadGraph graph = data.dataset().graph();
    return graph == null
        ? List.of()
        : starts.stream()
            .map(new Corridor(data, graph)::through)
            .filter(path -> path.size() >= SHORTEST)
            .max(Comparator.comparingInt(List::size))
            .orElse(List.of());
  }

  private List<Integer> through(int start) {
    List<Integer> path = new ArrayList<>(List.of(start));
    extend(path, against, LONGEST / 2);
    Collections.reverse(path);
    extend(path, along, LONGEST);
    return path;
  }

  private void extend(List<Integer> path, RoadGraph graph, int most) {
    while (path.size() < most) {
      int last = path.get(path.size() - 1);
      int best = -1;
      double highest = Double.NEGATIVE_INFINITY;
      for (int edge = graph.firstEdge(last); edge < graph.firstEdge(last + 1); edge++) {
        int next = graph.target(edge);
        double likeness =
            path.contains(next) || turnsSharply(path, next) ? highest : correlation(last, next);
        if (likeness > highest) {
          highest = likeness;
          best = next;
        }
      }
      if (best < 0) {
        return;
      }
      path.add(best);
    }
  }

  private boolean turnsSharply(List<Integer> path, int next) {
    if (places.isEmpty() || path.size() < 2) {
      return false;
    }
    int last = path.get(path.size() - 1);
    double[] before = heading(path.get(path.size() - 2), last);
    double[] after = heading(last, next);
    return before[0] * after[0] + before[1] * after[1]
        < STRAIGHT * Math.hypot(before[0], before[1]) * Math.hypot(after[0], after[1]);
  }

  private double[] heading(int from, int to) {
    Coordinates one = places.get(from);
    Coordinates other = places.get(to);
    return new double[] {
      (other.longitude() - one.longitude()) * Math.cos(Math.toRadians(one.latitude())),
      other.latitude() - one.latitude()
    };
  }

  /** Over the end of the training part; NaN where either is constant or missing. */
  private double correlation(int one, int other) {
    SimpleRegression pairs = new SimpleRegression();
    for (int step = Math.max(0, training.steps() - MOST_STEPS); step < training.steps(); step++) {
      float x = training.value(0, one, step);
      float y = training.value(0, other, step);
      if (!Float.isNaN(x + y)) {
        pairs.addData(x, y);
      }
    }
    return pairs.getR();
  }
}
