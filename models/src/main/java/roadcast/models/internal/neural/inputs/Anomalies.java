package roadcast.models.internal.neural.inputs;

import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * How far each node's target lay above its usual values, as a mean over each window. Rain, an event
 * or a quiet day shows in those of a node's neighbours and of the whole network with less noise
 * than in its own.
 */
final class Anomalies {
  /** How many of the last windows give the neighbours' and the network's anomalies. */
  static final int WINDOWS = 2;

  /** A mean of several nodes is small beside the readings' spread, by which it is scaled. */
  private static final float NEIGHBOURS_GAIN = 3;

  private static final float NETWORK_GAIN = 6;

  private final NodeEncoding windows;

  /** [node][the window's first step]; NaN where nothing was observed, or nothing is usual. */
  private final float[][] own;

  private final float[] network;

  /** From each node's scaled target less its usual values, step by step. */
  Anomalies(NodeEncoding windows, IntFunction<float[]> departures) {
    this.windows = windows;
    own = new float[windows.size().nodes()][];
    Arrays.setAll(
        own, node -> LookbackSeries.means(departures.apply(node), windows.size().window()));
    network = new float[own[0].length];
    int[] counts = new int[network.length];
    for (float[] series : own) {
      for (int step = 0; step < network.length; step++) {
        network[step] += Float.isNaN(series[step]) ? 0 : series[step];
        counts[step] += Float.isNaN(series[step]) ? 0 : 1;
      }
    }
    for (int step = 0; step < network.length; step++) {
      network[step] /= Math.max(1, counts[step]);
    }
  }

  float[] of(int node) {
    return own[node];
  }

  /** How many values {@link #writeShared} writes. */
  static int shared(NodeEncoding windows) {
    return WINDOWS * (windows.means() + 1);
  }

  /** Writes those of each mean of neighbours and of the network, in the windows before a step. */
  void writeShared(int node, int now, float[] out, int start) {
    int at = start;
    for (int back = 1; back <= WINDOWS; back++) {
      int first = now - back * windows.size().window();
      for (int mean = 0; mean < windows.means(); mean++) {
        out[at++] = NEIGHBOURS_GAIN * windows.mean(mean, node, own, first);
      }
      out[at++] = NETWORK_GAIN * network[first];
    }
  }
}
