package roadcast.datasets.internal;

import java.util.Optional;
import roadcast.datasets.Congestion;

/** What the target measures. */
public enum Quantity {
  SPEED,
  TRAVEL_TIME,
  FLOW,
  OTHER;

  /** How it shows congestion. A flow is low both on an empty road and in a jam. */
  public Optional<Congestion> congestion() {
    return switch (this) {
      case SPEED -> Optional.of(Congestion.FALLS);
      case TRAVEL_TIME -> Optional.of(Congestion.RISES);
      case FLOW, OTHER -> Optional.empty();
    };
  }
}
