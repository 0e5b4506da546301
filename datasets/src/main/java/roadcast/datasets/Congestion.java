package roadcast.datasets;

/** Which way the target moves in congestion. */
public enum Congestion {
  /** As a speed does. */
  FALLS,
  /** As a travel time or an occupancy does. */
  RISES
}
