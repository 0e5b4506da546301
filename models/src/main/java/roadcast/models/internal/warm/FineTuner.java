package roadcast.models.internal.warm;

import roadcast.models.Trainable;
import roadcast.models.Trainer;

/** A trainer that can go on from trained parameters. */
public interface FineTuner extends Trainer {
  /**
   * As {@link #train}, but at a {@code pace} times its learning rate. If no epoch does better on
   * validation, the network is left with the parameters that it came with.
   */
  void fineTune(Trainable network, double pace);
}
