package roadcast.benchmarks.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import roadcast.training.Experiment;
import roadcast.training.Listener;

/**
 * Trains for the first 2,000 steps of an epoch that would take hours, and ends the process. The
 * arguments are the run's folder and its settings.
 */
final class FirstSteps implements Listener {
  private static final int STEPS = 2_000;

  private FirstSteps() {}

  public static void main(String[] args) {
    Experiment.of(Arrays.copyOfRange(args, 1, args.length))
        .device("cpu")
        .listener(new FirstSteps())
        .train(Path.of(args[0]));
  }

  @Override
  public void step(Step step) {
    if (step.batch() >= STEPS) {
      System.out.printf(
          Locale.ROOT,
          "%,d of %,d steps, loss %.3f, %.0f examples a second%n",
          step.batch(),
          step.batches(),
          step.loss(),
          step.samplesPerSecond());
      Runtime.getRuntime().halt(0);
    }
  }
}
