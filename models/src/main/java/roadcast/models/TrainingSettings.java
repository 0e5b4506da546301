package roadcast.models;

import java.util.List;
import roadcast.datasets.internal.support.Require;

/**
 * The {@code training} section.
 *
 * @param minBatches the batches that an epoch should have; on little data, they shrink for that
 * @param learningRate the peak of a one-cycle schedule, and the first rate of the others
 * @param warmup the share of a one-cycle schedule in which the rate rises
 * @param decayEvery the epochs between the drops of a step schedule
 * @param decayAfter the epochs after which it drops, in place of {@code decayEvery}
 * @param decayFactor what each drop multiplies the rate by
 * @param clip the largest norm of the whole gradient; 0 for no clipping
 * @param huberDelta the error, in the data's units, at which the Huber loss turns linear
 * @param patience the epochs without improvement that end the training; 0 for never
 */
public record TrainingSettings(
    int epochs,
    int batch,
    int minBatches,
    double learningRate,
    Schedule schedule,
    double warmup,
    int decayEvery,
    List<Integer> decayAfter,
    double decayFactor,
    Optimizer optimizer,
    double epsilon,
    double weightDecay,
    double clip,
    Loss loss,
    double huberDelta,
    int patience,
    Scaling scaler) {

  /** Fifteen epochs of Adam under a one-cycle schedule, on the mean absolute error. */
  public static final TrainingSettings DEFAULTS =
      new TrainingSettings(
          15,
          32,
          1,
          0.003,
          Schedule.ONE_CYCLE,
          0.1,
          5,
          List.of(),
          0.7,
          Optimizer.ADAM,
          1e-8,
          0,
          0,
          Loss.MAE,
          1,
          10,
          Scaling.STANDARD);

  /** How the learning rate moves. */
  public enum Schedule {
    ONE_CYCLE,
    STEP,
    CONSTANT
  }

  /** Adam adds weight decay to the gradient; AdamW shrinks the parameters directly. */
  public enum Optimizer {
    ADAM,
    ADAMW
  }

  /** The loss on each observed target. */
  public enum Loss {
    MAE,
    MSE,
    HUBER
  }

  /** How readings are scaled for a neural model, from the training steps. */
  public enum Scaling {
    /** By each feature's mean and standard deviation. */
    STANDARD,
    /** By each feature's mean and standard deviation at each node. */
    PER_NODE,
    /** Each feature's range becomes 0 to 1. */
    MIN_MAX,
    NONE
  }

  /** Checks the values. */
  public TrainingSettings {
    decayAfter = List.copyOf(decayAfter);
    Require.between("epochs", epochs, 1, 100_000);
    Require.between("batch", batch, 1, 1 << 20);
    Require.atLeast("min_batches", minBatches, 1);
    Require.positive("learning_rate", learningRate);
    Require.fraction("warmup", warmup);
    Require.atLeast("decay_every", decayEvery, 1);
    decayAfter.forEach(epoch -> Require.atLeast("decay_after", epoch, 1));
    Require.positive("decay_factor", decayFactor);
    Require.positive("epsilon", epsilon);
    Require.notNegative("weight_decay", weightDecay);
    Require.notNegative("clip", clip);
    Require.positive("huber_delta", huberDelta);
    Require.atLeast("patience", patience, 0);
  }
}
