package roadcast.training.internal.intervals;

import roadcast.datasets.internal.prepare.TravelTimeIndex;

/** How traffic runs at a node, by its travel time index. */
public enum TrafficState {
  FREE,
  SLOWING,
  CONGESTED;

  /** The travel time index from which traffic is no longer free. */
  public static final double SLOWS = 1.3;

  /** The state that a reading shows. */
  static TrafficState of(TravelTimeIndex index, int node, float reading) {
    float ratio = index.index(node, reading);
    return ratio >= (float) TravelTimeIndex.CONGESTED
        ? CONGESTED
        : ratio >= (float) SLOWS ? SLOWING : FREE;
  }
}
