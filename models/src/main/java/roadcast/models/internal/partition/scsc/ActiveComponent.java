package roadcast.models.internal.partition.scsc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import roadcast.datasets.Congestion;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.models.internal.linalg.EigenSolver;
import roadcast.models.internal.linalg.GraphSpectrum;

/**
 * The nodes that one bout of congestion reached, with the ratio that the paper's figure 7 counts.
 *
 * @param ratio of the nodes' changes; NaN if it was not measured
 * @param independent its null, as in {@link Stationarity.Ratios}
 */
public record ActiveComponent(List<Integer> nodes, double ratio, double independent) {
  /** A ratio's cost grows with the cube of the size, and there can be tens of thousands. */
  public static final int LARGEST_MEASURED = 256;

  private static final int MOST_MEASURED = 2_000;

  /** Those from which {@code scsc} starts, largest first. Of many, every so many is measured. */
  public static List<ActiveComponent> all(
      Scsc settings, Readings training, RoadGraph graph, Congestion congestion) {
    TravelTimeIndex index = TravelTimeIndex.of(training, congestion);
    List<NodeSet> found =
        ActiveComponents.find(training, graph, index, settings.activity(), settings.minComponent());
    Covariances changes = new Covariances(training, Covariances.Form.DIFFERENCED, 0);
    Covariances independent = changes.independent();
    int every = 1 + (found.size() - 1) / MOST_MEASURED;
    List<ActiveComponent> components = new ArrayList<>();
    for (NodeSet set : found) {
      int[] nodes = set.nodes();
      List<Integer> listed = Arrays.stream(nodes).boxed().toList();
      if (components.size() % every == 0 && nodes.length <= LARGEST_MEASURED) {
        GraphSpectrum spectrum = GraphSpectrum.of(graph.select(nodes), EigenSolver.LAPACK);
        components.add(
            new ActiveComponent(
                listed,
                StationarityRatio.of(spectrum, changes.among(nodes)[0]),
                StationarityRatio.of(spectrum, independent.among(nodes)[0])));
      } else {
        components.add(new ActiveComponent(listed, Double.NaN, Double.NaN));
      }
    }
    return components;
  }

  public boolean isMeasured() {
    return !Double.isNaN(ratio);
  }
}
