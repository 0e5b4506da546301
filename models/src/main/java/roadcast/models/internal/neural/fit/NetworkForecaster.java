package roadcast.models.internal.neural.fit;

import java.util.Arrays;
import java.util.List;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.Compute;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
import roadcast.models.internal.lookback.Distribution;
import roadcast.models.internal.lookback.JointForecaster;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.Encoding;
import roadcast.models.internal.neural.runtime.KernelFactory;
import roadcast.models.internal.neural.runtime.Network;

/** A network with its scaling: windows go in, and forecasts in the data's units come out. */
final class NetworkForecaster implements JointForecaster {
  /** Nodes times windows in one pass; more would only take memory. */
  private static final int ROWS_PER_PASS = 8192;

  private final Dimensions size;
  private final Scaler scaler;
  private final Blueprint blueprint;
  private final Encoding encoding;
  private final Network network;
  private int windowsPerPass;

  /** With all parameters 0. */
  NetworkForecaster(Blueprint blueprint, Compute compute) {
    LayerGraph graph = blueprint.design().graph();
    this.blueprint = blueprint;
    this.size = blueprint.size();
    this.scaler = blueprint.scaler();
    this.encoding = blueprint.design().encoding();
    this.network = new Network(graph, KernelFactory.of(graph, compute));
    this.windowsPerPass = Math.max(1, ROWS_PER_PASS / size.nodes());
  }

  static NetworkForecaster load(NetworkSpec spec, ModelState state, Compute compute) {
    Blueprint blueprint = Blueprint.load(spec, state);
    float[] parameters = blueprint.parameters(state);
    NetworkForecaster forecaster = new NetworkForecaster(blueprint, compute);
    forecaster.network.parameters().write(parameters);
    return forecaster;
  }

  @Override
  public void save(ModelState state) {
    blueprint.save(network.parameters().read(), state);
  }

  Network network() {
    return network;
  }

  @Override
  public int history() {
    return encoding.history();
  }

  @Override
  public long parameters() {
    return network.trained();
  }

  /** How many windows go through the network at once. */
  int windowsPerPass() {
    return windowsPerPass;
  }

  /** From now on, a pass takes up to {@code most} windows, and at least one. */
  void limitWindows(int most) {
    windowsPerPass = Math.max(1, Math.min(windowsPerPass, most));
  }

  @Override
  public int lookback() {
    return encoding.lookback();
  }

  @Override
  public List<Distribution> forecastTargets(Lookback past) {
    Windows windows = past.windows(history());
    Predictions point = new Predictions(size.nodes(), windows.size(), size.horizon());
    return forecast(windows, encoding.over(past, windows), point);
  }

  @Override
  public void forecast(Windows windows, Predictions into) {
    forecast(windows, (first, count) -> encoding.encode(windows, first, count), into);
  }

  /** The first target's point forecast goes into {@code point}. */
  private List<Distribution> forecast(
      Windows windows, Encoding.Encoder encoder, Predictions point) {
    int horizon = size.horizon();
    int levels = encoding.quantiles() ? Distribution.LEVELS.size() : 1;
    Predictions[][] layers = new Predictions[encoding.targets()][levels];
    for (Predictions[] own : layers) {
      Arrays.setAll(
          own,
          level ->
              own == layers[0] && level == levels / 2
                  ? point
                  : new Predictions(size.nodes(), windows.size(), horizon));
    }
    for (int first = 0; first < windows.size(); first += windowsPerPass()) {
      int count = Math.min(windowsPerPass(), windows.size() - first);
      float[] output = network.output(encoder.encode(first, count)).values();
      for (int target = 0; target < layers.length; target++) {
        decode(output, windows, first, count, target, layers[target]);
      }
    }
    return Arrays.stream(layers).map(own -> new Distribution(List.of(own))).toList();
  }

  /** Quantiles are sorted, since nothing in the network keeps them from crossing. */
  private void decode(
      float[] output, Windows windows, int first, int count, int target, Predictions[] layers) {
    int horizon = size.horizon();
    int stride = encoding.targets() * horizon;
    float[] cell = new float[layers.length];
    int row = target * horizon;
    for (int node = 0; node < size.nodes(); node++) {
      for (int window = first; window < first + count; window++, row += layers.length * stride) {
        float anchor = encoding.anchor(windows, target, node, window, scaler);
        for (int step = 0; step < horizon; step++) {
          for (int level = 0; level < layers.length; level++) {
            insert(output[row + level * stride + step], cell, level);
          }
          for (int level = 0; level < layers.length; level++) {
            layers[level].set(
                node, window, step, scaler.restore(target, node, anchor + cell[level]));
          }
        }
      }
    }
  }

  /** Puts a value among the first {@code count}, which are sorted. */
  private static void insert(float value, float[] sorted, int count) {
    int at = count;
    for (; at > 0 && sorted[at - 1] > value; at--) {
      sorted[at] = sorted[at - 1];
    }
    sorted[at] = value;
  }

  @Override
  public void close() {
    network.close();
  }
}
