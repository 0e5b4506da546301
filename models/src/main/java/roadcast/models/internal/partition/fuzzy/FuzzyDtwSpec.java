package roadcast.models.internal.partition.fuzzy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.prepare.Decomposition;
import roadcast.datasets.internal.settings.Peak;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Partition;
import roadcast.models.Partition.Member;
import roadcast.models.PartitionContext;
import roadcast.models.PartitionerSpec;
import roadcast.models.internal.NamedPartitioner;

/**
 * The method {@code fuzzy-dtw} of <a href="https://arxiv.org/abs/1902.00636">Asadi and Regan
 * (2019)</a>: connected clusters of nodes with like residuals, which overlap at their borders.
 * Every node has one cluster of its own, where its membership is strictly largest, and every
 * cluster is some node's own.
 *
 * @param size merging stops at this mean number of nodes, each counted in its own cluster
 * @param length or once the clusters are this many hops long on average, if that comes first
 * @param window the length of a rolling window
 * @param band how far in time DTW may shift a reading
 * @param peak when windows begin
 * @param fuzziness the paper's m; a larger one gives more overlap
 * @param membership the least with which a node joins a further cluster, before normalising
 */
public record FuzzyDtwSpec(
    int size,
    @Nullable Double length,
    TimeSpan window,
    TimeSpan band,
    Peak peak,
    double fuzziness,
    double membership)
    implements PartitionerSpec {
  public static final FuzzyDtwSpec DEFAULTS =
      new FuzzyDtwSpec(
          10,
          null,
          new TimeSpan(1, TimeSpan.Unit.HOURS),
          new TimeSpan(15, TimeSpan.Unit.MINUTES),
          Peak.DEFAULTS,
          2,
          0.1);

  public FuzzyDtwSpec {
    Require.atLeast("size", size, 2);
    if (length != null) {
      Require.positive("length", length);
    }
    Require.that(
        window.amount() > 0 && window.duration().compareTo(Duration.ofDays(1)) <= 0,
        "window",
        window + " is out of range",
        "Give a time above 0 and up to 1d, such as 1h");
    Require.that(
        fuzziness > 1 && Double.isFinite(fuzziness),
        "fuzziness",
        fuzziness + " is out of range",
        "Give a number above 1, such as 2");
    Require.that(
        membership > 0 && membership <= Memberships.OWN,
        "membership",
        membership + " is out of range",
        "Give a number above 0 and up to 0.5, at which clusters do not overlap");
  }

  @Override
  public Partition split(PartitionContext context) {
    return cluster(context.training(), context.graph(), context::note);
  }

  /** Clusters a network, and tells the user what came of it. */
  public Partition cluster(Readings training, RoadGraph graph, Consumer<String> notes) {
    Decomposition.requireADay(training);
    if (training.steps() < 2 * training.timeline().slotsPerDay()) {
      // A time of day that is seen once is its own profile.
      notes.accept(
          "The training period is shorter than two days, so its residuals tell fuzzy-dtw little."
              + " Give training a larger share of split, or give data.values more readings.");
    }
    return cluster(ResidualDistances.of(training, this, notes), graph, notes);
  }

  Partition cluster(Distances distances, RoadGraph graph, Consumer<String> notes) {
    RoadGraph undirected = graph.undirected();
    List<Member> members = new ArrayList<>();
    int shared = 0;
    for (int[] nodes : Regions.of(undirected, distances, size)) {
      Distances within = (node, other) -> distances.between(nodes[node], nodes[other]);
      Neighbours neighbours = new Neighbours(undirected.select(nodes), within);
      int[] labels =
          Agglomeration.labels(neighbours, within, snapshot -> isEnough(snapshot, nodes.length));
      for (int node = 0; node < nodes.length; node++) {
        List<Member> ofNode = Memberships.of(node, labels, neighbours, this);
        shared += ofNode.size() > 1 ? 1 : 0;
        for (Member member : ofNode) {
          members.add(new Member(nodes[node], nodes[member.part()], member.membership()));
        }
      }
    }
    Partition partition = Partition.of(graph.nodes(), members);
    notes.accept(
        String.format(
            Locale.ROOT,
            "fuzzy-dtw made %s, with %.1f%% of the nodes in several.",
            Words.count(partition.size(), "cluster"),
            100.0 * shared / graph.nodes()));
    return partition;
  }

  private boolean isEnough(ClusterSnapshot snapshot, int nodes) {
    return snapshot.clusters() <= Math.max(1, Math.round((double) nodes / size))
        || (length != null && snapshot.meanLength() >= length);
  }

  /** Registers the method. */
  public static final class Type extends NamedPartitioner {
    public Type() {
      super("fuzzy-dtw", DEFAULTS);
    }
  }
}
