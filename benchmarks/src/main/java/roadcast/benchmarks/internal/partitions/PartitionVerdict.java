package roadcast.benchmarks.internal.partitions;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.partition.fuzzy.DtwMatrix;
import roadcast.models.internal.partition.scsc.ActiveComponent;
import roadcast.models.internal.partition.scsc.Stationarity;
import roadcast.training.PartitionSummary;

/**
 * What a partition's page says, in words.
 *
 * @param components empty if the method has none, as is {@code distances}
 */
public record PartitionVerdict(String answer, String parts, String components, String distances) {
  /** Ratios this close count as level. */
  private static final double LEVEL = 0.005;

  public static PartitionVerdict of(PartitionStudy study) {
    PartitionSummary summary = study.summary();
    String split =
        String.format(
            Locale.ROOT,
            "%s puts %s in %s, and cuts %,d of %s. ",
            summary.method(),
            Words.count(study.own().size(), "node"),
            Words.count(summary.parts().size(), "subgraph"),
            summary.cutEdges(),
            Words.count(summary.edges(), "edge"));
    List<ActiveComponent> components = study.components();
    DtwMatrix dtw = study.dtw();
    List<PartitionCharts.Part> measured = PartitionCharts.measured(summary);
    String stationarity = stationarity(summary, measured);
    if (dtw == null) {
      return new PartitionVerdict(
          split + stationarity,
          parts(measured),
          components == null ? "" : components(components),
          "");
    }
    Pairs pairs = Pairs.of(study, dtw);
    return new PartitionVerdict(
        split + likeness(pairs),
        stationarity + " " + parts(measured),
        "",
        String.format(
            Locale.ROOT,
            "The mean distance is %s within clusters, and %s between them. Among neighbours alone,"
                + " it is %s within and %s between.",
            mean(pairs.within()),
            mean(pairs.between()),
            mean(pairs.nearWithin()),
            mean(pairs.nearBetween())));
  }

  private static String stationarity(
      PartitionSummary summary, List<PartitionCharts.Part> measured) {
    if (measured.isEmpty()) {
      return String.format(
          Locale.ROOT,
          "No subgraph has a stationarity ratio, which needs a graph and from 2 to %,d nodes.",
          Stationarity.LARGEST_PART);
    }
    double gain = summary.stationarity() - summary.independentStationarity();
    return String.format(
        Locale.ROOT,
        "The subgraphs' traffic is %s that of independent nodes: its ratio is %.3f against %.3f.",
        gain > LEVEL
            ? "more stationary than"
            : gain < -LEVEL ? "less stationary than" : "about as stationary as",
        summary.stationarity(),
        summary.independentStationarity());
  }

  private static String parts(List<PartitionCharts.Part> measured) {
    return measured.isEmpty()
        ? ""
        : String.format(
            Locale.ROOT,
            "Of %s with several nodes, %,d scored above independent nodes and %,d below, by more"
                + " than %.3f.",
            Words.count(measured.size(), "subgraph"),
            measured.stream().filter(part -> part.ratio() > part.independent() + LEVEL).count(),
            measured.stream().filter(part -> part.ratio() < part.independent() - LEVEL).count(),
            LEVEL);
  }

  private static String components(List<ActiveComponent> all) {
    if (all.isEmpty()) {
      return "No bout of congestion reached partition.min_component nodes.";
    }
    String found =
        String.format(
            Locale.ROOT,
            "Congestion gave %s, of %,d to %,d nodes. ",
            Words.count(all.size(), "distinct active component"),
            all.get(all.size() - 1).nodes().size(),
            all.get(0).nodes().size());
    List<ActiveComponent> measured = all.stream().filter(ActiveComponent::isMeasured).toList();
    if (measured.isEmpty()) {
      return found + "Those over " + ActiveComponent.LARGEST_MEASURED + " nodes have no ratio.";
    }
    return found
        + String.format(
            Locale.ROOT,
            "Of %s, %.0f%% have a ratio above 0.8, as would %.0f%% if their nodes were independent.",
            measured.size() == all.size()
                ? "them"
                : String.format(Locale.ROOT, "the %,d measured", measured.size()),
            100.0 * measured.stream().filter(one -> one.ratio() > 0.8).count() / measured.size(),
            100.0
                * measured.stream().filter(one -> one.independent() > 0.8).count()
                / measured.size());
  }

  private static String likeness(Pairs pairs) {
    if (pairs.within().getCount() == 0 || pairs.between().getSum() == 0) {
      return "There are too few pairs of nodes to judge the clusters by.";
    }
    double share = pairs.within().getAverage() / pairs.between().getAverage();
    return String.format(
        Locale.ROOT,
        "Nodes that share a cluster are %.0f%% %s than other pairs, by the DTW distance of their"
            + " residuals.",
        100 * Math.abs(1 - share),
        share <= 1 ? "closer" : "further apart");
  }

  /** The known distances within and between clusters, of all pairs and of neighbours. */
  private record Pairs(
      DoubleSummaryStatistics within,
      DoubleSummaryStatistics between,
      DoubleSummaryStatistics nearWithin,
      DoubleSummaryStatistics nearBetween) {
    static Pairs of(PartitionStudy study, DtwMatrix dtw) {
      Pairs pairs =
          new Pairs(
              new DoubleSummaryStatistics(),
              new DoubleSummaryStatistics(),
              new DoubleSummaryStatistics(),
              new DoubleSummaryStatistics());
      int[] nodes = dtw.nodes().stream().mapToInt(node -> node).toArray();
      int[] own = dtw.nodes().stream().mapToInt(study.own()::get).toArray();
      RoadGraph graph = study.data().graph().undirected().select(nodes);
      for (int row = 0; row < nodes.length; row++) {
        for (int column = 0; column < row; column++) {
          add(own[row] == own[column] ? pairs.within : pairs.between, dtw.at(row, column));
        }
      }
      graph.forEachEdge(
          (from, to, weight) -> {
            if (from < to) {
              add(own[from] == own[to] ? pairs.nearWithin : pairs.nearBetween, dtw.at(from, to));
            }
          });
      return pairs;
    }

    private static void add(DoubleSummaryStatistics group, float distance) {
      if (!Float.isNaN(distance)) {
        group.accept(distance);
      }
    }
  }

  private static String mean(DoubleSummaryStatistics group) {
    return group.getCount() == 0
        ? "unknown"
        : String.format(Locale.ROOT, "%.1f", group.getAverage());
  }
}
