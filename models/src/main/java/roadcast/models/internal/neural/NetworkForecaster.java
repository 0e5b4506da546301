package roadcast.models.internal.neural;

import java.util.SplittableRandom;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.Scaler;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
import roadcast.models.internal.neural.NetworkSpec.Design;
import roadcast.models.internal.neural.NetworkSpec.Dimensions;
import roadcast.models.internal.neural.graph.HostTensor;
import roadcast.models.internal.neural.graph.Network;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Shape;

/** A network with its scaling: windows go in, and forecasts in the data's units come out. */
final class NetworkForecaster implements Forecaster {
  /** Nodes times windows in one pass; more would only take memory. */
  private static final int ROWS_PER_PASS = 8192;

  private final Dimensions dimensions;
  private final Design design;
  private final Scaler scaler;
  private final Network network;

  private NetworkForecaster(Dimensions dimensions, Design design, Scaler scaler, Compute compute) {
    this.dimensions = dimensions;
    this.design = design;
    this.scaler = scaler;
    this.network = new Network(design.layers(), Kernels.of(compute));
  }

  static NetworkForecaster fit(NetworkSpec spec, FitContext context) {
    Readings training = context.training();
    Dimensions dimensions =
        new Dimensions(
            training.nodes().size(),
            training.features().size(),
            context.window(),
            context.horizon());
    Scaler scaler =
        switch (context.trainer().settings().scaler()) {
          case STANDARD -> Scaler.standard(training, context.profile());
          case PER_NODE -> Scaler.perNode(training, context.profile());
          case MIN_MAX -> Scaler.minMax(training, context.profile());
          case NONE -> Scaler.none(training, context.profile());
        };
    NetworkForecaster forecaster =
        new NetworkForecaster(
            dimensions, spec.design(dimensions, context.graph()), scaler, context.compute());
    try (NetworkTraining task = new NetworkTraining(forecaster, context)) {
      forecaster.network.initialize(new SplittableRandom(context.seed()));
      context.trainer().train(task);
      return forecaster;
    } catch (RuntimeException | Error e) {
      forecaster.close();
      throw e;
    }
  }

  static NetworkForecaster load(NetworkSpec spec, ModelState state, Compute compute) {
    float[] parameters = state.floats("parameters");
    int[] sizes = state.ints("dimensions");
    Dimensions dimensions = new Dimensions(sizes[0], sizes[1], sizes[2], sizes[3]);
    Scaler scaler =
        new Scaler(
            dimensions.nodes(), state.floats("scaler.offsets"), state.floats("scaler.units"));
    NetworkForecaster forecaster =
        new NetworkForecaster(dimensions, spec.restore(dimensions, state), scaler, compute);
    if (parameters.length != forecaster.parameters()) {
      forecaster.close();
      throw new BadInputException(
          "stored model",
          "its " + parameters.length + " parameters do not fit its settings",
          "Train the run again");
    }
    forecaster.network.parameters().write(parameters);
    return forecaster;
  }

  @Override
  public void save(ModelState state) {
    design.saver().accept(state);
    state
        .putInts(
            "dimensions",
            dimensions.nodes(),
            dimensions.features(),
            dimensions.window(),
            dimensions.horizon())
        .putFloats("scaler.offsets", scaler.offsets())
        .putFloats("scaler.units", scaler.units())
        .putFloats("parameters", network.parameters().read());
  }

  Network network() {
    return network;
  }

  Scaler scaler() {
    return scaler;
  }

  @Override
  public int history() {
    return dimensions.window();
  }

  @Override
  public long parameters() {
    return network.parameters().length();
  }

  /** How many windows go through the network at once. */
  int windowsPerPass() {
    return Math.max(1, ROWS_PER_PASS / dimensions.nodes());
  }

  @Override
  public void forecast(Windows windows, Predictions into) {
    for (int first = 0; first < windows.size(); first += windowsPerPass()) {
      int count = Math.min(windowsPerPass(), windows.size() - first);
      float[] output = network.output(input(windows, first, count)).values();
      int at = 0;
      for (int node = 0; node < dimensions.nodes(); node++) {
        for (int window = first; window < first + count; window++) {
          for (int step = 0; step < dimensions.horizon(); step++) {
            into.set(node, window, step, scaler.restoreTarget(node, output[at++]));
          }
        }
      }
    }
  }

  /** Some of the windows, scaled. Steps of padding come first, and are 0. */
  HostTensor input(Windows windows, int first, int count) {
    int steps = design.steps();
    HostTensor input =
        new HostTensor(new Shape(steps, dimensions.nodes(), count, dimensions.features()));
    for (int feature = 0; feature < dimensions.features(); feature++) {
      for (int node = 0; node < dimensions.nodes(); node++) {
        for (int lag = 1; lag <= dimensions.window(); lag++) {
          for (int sample = 0; sample < count; sample++) {
            float value = windows.value(feature, node, first + sample, lag);
            input.set(steps - lag, node, sample, feature, scaler.scale(feature, node, value));
          }
        }
      }
    }
    return input;
  }

  @Override
  public void close() {
    network.close();
  }
}
