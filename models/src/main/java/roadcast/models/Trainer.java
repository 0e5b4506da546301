package roadcast.models;

/** Runs gradient descent, with its schedule, early stopping, checkpoints and progress. */
public interface Trainer {
  /** The {@code training} section. */
  TrainingSettings settings();

  /** Trains a network, and leaves it with the parameters of its best epoch. */
  void train(Trainable network);
}
