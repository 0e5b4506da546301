package roadcast.models;

/** Runs gradient descent, with its schedule, early stopping, checkpoints and progress. */
public interface Trainer {
  /** The {@code training} section. */
  TrainingSettings settings();

  /**
   * Trains some layers of a neural model, or a helper, before {@link #train}: by the same settings,
   * but for the given {@code epochs} and without validation. Stages come in the same order in every
   * attempt.
   *
   * @param name what is trained, in words
   */
  void pretrain(String name, Trainable network, int epochs);

  /** Trains a neural model, and leaves it with the parameters of its best epoch. */
  void train(Trainable network);
}
