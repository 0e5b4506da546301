package roadcast.models;

import java.util.OptionalDouble;
import java.util.SplittableRandom;

/** A neural model and its examples, as a {@link Trainer} sees them. */
public interface Trainable {
  /** The number of training examples. */
  int examples();

  /**
   * Computes the gradient on a batch.
   *
   * @param step how many optimiser steps came before
   * @param batch numbers of examples
   * @param random the source of any masks or sampling
   * @return the loss, in the data's units; not finite if the neural model has diverged
   */
  double gradient(long step, int[] batch, SplittableRandom random);

  /** The Euclidean norm of the whole gradient. */
  double gradientNorm();

  /** Moves the parameters against the gradient. */
  void descend(AdamStep step);

  /** The mean absolute error on validation; empty if no target was observed there. */
  OptionalDouble validationError();

  /** A copy of the parameters. */
  float[] parameters();

  /** Replaces the parameters. */
  void setParameters(float[] parameters);

  /** A copy of the optimiser's moments. */
  float[] moments();

  /** Replaces the optimiser's moments. */
  void setMoments(float[] moments);
}
