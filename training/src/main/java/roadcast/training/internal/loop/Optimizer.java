package roadcast.training.internal.loop;

import java.util.SplittableRandom;
import java.util.function.IntFunction;
import roadcast.models.AdamStep;
import roadcast.models.Trainable;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.fit.Prefetching;

/**
 * One optimiser step: the gradient, its clipping by the whole norm, and <a
 * href="https://arxiv.org/abs/1412.6980">Adam</a> or <a
 * href="https://arxiv.org/abs/1711.05101">AdamW</a>.
 */
public final class Optimizer {
  private static final double BETA2 = 0.999;

  /** Batches shrink no further for {@code min_batches}: smaller ones are mostly noise. */
  private static final int SMALLEST_BATCH = 32;

  private final Trainable network;
  private final TrainingSettings settings;
  private final int batch;
  private final double pace;
  private final RateSchedule schedule;

  public Optimizer(Trainable network, TrainingSettings settings) {
    this(network, settings, settings.epochs(), 1);
  }

  /** With a schedule of {@code epochs} epochs, at a {@code pace} times its rates. */
  Optimizer(Trainable network, TrainingSettings settings, int epochs, double pace) {
    this.pace = pace;
    this.network = network;
    this.settings = settings;
    int wanted = Math.max(SMALLEST_BATCH, network.examples() / settings.minBatches());
    this.batch = settings.minBatches() > 1 ? Math.min(settings.batch(), wanted) : settings.batch();
    this.schedule = new RateSchedule(settings, epochs, (network.examples() - 1) / batch + 1);
  }

  /** The examples in a step. */
  int batch() {
    return batch;
  }

  int stepsPerEpoch() {
    return schedule.stepsPerEpoch();
  }

  double rate(long step) {
    return pace * schedule.rate(step);
  }

  /** Says which steps come next, so that a network on a card can have their batches ready. */
  public void announce(
      long firstStep, int steps, IntFunction<int[]> batches, SplittableRandom random) {
    if (network instanceof Prefetching prefetching) {
      prefetching.announce(firstStep, steps, batches, random);
    }
  }

  /**
   * Takes a step, counted from 0, and returns its loss. If that is not finite, no step was taken.
   */
  public double take(long step, int[] batch, SplittableRandom random) {
    double loss = network.gradient(step, batch, random);
    double norm = settings.clip() > 0 ? network.gradientNorm() : 0;
    if (!Double.isFinite(loss) || !Double.isFinite(norm)) {
      return Double.NaN;
    }
    double rate = rate(step);
    double beta1 = schedule.beta1(step);
    double correction1 = 1 - StrictMath.pow(beta1, step + 1.0);
    double correction2 = Math.sqrt(1 - StrictMath.pow(BETA2, step + 1.0));
    boolean decoupled = settings.optimizer() == TrainingSettings.Optimizer.ADAMW;
    network.descend(
        new AdamStep(
            rate * correction2 / correction1,
            beta1,
            BETA2,
            settings.epsilon() * correction2,
            norm > settings.clip() ? settings.clip() / norm : 1,
            decoupled ? 0 : settings.weightDecay(),
            decoupled ? 1 - rate * settings.weightDecay() : 1));
    return loss;
  }
}
