package roadcast.models;

import java.util.Optional;
import roadcast.datasets.Congestion;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Windows;

/** All that a model is shown while it is fitted to one subgraph of a road network. */
public interface FitContext {
  /** The training steps, followed by the validation steps. Test steps are not here. */
  Readings readings();

  /** How many of the steps are for training. Only early stopping and the like may read the rest. */
  int trainingSteps();

  /** How many nodes, counted from the first, are to be forecast. The rest are a halo of inputs. */
  int ownedNodes();

  /** The graph among the readings' nodes; without edges if none was given or needed. */
  RoadGraph graph();

  /** The daily profile of the training steps. */
  DailyProfile profile();

  /** How the target shows congestion; empty where that is not known, as for flow. */
  Optional<Congestion> congestion();

  /** The {@code window} setting. */
  int window();

  /** The number of steps to forecast. */
  int horizon();

  /** The source of all randomness; each subgraph has its own. */
  long seed();

  /** For how many steps a reading is carried forward into a gap. */
  int carry();

  /** The trainer, for a model that has {@link ModelSpec#trainingDefaults()}. */
  Trainer trainer();

  /** Where to compute. */
  Compute compute();

  /** Tells the user something about the fit. */
  void note(String message);

  /** Cuts histories with their gaps filled, exactly as they will be at forecast time. */
  default Windows windows(int[] origins, int history) {
    return Windows.cut(readings(), origins, history, profile(), carry());
  }

  /** The training steps alone. */
  default Readings training() {
    return readings().slice(0, trainingSteps());
  }
}
