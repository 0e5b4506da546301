package roadcast.models.internal.partition.scsc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.models.Partition;
import roadcast.models.internal.linalg.EigenSolver;
import roadcast.models.internal.linalg.GraphSpectrum;

/**
 * How stationary the traffic is within each part of a partition. A node alone scores 1, so a mean
 * ratio says little without the share of such nodes.
 *
 * @param parts in the partition's order
 * @param weighted the mean of the parts' ratios, weighted by their sizes; empty if no part has any
 * @param aloneShare the share of the nodes that are only in parts of one node
 */
public record Stationarity(List<Part> parts, Optional<Ratios> weighted, double aloneShare) {
  /** The ratio's cost grows with the cube of a part's size, so larger parts have none. */
  public static final int LARGEST_PART = 1000;

  /**
   * The stationarity ratios of the readings less their daily profile.
   *
   * @param differenced of their changes, which is what {@code scsc} holds to its threshold
   * @param independent the null for {@code differenced}: that of the same changes, once each node's
   *     are shifted in time so that no two move together
   */
  public record Ratios(double differenced, double undifferenced, double independent) {}

  /** A part's size, and its ratios unless it has more than {@link #LARGEST_PART} nodes. */
  public record Part(int nodes, Optional<Ratios> ratios) {}

  public Stationarity {
    parts = List.copyOf(parts);
  }

  /** Measures a partition of the nodes of the given training readings and graph. */
  public static Stationarity of(Partition partition, Readings training, RoadGraph graph) {
    List<Part> parts = new ArrayList<>();
    BitSet accompanied = new BitSet();
    for (int part = 0; part < partition.size(); part++) {
      int[] nodes = partition.nodesOf(part);
      if (nodes.length > 1) {
        Arrays.stream(nodes).forEach(accompanied::set);
      }
      parts.add(
          new Part(
              nodes.length,
              nodes.length > LARGEST_PART
                  ? Optional.empty()
                  : Optional.of(measure(training.select(nodes), graph.select(nodes)))));
    }
    double alone = partition.nodes() - accompanied.cardinality();
    return new Stationarity(parts, weigh(parts), alone / partition.nodes());
  }

  private static Ratios measure(Readings training, RoadGraph graph) {
    GraphSpectrum spectrum = GraphSpectrum.of(graph, EigenSolver.LAPACK);
    int[] all = IntStream.range(0, graph.nodes()).toArray();
    ToDoubleFunction<Covariances> ratio =
        covariances -> StationarityRatio.of(spectrum, covariances.among(all)[0]);
    Covariances changes = new Covariances(training, Covariances.Form.DIFFERENCED, 0);
    return new Ratios(
        ratio.applyAsDouble(changes),
        ratio.applyAsDouble(new Covariances(training, Covariances.Form.UNDIFFERENCED, 0)),
        ratio.applyAsDouble(changes.independent()));
  }

  private static Optional<Ratios> weigh(List<Part> parts) {
    double nodes = 0;
    double differenced = 0;
    double undifferenced = 0;
    double independent = 0;
    for (Part part : parts) {
      if (part.ratios().isPresent()) {
        nodes += part.nodes();
        differenced += part.nodes() * part.ratios().get().differenced();
        undifferenced += part.nodes() * part.ratios().get().undifferenced();
        independent += part.nodes() * part.ratios().get().independent();
      }
    }
    return nodes == 0
        ? Optional.empty()
        : Optional.of(new Ratios(differenced / nodes, undifferenced / nodes, independent / nodes));
  }
}
