package roadcast.models.internal.neural.inputs;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/**
 * A window for an encoder, and what a decoder is given at each step: the value before, and then
 * perhaps the time of day and the node's profile at the step that it forecasts.
 *
 * @param fromLastReading whether the value before the first step is the last reading, and not 0
 * @param sampling k, where training feeds the truth with probability k / (k + exp(step / k))
 */
public record DecoderEncoding(
    WindowEncoding window, boolean fromLastReading, @Nullable DailyProfile profile, double sampling)
    implements Encoding {

  public int decoderChannels() {
    return 1 + (window.timeOfDay() ? TimeOfDay.CHANNELS : 0) + (profile == null ? 0 : 1);
  }

  @Override
  public Shape input() {
    return window.input();
  }

  @Override
  public int history() {
    return window.history();
  }

  @Override
  public boolean anchored() {
    return false;
  }

  @Override
  public NetworkInputs encode(Windows windows, int first, int count) {
    return inputs(windows, first, given(windows, first, count), ownAfterTheFirst(count));
  }

  /** One coin for each step. Where the truth is missing, the decoder keeps its own forecast. */
  @Override
  public NetworkInputs encodeForTraining(
      Windows windows, Readings truth, long step, SplittableRandom random) {
    HostTensor given = given(windows, 0, windows.size());
    HostTensor feedback = ownAfterTheFirst(windows.size());
    double chance = sampling == 0 ? 0 : sampling / (sampling + StrictMath.exp(step / sampling));
    for (int ahead = 1; ahead < window.size().horizon(); ahead++) {
      boolean fed = random.nextDouble() < chance;
      for (int node = 0; fed && node < windows.nodes(); node++) {
        for (int sample = 0; sample < windows.size(); sample++) {
          float value = truth.value(0, node, windows.origin(sample) + ahead - 1);
          if (!Float.isNaN(value)) {
            given.set(ahead, node, sample, 0, window.scaler().scale(0, node, value));
            feedback.set(ahead, node, sample, 0, 0);
          }
        }
      }
    }
    return inputs(windows, 0, given, feedback);
  }

  private NetworkInputs inputs(Windows windows, int first, HostTensor given, HostTensor feedback) {
    HostTensor main = window.encode(windows, first, given.shape().batch()).main();
    return NetworkInputs.of(main, Map.of(SideInput.DECODER, given, SideInput.FEEDBACK, feedback));
  }

  private Shape ahead(int count) {
    return new Shape(window.size().horizon(), window.size().nodes(), count, 1);
  }

  private HostTensor ownAfterTheFirst(int count) {
    HostTensor feedback = new HostTensor(ahead(count));
    Arrays.fill(feedback.values(), feedback.shape().width(), feedback.values().length, 1);
    return feedback;
  }

  private HostTensor given(Windows windows, int first, int count) {
    Scaler scaler = window.scaler();
    int channels = decoderChannels();
    HostTensor given = new HostTensor(ahead(count).withChannels(channels));
    for (int sample = 0; sample < count; sample++) {
      for (int node = 0; fromLastReading && node < windows.nodes(); node++) {
        float last = windows.value(0, node, first + sample, 1);
        given.set(0, node, sample, 0, scaler.scale(0, node, last));
      }
      for (int ahead = 0; ahead < given.shape().steps(); ahead++) {
        long time = (long) windows.origin(first + sample) + ahead;
        if (window.timeOfDay()) {
          TimeOfDay.write(windows.timeline(), time, given, ahead, sample, 1);
        }
        int slot = windows.timeline().slot(time);
        for (int node = 0; profile != null && node < windows.nodes(); node++) {
          float usual = scaler.scale(0, node, profile.mean(0, node, slot));
          given.set(ahead, node, sample, channels - 1, usual);
        }
      }
    }
    return given;
  }
}
