package roadcast.models.internal.partition.fuzzy;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.Decomposition;
import roadcast.datasets.internal.support.Words;

/** The DTW distance of two nodes' residuals, averaged over rolling windows in the peak hours. */
final class ResidualDistances implements Distances {
  private final List<NodeWindows> nodes;
  private final Dtw dtw;

  /** With a window every half window, among the steps that may begin one. */
  private ResidualDistances(Readings training, FuzzyDtwSpec spec, IntPredicate mayBegin) {
    int steps = Math.max(1, spec.window().steps(training.timeline()));
    IntStream.Builder chosen = IntStream.builder();
    for (int step = 0; step + steps <= training.steps(); ) {
      if (mayBegin.test(step)) {
        chosen.add(step);
        step += Math.max(1, steps / 2);
      } else {
        step++;
      }
    }
    int[] starts = chosen.build().toArray();
    DailyProfile profile = DailyProfile.of(training);
    nodes =
        IntStream.range(0, training.nodes().size())
            .mapToObj(node -> Decomposition.residuals(training, profile, node))
            .map(residuals -> new NodeWindows(residuals, starts, steps))
            .toList();
    dtw = new Dtw(steps, starts.length, spec.band().steps(training.timeline()));
  }

  static ResidualDistances of(Readings training, FuzzyDtwSpec spec, Consumer<String> notes) {
    Timeline timeline = training.timeline();
    ResidualDistances distances =
        new ResidualDistances(training, spec, step -> spec.peak().includes(timeline.time(step)));
    if (distances.isBlank()) {
      distances = new ResidualDistances(training, spec, step -> true);
      if (!distances.isBlank()) {
        notes.accept(
            "The training period has nothing to compare in the peak hours, so fuzzy-dtw compares"
                + " all hours.");
      }
    }
    List<String> blank = distances.blankNodes().mapToObj(training.nodes()::get).toList();
    if (!blank.isEmpty()) {
      notes.accept(
          "fuzzy-dtw places "
              + Words.count(blank.size(), "node")
              + " by the graph alone, for want of readings that depart from the daily profile: "
              + Words.some(blank)
              + ".");
    }
    return distances;
  }

  private IntStream blankNodes() {
    return IntStream.range(0, nodes.size()).filter(node -> nodes.get(node).isBlank());
  }

  private boolean isBlank() {
    return nodes.stream().allMatch(NodeWindows::isBlank);
  }

  @Override
  public double between(int node, int other) {
    return nodes.get(node).distance(nodes.get(other), dtw);
  }
}
