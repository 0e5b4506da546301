package roadcast.models;

import java.util.Optional;
import roadcast.datasets.Congestion;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;

/** All that a partitioner is shown. */
public interface PartitionContext {
  /** The training period of the readings. */
  Readings training();

  /** The graph among their nodes. */
  RoadGraph graph();

  /** How the target shows congestion; empty where that is not known, as for flow. */
  Optional<Congestion> congestion();

  /** The source of all randomness. */
  long seed();

  /** How many threads it may use. Their number must change no result. */
  default int threads() {
    return 1;
  }

  /** Tells the user something about the result. */
  void note(String message);
}
