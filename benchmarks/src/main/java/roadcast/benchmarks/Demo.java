package roadcast.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import roadcast.datasets.Simulation;
import roadcast.training.Experiment;
import roadcast.training.Run;
import roadcast.training.internal.Registry;

/** Simulates a small network, and compares a few models on it. */
public final class Demo {
  /** The name of the simulated data within the folder. */
  public static final String DATA = "synthetic.arrow";

  private static final int NODES = 24;
  private static final int DAYS = 21;
  private static final List<String> MODELS = List.of("last-value", "historical-average", "stgcn");

  /** A model's name and its run. */
  public record Entry(String model, Run run) {}

  private Demo() {}

  /**
   * Writes the synthetic data and a run of each model into a folder.
   *
   * @param base sets the device, the threads and the listener
   */
  public static List<Entry> run(Path folder, Experiment base) {
    Path data = folder.resolve(DATA);
    Simulation.write(NODES, DAYS, Duration.ofMinutes(5), 0, data);
    List<Entry> entries = new ArrayList<>();
    for (String model : MODELS) {
      Experiment experiment =
          base.values(data).with("model.type=" + model, "training.epochs=6").overwriting();
      boolean network =
          Registry.models().find(model, "model.type").defaults().trainingDefaults().isPresent();
      entries.add(
          new Entry(
              model,
              (network ? experiment : experiment.device("cpu")).train(folder.resolve(model))));
    }
    return entries;
  }
}
