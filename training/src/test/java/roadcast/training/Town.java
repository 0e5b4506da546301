package roadcast.training;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.simulation.Simulator;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.training.internal.pipeline.ExperimentSpec;

/** A small simulated network with gaps, in forms that tests alter and then train on. */
public record Town(Dataset dataset) {
  public static final int NODES = 6;
  public static final int HORIZON = 3;
  public static final Duration INTERVAL = Duration.ofMinutes(30);

  /** Five days, which the default split cuts at these steps. */
  public static final int STEPS = 240;

  public static final int TRAINING_END = 144;
  public static final int VALIDATION_END = 192;

  public static final Town SMALL =
      new Town(Simulator.simulate(NODES, 5, INTERVAL, 7))
          .with((node, step, value) -> isGap(node, step) ? Float.NaN : value);

  /** Gives a reading its new value. */
  @FunctionalInterface
  public interface Change {
    float apply(int node, int step, float value);
  }

  /** Single readings everywhere, and at one node an outage too long to be bridged. */
  private static boolean isGap(int node, int step) {
    return (7 * step + node) % 23 == 0 || (node == 2 && step % 96 >= 50 && step % 96 < 60);
  }

  public Readings readings() {
    return dataset.readings();
  }

  public Town with(Change change) {
    Readings old = readings();
    FloatBuffer[] series = new FloatBuffer[old.nodes().size()];
    for (int node = 0; node < series.length; node++) {
      float[] values = old.series(0, node);
      for (int step = 0; step < values.length; step++) {
        values[step] = change.apply(node, step, values[step]);
      }
      series[node] = FloatBuffer.wrap(values);
    }
    return new Town(
        dataset.withReadings(
            Readings.wrap(
                old.timeline(), old.nodes(), old.features(), new FloatBuffer[][] {series})));
  }

  public Town with(RoadGraph graph) {
    return new Town(dataset.withGraph(graph));
  }

  /** Stores the data in a folder, and gives the settings of a short training on it. */
  public List<String> settings(Path folder, String... overrides) {
    String digests =
        ContentHash.of(readings()).substring(0, 16)
            + ContentHash.of(requireNonNull(dataset.graph())).substring(0, 16);
    Path file = folder.resolve(digests + ".arrow");
    if (!Files.exists(file)) {
      ArrowStore.write(dataset, file);
    }
    return Stream.concat(
            Stream.of("data.values='" + file + "'", "horizon=" + HORIZON, "training.epochs=2"),
            Stream.of(overrides))
        .toList();
  }

  /** Writes a covariate of the whole network, with a row for each of the first steps. */
  public static Path covariate(Path file, String name, int steps, IntUnaryOperator value)
      throws IOException {
    StringBuilder text = new StringBuilder("time," + name + "\n");
    for (int step = 0; step < steps; step++) {
      text.append(SMALL.readings().timeline().time(step) + "," + value.applyAsInt(step) + "\n");
    }
    return Files.writeString(file, text);
  }

  /** That training, on the CPU with one worker of one thread. */
  public Experiment experiment(Path folder, String... overrides) {
    Experiment experiment = Experiment.of();
    for (String setting : settings(folder, overrides)) {
      experiment = experiment.with(setting);
    }
    return experiment.device("cpu").workers(1).threads(1);
  }

  public static ExperimentSpec spec(Experiment experiment) {
    return experiment.spec();
  }
}
