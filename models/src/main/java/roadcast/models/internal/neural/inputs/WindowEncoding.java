package roadcast.models.internal.neural.inputs;

import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/**
 * The window as it is, with a channel for each feature.
 *
 * @param steps the window, or more if the layers need it padded; padding comes first, and is 0
 * @param timeOfDay whether two more channels give each step's time of day
 */
public record WindowEncoding(
    Dimensions size, Scaler scaler, int steps, boolean timeOfDay, boolean anchored)
    implements Encoding {

  /** Of the readings alone, for a network that forecasts their change. */
  public static WindowEncoding plain(Dimensions size, Scaler scaler) {
    return new WindowEncoding(size, scaler, size.window(), false, true);
  }

  public int channels() {
    return size.features() + (timeOfDay ? TimeOfDay.CHANNELS : 0);
  }

  @Override
  public Shape input() {
    return new Shape(steps, size.nodes(), 1, channels());
  }

  @Override
  public int history() {
    return size.window();
  }

  @Override
  public NetworkInputs encode(Windows windows, int first, int count) {
    HostTensor input = new HostTensor(input().withBatch(count));
    for (int feature = 0; feature < size.features(); feature++) {
      for (int node = 0; node < size.nodes(); node++) {
        for (int lag = 1; lag <= size.window(); lag++) {
          for (int sample = 0; sample < count; sample++) {
            float value = windows.value(feature, node, first + sample, lag);
            input.set(steps - lag, node, sample, feature, scaler.scale(feature, node, value));
          }
        }
      }
    }
    for (int lag = 1; timeOfDay && lag <= size.window(); lag++) {
      for (int sample = 0; sample < count; sample++) {
        long time = (long) windows.origin(first + sample) - lag;
        TimeOfDay.write(windows.timeline(), time, input, steps - lag, sample, size.features());
      }
    }
    return NetworkInputs.of(input);
  }
}
