package roadcast.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import roadcast.benchmarks.internal.comparison.BenchmarkFolder;
import roadcast.benchmarks.internal.comparison.Contest;
import roadcast.datasets.Simulation;
import roadcast.datasets.internal.Require;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.internal.jobs.ForwardingListener;
import roadcast.training.internal.stages.Order;

/** Simulates a small network, and compares a few models on it. */
public final class Demo {
  /** The name of the simulated data within the folder. */
  public static final String DATA = "synthetic.arrow";

  private static final int NODES = 20;
  private static final int DAYS = 21;
  private static final int EPOCHS = 3;
  private static final List<String> MODELS =
      List.of("last-value", "historical-average", "ar", "jcm-tar", "stgcn");

  /** A quarter of the usual width, which learns these few links in seconds. */
  private static final String SMALL_NETWORK =
      "models.stgcn.model={channels: [16, 4, 16], head: 32}";

  private Demo() {}

  /**
   * Writes the synthetic data and a benchmark on it into a folder. It replaces an earlier benchmark
   * on synthetic data, and no other.
   *
   * @param base sets the device and the threads
   * @param listener hears a note for each model, and its warnings and steps
   * @param overrides {@code key=value} settings for every model
   */
  public static Benchmark.Result run(
      Path folder, Experiment base, Listener listener, String... overrides) {
    Path data = folder.resolve(DATA);
    Experiment experiment =
        base.listener(new Quiet(listener))
            .with(
                MODELS.stream()
                    .map(type -> "models." + type + ".model.type=" + type)
                    .toArray(String[]::new))
            .with("training.epochs=" + EPOCHS, "training.learning_rate=0.01", SMALL_NETWORK)
            .with(overrides)
            .values(data)
            .overwriting();
    try (BenchmarkFolder locked = new BenchmarkFolder(folder)) {
      Require.that(
          !locked.holdsRealData(),
          folder.toString(),
          "it is a benchmark on real data, which the demo would replace",
          "Give --out another folder");
      Simulation.write(NODES, DAYS, Duration.ofMinutes(5), 0, data);
      return Benchmark.run(new Contest(Order.of(experiment)), locked);
    }
  }

  /** Drops the line for each epoch. */
  private static final class Quiet extends ForwardingListener {
    Quiet(Listener next) {
      super(next);
    }

    @Override
    public void epoch(Epoch epoch) {}
  }
}
