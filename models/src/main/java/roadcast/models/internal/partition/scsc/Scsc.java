package roadcast.models.internal.partition.scsc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Congestion;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.support.Require;
import roadcast.models.Partition;
import roadcast.models.PartitionContext;
import roadcast.models.PartitionerSpec;
import roadcast.models.internal.NamedPartitioner;
import roadcast.models.internal.linalg.Groups;

/**
 * The method {@code scsc}: the stationary connected subgraph clustering of <a
 * href="https://arxiv.org/abs/1711.06954">Hasanzadeh et al. (2019)</a>. Every node ends in one
 * part, which is connected and has a stationarity ratio of at least the threshold.
 *
 * @param parts the number at which merging stops; null merges as far as the threshold allows
 * @param threshold the least stationarity ratio of a part
 * @param activity the travel time index from which a node is active
 * @param minComponent smaller active components are ignored
 * @param maxSize the most nodes in a part
 * @param lags the covariances at lags up to this must pass too: the joint variant
 */
public record Scsc(
    @Nullable Integer parts,
    double threshold,
    double activity,
    int minComponent,
    int maxSize,
    int lags)
    implements PartitionerSpec {
  public static final Scsc DEFAULTS = new Scsc(null, 0.9, TravelTimeIndex.CONGESTED, 5, 64, 0);

  private static final String NAME = "scsc";
  private static final int MOST_LAGS = 48;

  public Scsc {
    if (parts != null) {
      Require.atLeast("parts", parts, 1);
    }
    Require.fraction("threshold", threshold);
    Require.that(
        activity > 1 && activity <= TravelTimeIndex.STANDSTILL,
        "activity",
        activity + " is not the travel time index of a congested road",
        "Give a number above 1, and at most " + (int) TravelTimeIndex.STANDSTILL);
    Require.atLeast("min_component", minComponent, 1);
    Require.between("max_size", maxSize, 1, Stationarity.LARGEST_PART);
    Require.between("lags", lags, 0, MOST_LAGS);
  }

  @Override
  public Partition split(PartitionContext context) {
    Congestion congestion =
        context.congestion().orElseThrow(() -> TravelTimeIndex.unknownCongestion(NAME));
    Readings training = context.training();
    RoadGraph graph = context.graph();
    RoadGraph undirected = graph.undirected();
    TravelTimeIndex index = TravelTimeIndex.of(training, congestion);
    MergeRule rule = new MergeRule(this, training, graph);
    int enough = parts == null ? 1 : parts;

    List<NodeSet> active = ActiveComponents.find(training, graph, index, activity, minComponent);
    List<NodeSet> clusters = ClusterMerger.merge(active, undirected, rule::allows, enough);
    List<NodeSet> pieces = claim(clusters, graph, rule);
    List<NodeSet> merged = ClusterMerger.merge(pieces, undirected, rule::allows, enough);

    if (clusters.isEmpty()) {
      context.note(whyNoClusters(active) + ", so scsc grew its subgraphs from single nodes.");
    }
    if (parts != null && merged.size() != parts) {
      context.note(
          "scsc made %d subgraphs, not %d: %s."
              .formatted(
                  merged.size(),
                  parts,
                  merged.size() > parts
                      ? "no two that touch can merge within partition.threshold and"
                          + " partition.max_size"
                      : "it only merges, and began with no more"));
    }
    int[] labels = new int[graph.nodes()];
    for (NodeSet part : merged) {
      Arrays.stream(part.nodes()).forEach(node -> labels[node] = part.nodes()[0]);
    }
    return Partition.of(labels);
  }

  private String whyNoClusters(List<NodeSet> active) {
    return active.isEmpty()
        ? "The road network never congests on " + minComponent + " or more connected nodes"
        : "Every active component is over partition.max_size or below partition.threshold";
  }

  /**
   * Makes overlapping clusters disjoint. Best ratio first, each claims the nodes that are still
   * free; a connected piece of those that the rule does not allow dissolves into single nodes, as
   * do the nodes that no cluster holds.
   */
  private static List<NodeSet> claim(List<NodeSet> clusters, RoadGraph graph, MergeRule rule) {
    BitSet claimed = new BitSet();
    BitSet placed = new BitSet();
    List<NodeSet> pieces = new ArrayList<>();
    for (NodeSet cluster :
        clusters.stream().sorted(Comparator.comparingDouble(rule::ratio).reversed()).toList()) {
      int[] free = Arrays.stream(cluster.nodes()).filter(node -> !claimed.get(node)).toArray();
      Arrays.stream(free).forEach(claimed::set);
      for (int[] connected : Groups.of(graph.select(free).components())) {
        NodeSet piece = new NodeSet(Arrays.stream(connected).map(k -> free[k]).toArray());
        if (rule.allows(piece)) {
          pieces.add(piece);
          Arrays.stream(piece.nodes()).forEach(placed::set);
        }
      }
    }
    IntStream.range(0, graph.nodes())
        .filter(node -> !placed.get(node))
        .forEach(node -> pieces.add(new NodeSet(node)));
    Collections.sort(pieces);
    return pieces;
  }

  /** Registers the method. */
  public static final class Type extends NamedPartitioner {
    public Type() {
      super(NAME, DEFAULTS);
    }
  }
}
