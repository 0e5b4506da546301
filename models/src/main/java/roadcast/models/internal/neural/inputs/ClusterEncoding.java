package roadcast.models.internal.neural.inputs;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.Decomposition;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.FitContext;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/**
 * The decomposed window, for the clustered CNN. The main input is the residuals of all members,
 * side by side. By place, {@link SideInput#TRENDS} holds each step's trends and residuals and
 * whether the last reading is stale; {@link SideInput#SEASONS} holds the target's profile over
 * window and horizon, less the last reading, and then that reading.
 */
public final class ClusterEncoding implements Encoding {
  private final Dimensions size;
  private final Scaler scaler;
  private final DailyProfile profile;
  private final ClusterMembers clusters;
  private final int steps;
  private final int history;
  private final double outages;
  private @Nullable OutageAugmentation augmentation;

  /**
   * Sets up the encoding.
   *
   * @param steps of the residuals: the window, or more if the kernels need it padded
   * @param history what the decomposition needs
   * @param outages the share of training windows that end in a made-up outage
   */
  public ClusterEncoding(
      Dimensions size,
      Scaler scaler,
      DailyProfile profile,
      ClusterMembers clusters,
      int steps,
      int history,
      double outages) {
    this.size = size;
    this.scaler = scaler;
    this.profile = profile;
    this.clusters = clusters;
    this.steps = steps;
    this.history = history;
    this.outages = outages;
  }

  public int trendChannels() {
    return 2 * size.features() + 1;
  }

  public int seasonChannels() {
    return size.window() + size.horizon() + 1;
  }

  @Override
  public Shape input() {
    return new Shape(steps, 1, 1, clusters.members() * size.features());
  }

  @Override
  public int history() {
    return history;
  }

  @Override
  public boolean anchored() {
    return true;
  }

  @Override
  public Windows cut(FitContext context, int[] origins, SplittableRandom random) {
    if (outages == 0) {
      return context.windows(origins, history);
    }
    return augmentation(context).cut(origins, history, random);
  }

  private synchronized OutageAugmentation augmentation(FitContext context) {
    if (augmentation == null) {
      augmentation = new OutageAugmentation(context, outages);
    }
    return augmentation;
  }

  @Override
  public NetworkInputs encode(Windows windows, int first, int count) {
    Decomposition parts = Decomposition.of(windows, profile, size.window());
    return NetworkInputs.of(
        residuals(parts, first, count),
        Map.of(
            SideInput.TRENDS, trends(windows, parts, first, count),
            SideInput.SEASONS, seasons(windows, first, count)));
  }

  private HostTensor residuals(Decomposition parts, int first, int count) {
    int features = size.features();
    HostTensor input = new HostTensor(input().withBatch(count));
    for (int channel = 0; channel < input.shape().channels(); channel++) {
      int node = clusters.member(channel / features);
      int feature = channel % features;
      float unit = scaler.unit(feature, node);
      for (int sample = 0; sample < count; sample++) {
        for (int lag = 1; lag <= size.window(); lag++) {
          input.set(
              steps - lag,
              0,
              sample,
              channel,
              parts.residual(feature, node, first + sample, lag) / unit);
        }
      }
    }
    return input;
  }

  private HostTensor trends(Windows windows, Decomposition parts, int first, int count) {
    int window = size.window();
    HostTensor side = new HostTensor(new Shape(window, size.nodes(), count, trendChannels()));
    for (int place = 0; place < size.nodes(); place++) {
      int node = clusters.nodeAt(place);
      for (int sample = 0; sample < count; sample++) {
        for (int feature = 0; feature < size.features(); feature++) {
          float unit = scaler.unit(feature, node);
          for (int lag = 1; lag <= window; lag++) {
            float trend = parts.trend(feature, node, first + sample, lag);
            float residual = parts.residual(feature, node, first + sample, lag);
            side.set(window - lag, place, sample, 2 * feature, trend / unit);
            side.set(window - lag, place, sample, 2 * feature + 1, residual / unit);
          }
        }
        float stale = windows.isFresh(0, node, first + sample) ? 0 : 1;
        side.set(window - 1, place, sample, trendChannels() - 1, stale);
      }
    }
    return side;
  }

  private HostTensor seasons(Windows windows, int first, int count) {
    HostTensor side = new HostTensor(new Shape(1, size.nodes(), count, seasonChannels()));
    int[] slots = new int[seasonChannels() - 1];
    for (int sample = 0; sample < count; sample++) {
      long start = (long) windows.origin(first + sample) - size.window();
      Arrays.setAll(slots, step -> windows.timeline().slot(start + step));
      for (int place = 0; place < size.nodes(); place++) {
        int node = clusters.nodeAt(place);
        float last = anchor(windows, 0, node, first + sample, scaler);
        for (int step = 0; step < slots.length; step++) {
          float usual = scaler.scale(0, node, profile.mean(0, node, slots[step]));
          side.set(0, place, sample, step, usual - last);
        }
        side.set(0, place, sample, slots.length, last);
      }
    }
    return side;
  }

  /** What a perfect network would output at some origins; NaN where that is not known. */
  public HostTensor changes(FitContext context, int[] origins) {
    Windows windows = context.windows(origins, 1);
    HostTensor changes = new HostTensor(new Shape(1, size.nodes(), origins.length, size.horizon()));
    for (int node = 0; node < size.nodes(); node++) {
      for (int sample = 0; sample < origins.length; sample++) {
        float last = anchor(windows, 0, node, sample, scaler);
        for (int step = 0; step < size.horizon(); step++) {
          float value = context.readings().value(0, node, origins[sample] + step);
          changes.set(0, node, sample, step, scaler.scale(0, node, value) - last);
        }
      }
    }
    return changes;
  }
}
