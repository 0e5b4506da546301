package roadcast.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import roadcast.benchmarks.internal.comparison.BenchmarkFolder;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Simulation;
import roadcast.datasets.internal.support.Require;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.internal.EventSink;
import roadcast.training.internal.ProgressEvent;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.settings.SettingsTree;

/** Simulates a small road network, and compares a few models on it. */
public final class Demo {
  /** The name of the simulated data within the folder. */
  public static final String DATA = "synthetic.arrow";

  private static final int NODES = 20;
  private static final int DAYS = 21;
  private static final int EPOCHS = 3;
  private static final String WEEKLY = "jcm-tar-weekly";
  private static final List<String> LABELS =
      List.of("last-value", "historical-average", "ar", "jcm-tar", WEEKLY, "median-ar", "stgcn");

  /** A quarter of the usual width, which learns these few links in seconds. */
  private static final String SMALL_NETWORK =
      "models.stgcn.model={channels: [16, 4, 16], head: 32}";

  private Demo() {}

  /**
   * Writes the synthetic data and a benchmark on it into a folder. It replaces an earlier benchmark
   * on synthetic data, and no other.
   *
   * @param experiment its settings, such as {@code Experiment.of("training.epochs=5")}, override
   *     the demo's; its listener hears no epochs
   * @throws BadInputException if it names data, or the folder holds a benchmark on real data
   */
  public static Benchmark.Result run(Experiment experiment, Path folder) {
    ExperimentSpec given = Experiments.spec(experiment);
    for (String key : List.of("data.values", "data.name", "data.url", "datasets")) {
      Require.that(
          !given.written().keys().contains(key),
          key,
          "the demo simulates its own data",
          "Leave it out, or compare models on yours with roadcast benchmark");
    }
    Path data = folder.resolve(DATA);
    SettingsTree written = settings().with(given.written()).withValues(data);
    ExperimentSpec spec =
        new ExperimentSpec(written, given.request(), true, withoutEpochs(given.listener()));
    try (BenchmarkFolder locked = new BenchmarkFolder(folder)) {
      Require.that(
          !locked.holdsRealData(),
          folder.toString(),
          "it is a benchmark on real data, which the demo would replace",
          "Give --out another folder");
      Simulation.write(NODES, DAYS, Duration.ofMinutes(5), 0, data);
      return Benchmark.run(spec, locked);
    }
  }

  private static SettingsTree settings() {
    List<String> settings = new ArrayList<>();
    for (String label : LABELS) {
      String model = label.equals(WEEKLY) ? "jcm-tar, weekly: true" : label;
      settings.add("models." + label + ".model={type: " + model + "}");
    }
    settings.addAll(
        List.of("training.epochs=" + EPOCHS, "training.learning_rate=0.01", SMALL_NETWORK));
    return SettingsTree.overrides(settings);
  }

  private static EventSink withoutEpochs(Listener listener) {
    return event -> {
      if (!(event instanceof ProgressEvent.EpochEnded)) {
        event.tell(listener);
      }
    };
  }
}
