package roadcast.models.internal.warm;

import roadcast.models.Trainer;
import roadcast.models.Trainable;

/** A trainer that can go on from trained parameters. */
public interface FineTuner extends Trainer {
  /**
   * As {@link #train}, but at a lower rate, so that the network keeps what it knows. If no epoch
   * does better on validation, it is left with the parameters that it came with.
   */
  void fineTune(Trainable network);
}
