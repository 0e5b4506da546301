package roadcast.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import roadcast.datasets.Simulation;
import roadcast.datasets.internal.Require;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.Run;
import roadcast.training.internal.Registry;

/** Simulates a small network, and compares a few models on it. */
public final class Demo {
  /** The name of the simulated data within the folder. */
  public static final String DATA = "synthetic.arrow";

  private static final int NODES = 20;
  private static final int DAYS = 21;
  private static final int EPOCHS = 4;
  private static final List<String> MODELS = List.of("last-value", "historical-average", "stgcn");

  /** A model's name and its run. */
  public record Entry(String model, Run run) {}

  private Demo() {}

  /**
   * Writes the synthetic data and a run of each model into a folder. It replaces earlier runs on
   * synthetic data, and no others.
   *
   * @param base sets the device and the threads
   * @param listener hears a note for each model, and its warnings and steps
   * @param overrides {@code key=value} settings for every model
   */
  public static List<Entry> run(
      Path folder, Experiment base, Listener listener, String... overrides) {
    Path data = folder.resolve(DATA);
    Experiment common =
        base.listener(new Quiet(listener))
            .with("training.epochs=" + EPOCHS)
            .with(overrides)
            .values(data)
            .overwriting();
    MODELS.forEach(model -> requireReplaceable(folder.resolve(model)));
    Simulation.write(NODES, DAYS, Duration.ofMinutes(5), 0, data);
    List<Entry> entries = new ArrayList<>();
    for (String model : MODELS) {
      listener.note("Fitting " + model + " on " + NODES + " synthetic links.");
      Experiment experiment = common.with("model.type=" + model);
      boolean network =
          Registry.models().find(model, "model.type").defaults().trainingDefaults().isPresent();
      entries.add(
          new Entry(
              model,
              (network ? experiment : experiment.device("cpu")).train(folder.resolve(model))));
    }
    return entries;
  }

  private static void requireReplaceable(Path run) {
    Require.that(
        !Files.exists(run.resolve("run.json")) || Run.open(run).synthetic(),
        run.toString(),
        "it is a run on real data, which the demo would replace",
        "Give --out another folder");
  }

  /** Drops notes and epochs. */
  private record Quiet(Listener next) implements Listener {
    @Override
    public void warning(String message) {
      next.warning(message);
    }

    @Override
    public void fitting(List<Integer> nodesPerPart) {
      next.fitting(nodesPerPart);
    }

    @Override
    public void step(Step step) {
      next.step(step);
    }

    @Override
    public void fitted(int part) {
      next.fitted(part);
    }
  }
}
