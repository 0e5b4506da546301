package roadcast.datasets.internal.checkup;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.support.Words;

/** Finds where readings are missing: at dead, late and sparse nodes, and across the network. */
public final class Coverage {
  /** The share of the nodes, or of the steps, from which a fault is notable. */
  private static final double NOTABLE_SHARE = 0.1;

  private static final double SERIOUS_GAPS = 0.25;

  private final Readings readings;
  private final Timeline timeline;

  /** The steps at which any node has a reading. */
  private final BitSet live = new BitSet();

  private final int[] counts;
  private final int[] firsts;
  private final int[] lasts;

  private Coverage(Readings readings) {
    this.readings = readings;
    timeline = readings.timeline();
    counts = new int[readings.nodes().size()];
    firsts = new int[counts.length];
    lasts = new int[counts.length];
    float[] series = new float[readings.steps()];
    for (int node = 0; node < counts.length; node++) {
      readings.copy(0, node, 0, series.length, series, 0);
      for (int step = 0; step < series.length; step++) {
        if (!Float.isNaN(series[step])) {
          live.set(step);
          lasts[node] = step;
          if (counts[node]++ == 0) {
            firsts[node] = step;
          }
        }
      }
    }
  }

  /** Less than a day says too little. Nodes without any reading are another finding. */
  public static List<Finding> of(Readings readings) {
    if (readings.steps() < Math.max(Faults.ENOUGH, readings.timeline().slotsPerDay())) {
      return List.of();
    }
    Coverage coverage = new Coverage(readings);
    return coverage.live.isEmpty() ? List.of() : coverage.findings();
  }

  private List<Finding> findings() {
    double silence = Math.max(timeline.slotsPerDay(), NOTABLE_SHARE * readings.steps());
    int start = live.nextSetBit(0);
    int end = live.length() - 1;
    int liveSteps = live.cardinality();
    List<Finding> findings = new ArrayList<>();
    among(
            Finding.Kind.DEAD,
            node -> end - lasts[node] >= silence,
            "The readings stop early",
            "Their later steps are not scored; data.end keeps the time before")
        .ifPresent(findings::add);
    among(
            Finding.Kind.LATE,
            node -> firsts[node] - start >= silence,
            "The readings start late",
            "They have less to train on; data.from or data.last keeps the time since")
        .ifPresent(findings::add);
    among(
            Finding.Kind.SPARSE,
            node -> 2L * counts[node] < liveSteps,
            "Over half of the readings are missing",
            "It is safe to go on, as missing readings are left out of training and scores; a longer data.interval gives fuller steps, but is not needed")
        .ifPresent(findings::add);
    gaps().ifPresent(findings::add);
    return findings;
  }

  private Optional<Finding> among(
      Finding.Kind kind, IntPredicate faulty, String problem, String remedy) {
    List<String> nodes =
        IntStream.range(0, counts.length)
            .filter(node -> counts[node] > 0 && faulty.test(node))
            .mapToObj(readings.nodes()::get)
            .toList();
    boolean serious = nodes.size() > NOTABLE_SHARE * counts.length;
    return nodes.isEmpty()
        ? Optional.empty()
        : Optional.of(new Finding(kind, serious, nodes, problem + Finding.at(nodes), remedy));
  }

  private Optional<Finding> gaps() {
    int steps = readings.steps();
    int empty = steps - live.cardinality();
    if (empty == 0) {
      return Optional.empty();
    }
    int longestStart = 0;
    int longest = 0;
    for (int from = live.nextClearBit(0); from < steps; ) {
      int to = from < live.length() ? live.nextSetBit(from) : steps;
      if (to - from > longest) {
        longest = to - from;
        longestStart = from;
      }
      from = live.nextClearBit(to);
    }
    boolean weekends =
        longest >= 2 * timeline.slotsPerDay()
            && timeline.days() == Timeline.Days.ALL
            && live.stream().allMatch(step -> Timeline.Days.WEEKDAYS.include(timeline.time(step)));
    return Optional.of(
        new Finding(
            Finding.Kind.GAPS,
            weekends || empty > SERIOUS_GAPS * steps,
            List.of(),
            "No node has a reading in "
                + Words.count(empty, "step")
                + " ("
                + Finding.percent((double) empty / steps)
                + "); the longest gap is "
                + Words.count(longest, "step")
                + ", from "
                + timeline.time(longestStart),
            weekends
                ? "The weekends are empty, so set data.days=weekdays"
                : "Gaps are not scored; data.from, data.end or data.last can leave a long one out"));
  }
}
