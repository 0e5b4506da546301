package roadcast.models.internal.correlation;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.support.HeapGuard;
import roadcast.datasets.internal.support.Words;

/** Links each node to those that correlate best with it. The correlations are the weights. */
public final class CorrelationGraph {
  /** From this many nodes on, pairs are screened before their correlations are computed. */
  private static final int SCREENED_NODES = 5_000;

  private CorrelationGraph() {}

  /**
   * By the target's departures from its daily profile. Raw readings would link any two roads that
   * share a rush hour.
   */
  public static RoadGraph learn(Readings training, GraphSettings settings, int threads) {
    int most = requireNonNullElse(settings.neighbours(), GraphSettings.DEFAULT_NEIGHBOURS);
    double least = requireNonNullElse(settings.threshold(), GraphSettings.DEFAULT_THRESHOLD);
    return search(NeighbourQuery.departures(training, most, least), threads);
  }

  /**
   * Links each node to the {@code most} nodes whose changes from step to step, {@code lead} steps
   * earlier, correlate best with its own.
   */
  public static RoadGraph ofChanges(Readings training, int most, int lead, int threads) {
    return search(NeighbourQuery.changes(training, most, lead), threads);
  }

  /** The same by the values as they are, which should have a mean of about 0. */
  public static RoadGraph ofValues(Readings residuals, int most, int threads) {
    NodeSignals signals = NodeSignals.values(residuals);
    return search(new NeighbourQuery(signals, Optional.empty(), most, Float.MIN_NORMAL), threads);
  }

  static RoadGraph search(NeighbourQuery query, int threads) {
    if (query.nodes() < SCREENED_NODES) {
      return ExactSearch.of(query);
    }
    return HeapGuard.allocate(
        // The signals, and their rounded copies.
        6L * query.nodes() * query.own().steps(),
        "data.values",
        "the correlations of " + Words.count(query.nodes(), "node"),
        "Give fewer nodes",
        () -> SketchedSearch.of(query, threads).orElseGet(() -> ScreenedSearch.of(query, threads)));
  }
}
