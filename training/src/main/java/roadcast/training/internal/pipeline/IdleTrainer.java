package roadcast.training.internal.pipeline;

import roadcast.models.Trainable;
import roadcast.models.Trainer;
import roadcast.models.TrainingSettings;

/** For a look at a network before its first step: it has the settings, and trains nothing. */
record IdleTrainer(TrainingSettings settings) implements Trainer {
  @Override
  public void pretrain(String name, Trainable network, int epochs) {}

  @Override
  public void train(Trainable network) {}
}
