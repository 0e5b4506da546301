package roadcast.models.internal.neural.inputs;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import roadcast.models.FitContext;
import roadcast.models.internal.neural.kernels.Targets;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/** What a network is trained on. */
public interface Examples {
  /** Some examples; the labels are as {@link Targets#of} reads them. */
  record Batch(NetworkInputs inputs, HostTensor labels) {}

  int count();

  /** The examples of these numbers, for an optimiser step counted from 0. */
  Batch draw(int[] numbers, long step, SplittableRandom random);

  /** Whether other threads may draw batches while the network trains. */
  default boolean concurrent() {
    return true;
  }

  /** These examples, each as many times over as a function of their number says. */
  default Examples repeated(IntUnaryOperator passes) {
    int times = passes.applyAsInt(count());
    return times == 1 ? this : new Repeated(this, times);
  }

  /** The examples of {@code once}, one pass after another. */
  record Repeated(Examples once, int times) implements Examples {
    @Override
    public int count() {
      return Math.multiplyExact(times, once.count());
    }

    @Override
    public Batch draw(int[] numbers, long step, SplittableRandom random) {
      return once.draw(
          Arrays.stream(numbers).map(number -> number % once.count()).toArray(), step, random);
    }

    @Override
    public boolean concurrent() {
      return once.concurrent();
    }
  }

  /** How many origins of the training part have a whole window and horizon. */
  static int origins(FitContext context) {
    return context.trainingSteps() - context.window() - context.horizon() + 1;
  }

  /** The origins of these numbers. */
  static int[] origins(FitContext context, int[] numbers) {
    return Arrays.stream(numbers).map(number -> number + context.window()).toArray();
  }
}
