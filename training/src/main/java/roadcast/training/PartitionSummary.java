package roadcast.training;

import java.util.List;

/**
 * How a road network was split.
 *
 * @param cutEdges pairs of neighbours that share no subgraph
 * @param edges all pairs of neighbours
 * @param stationarity the mean of the subgraphs' ratios, weighted by their sizes, as is {@code
 *     undifferencedStationarity}; NaN if no subgraph has any
 * @param aloneShare the share of the nodes that are alone in their subgraphs, and so score 1
 * @param synthetic whether the simulator made the data
 * @param independentStationarity the null for {@code stationarity}, weighted likewise
 */
public record PartitionSummary(
    String method,
    List<Part> parts,
    int cutEdges,
    int edges,
    double stationarity,
    double undifferencedStationarity,
    double aloneShare,
    boolean synthetic,
    double independentStationarity) {
  /** A summary without the null. */
  public PartitionSummary(
      String method,
      List<Part> parts,
      int cutEdges,
      int edges,
      double stationarity,
      double undifferencedStationarity,
      double aloneShare,
      boolean synthetic) {
    this(
        method,
        parts,
        cutEdges,
        edges,
        stationarity,
        undifferencedStationarity,
        aloneShare,
        synthetic,
        Double.NaN);
  }

  /**
   * One subgraph. Its ratios are NaN above 1,000 nodes, and where the road network has no edges.
   *
   * @param halo the further nodes that it reads
   * @param stationarity the stationarity ratio of its readings' changes, less their daily profile
   * @param undifferencedStationarity that of the readings themselves, less their profile
   * @param independentStationarity what {@code stationarity} would be if its nodes were independent
   */
  public record Part(
      int nodes,
      int halo,
      double stationarity,
      double undifferencedStationarity,
      double independentStationarity) {
    /** A subgraph without the null. */
    public Part(int nodes, int halo, double stationarity, double undifferencedStationarity) {
      this(nodes, halo, stationarity, undifferencedStationarity, Double.NaN);
    }
  }
}
