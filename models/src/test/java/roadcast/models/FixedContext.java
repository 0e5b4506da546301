package roadcast.models;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roadcast.datasets.Congestion;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;

/** A context over given readings, whose trainer does whatever a test tells it to. */
public record FixedContext(
    Readings readings,
    int trainingSteps,
    int ownedNodes,
    RoadGraph graph,
    int window,
    int horizon,
    long seed,
    Compute compute,
    Consumer<Trainable> routine)
    implements FitContext {

  /** Without a scope of its own, a model prepares itself on one thread. */
  private static final Compute ONE_THREAD = new Compute(1, Compute.KernelKind.FUSED);

  /** For how many steps a reading is carried into a gap. */
  public static final int CARRY = 2;

  public FixedContext {
    compute = compute == null ? ONE_THREAD : compute;
  }

  /** For a model that needs neither graph nor trainer. */
  public static FixedContext of(Readings readings, int trainingSteps, int horizon) {
    int nodes = readings.nodes().size();
    return new FixedContext(
        readings,
        trainingSteps,
        nodes,
        RoadGraph.builder(nodes).build(),
        1,
        horizon,
        0,
        new Compute(1, Compute.KernelKind.FUSED),
        network -> {});
  }

  /** Readings of nodes n0, n1 and so on, from [node][step]. */
  public static Readings readings(Timeline timeline, float[]... series) {
    return Readings.wrap(
        timeline,
        IntStream.range(0, series.length).mapToObj(node -> "n" + node).toList(),
        List.of("value"),
        new FloatBuffer[][] {
          Arrays.stream(series).map(FloatBuffer::wrap).toArray(FloatBuffer[]::new)
        });
  }

  /** One node's forecasts from one origin. */
  public float[] forecast(Forecaster forecaster, int node, int origin) {
    Predictions predictions = new Predictions(readings.nodes().size(), 2, horizon);
    forecaster.forecast(windows(new int[] {0, origin}, forecaster.history()), predictions);
    float[] values = new float[horizon];
    for (int step = 0; step < horizon; step++) {
      values[step] = predictions.get(node, 1, step);
    }
    return values;
  }

  @Override
  public DailyProfile profile() {
    return DailyProfile.of(training());
  }

  @Override
  public Optional<Congestion> congestion() {
    return Optional.empty();
  }

  @Override
  public int carry() {
    return CARRY;
  }

  @Override
  public Trainer trainer() {
    return new Trainer() {
      @Override
      public TrainingSettings settings() {
        return TrainingSettings.DEFAULTS;
      }

      @Override
      public void pretrain(String name, Trainable network, int epochs) {
        routine.accept(network);
      }

      @Override
      public void train(Trainable network) {
        routine.accept(network);
      }
    };
  }

  @Override
  public void note(String message) {}
}
