package roadcast.models.internal.neural.fit;

import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import roadcast.models.AdamStep;
import roadcast.models.Trainable;
import roadcast.models.internal.neural.inputs.Examples;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.runtime.Backpropagation;
import roadcast.models.internal.neural.runtime.Network;

/** A network with its examples, its loss and its optimiser's moments. */
public final class NetworkTraining implements Trainable, Prefetching, AutoCloseable {
  private final Network network;
  private final Examples examples;
  private final BatchQueue batches;
  private final Criterion criterion;
  private final double divergedLoss;
  private final Supplier<OptionalDouble> validation;

  /** Adam's m, followed by its v. */
  private final Storage moments;

  private Backpropagation backpropagation;

  /** A loss above {@code divergedLoss} counts as divergence. */
  NetworkTraining(
      Network network,
      Examples examples,
      int threads,
      Criterion criterion,
      double divergedLoss,
      Supplier<OptionalDouble> validation) {
    this.network = network;
    this.backpropagation = network;
    this.examples = examples;
    this.batches = new BatchQueue(examples, threads);
    this.criterion = criterion;
    this.divergedLoss = divergedLoss;
    this.validation = validation;
    this.moments = network.kernels().workspace().allocate(2L * network.trained());
  }

  /** From now on, the network's gradient is found in this way. */
  void use(Backpropagation other) {
    backpropagation = other;
  }

  @Override
  public int examples() {
    return examples.count();
  }

  /** On a CPU the cores are busy anyway, and all steps draw from one generator in turn. */
  @Override
  public void announce(
      long firstStep, int steps, IntFunction<int[]> numbers, SplittableRandom random) {
    if (network.kernels().cardMemory().isPresent()) {
      batches.announce(firstStep, steps, numbers, random);
    }
  }

  @Override
  public Times times() {
    return batches.times();
  }

  @Override
  public double gradient(long step, int[] numbers, SplittableRandom random) {
    BatchQueue.Drawn drawn = batches.take(step, numbers, random);
    Examples.Batch batch = drawn.batch();
    double loss =
        backpropagation.backpropagate(batch.inputs(), batch.labels(), criterion, drawn.random());
    return loss > divergedLoss ? Double.POSITIVE_INFINITY : loss;
  }

  /** Valid until {@link #descend}, which may overwrite the gradient. */
  public List<float[]> gradientByLayer() {
    return network.gradientByLayer();
  }

  @Override
  public double gradientNorm() {
    return backpropagation.gradientNorm();
  }

  @Override
  public void descend(AdamStep step) {
    Matrix both = moments.matrix(0, 2, network.trained());
    network
        .kernels()
        .adam(
            step,
            network.parameters().columns(0, both.columns()),
            network.gradient().columns(0, both.columns()),
            both.rows(0, 1),
            both.rows(1, 1));
  }

  @Override
  public OptionalDouble validationError() {
    return validation.get();
  }

  @Override
  public float[] parameters() {
    return network.parameters().read();
  }

  @Override
  public void setParameters(float[] parameters) {
    network.parameters().write(parameters);
  }

  @Override
  public float[] moments() {
    return moments.row().read();
  }

  @Override
  public void setMoments(float[] values) {
    moments.row().write(values);
  }

  @Override
  public void close() {
    batches.close();
    moments.close();
  }
}
