package roadcast.models.internal.neural;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Scaler;
import roadcast.models.AdamStep;
import roadcast.models.FitContext;
import roadcast.models.Predictions;
import roadcast.models.Trainable;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.graph.HostTensor;
import roadcast.models.internal.neural.graph.Network;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.Targets;

/** A network's examples, which are the training origins, and its optimiser's moments. */
final class NetworkTraining implements Trainable, AutoCloseable {
  /** A network has diverged if its loss is that of errors this many times the targets' spread. */
  private static final double HOPELESS = 1000;

  private final NetworkForecaster forecaster;
  private final Network network;
  private final FitContext context;
  private final Criterion criterion;
  private final double hopelessLoss;

  /** Adam's m, followed by its v. */
  private final Storage moments;

  NetworkTraining(NetworkForecaster forecaster, FitContext context) {
    this.forecaster = forecaster;
    this.network = forecaster.network();
    this.context = context;
    TrainingSettings settings = context.trainer().settings();
    this.criterion = new Criterion(settings.loss(), settings.huberDelta());
    Scaler standard = Scaler.standard(context.training(), context.profile());
    float size = Math.abs(standard.restoreTarget(0, 0)) + standard.targetUnit(0);
    this.hopelessLoss =
        criterion.value(HOPELESS * Math.max(size, forecaster.scaler().targetUnit(0)));
    this.moments = network.kernels().workspace().allocate(2 * forecaster.parameters());
  }

  @Override
  public int examples() {
    return context.trainingSteps() - context.window() - context.horizon() + 1;
  }

  @Override
  public double gradient(int[] batch, SplittableRandom random) {
    int[] origins = Arrays.stream(batch).map(example -> example + context.window()).toArray();
    HostTensor input =
        forecaster.input(context.windows(origins, context.window()), 0, origins.length);
    double loss = network.backpropagate(input, labels(origins), criterion, random);
    return loss > hopelessLoss ? Double.POSITIVE_INFINITY : loss;
  }

  /** The three steps of {@link Targets}. A halo's targets count as missing. */
  private HostTensor labels(int[] origins) {
    Readings readings = context.readings();
    Scaler scaler = forecaster.scaler();
    int horizon = context.horizon();
    HostTensor labels =
        new HostTensor(new Shape(3, readings.nodes().size(), origins.length, horizon));
    float[] values = labels.values();
    int length = values.length / 3;
    int observed = 0;
    for (int node = 0; node < context.ownedNodes(); node++) {
      int start = node * origins.length * horizon;
      for (int sample = 0; sample < origins.length; sample++) {
        readings.copy(0, node, origins[sample], horizon, values, start + sample * horizon);
      }
      for (int at = start; at < start + origins.length * horizon; at++) {
        if (Float.isNaN(values[at])) {
          values[at] = 0;
        } else {
          values[at] = scaler.scale(0, node, values[at]);
          values[length + at] = scaler.targetUnit(node);
          observed++;
        }
      }
    }
    float share = 1f / Math.max(1, observed);
    for (int at = 0; at < length; at++) {
      values[2 * length + at] = values[length + at] == 0 ? 0 : share;
    }
    return labels;
  }

  @Override
  public double gradientNorm() {
    return network.kernels().norm(network.gradient());
  }

  @Override
  public void descend(AdamStep step) {
    Matrix both = moments.matrix(0, 2, network.parameters().length());
    network
        .kernels()
        .adam(step, network.parameters(), network.gradient(), both.rows(0, 1), both.rows(1, 1));
  }

  @Override
  public OptionalDouble validationError() {
    Readings readings = context.readings();
    int end = readings.steps() - context.horizon() + 1;
    double total = 0;
    long count = 0;
    for (int first = context.trainingSteps(); first < end; first += forecaster.windowsPerPass()) {
      int[] origins =
          IntStream.range(first, Math.min(end, first + forecaster.windowsPerPass())).toArray();
      Predictions forecasts =
          new Predictions(readings.nodes().size(), origins.length, context.horizon());
      forecaster.forecast(context.windows(origins, context.window()), forecasts);
      for (int node = 0; node < context.ownedNodes(); node++) {
        for (int window = 0; window < origins.length; window++) {
          for (int step = 0; step < context.horizon(); step++) {
            float actual = readings.value(0, node, origins[window] + step);
            if (!Float.isNaN(actual)) {
              total += Math.abs(forecasts.get(node, window, step) - actual);
              count++;
            }
          }
        }
      }
    }
    return count == 0 ? OptionalDouble.empty() : OptionalDouble.of(total / count);
  }

  @Override
  public float[] parameters() {
    return network.parameters().read();
  }

  @Override
  public void setParameters(float[] parameters) {
    network.parameters().write(parameters);
  }

  @Override
  public float[] moments() {
    return moments.row().read();
  }

  @Override
  public void setMoments(float[] values) {
    moments.row().write(values);
  }

  @Override
  public void close() {
    moments.close();
  }
}
