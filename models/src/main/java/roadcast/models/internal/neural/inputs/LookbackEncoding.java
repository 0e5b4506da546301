package roadcast.models.internal.neural.inputs;

import java.util.Arrays;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.FitContext;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.internal.lookback.RecentDays;
import roadcast.models.internal.neural.inputs.LookbackRows.Shown;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/**
 * A row for each node and origin: that of a {@link NodeEncoding}, and then some {@link
 * ExtraInputs}. The node, the time of day unless harmonics tell it, and the weekday are the row's
 * indices.
 */
public final class LookbackEncoding implements Encoding {
  private final NodeEncoding windows;
  private final ExtraInputs extra;
  private final ExtraInputs.Choice choice;
  private final boolean quantiles;

  /** [slot][harmonic, sine or cosine]. */
  private final float[][] clock;

  /** For a day of {@code slots} steps. */
  public LookbackEncoding(NodeEncoding windows, ExtraInputs extra, int slots, boolean quantiles) {
    this.windows = windows;
    this.extra = extra;
    this.choice = extra.choice();
    this.quantiles = quantiles;
    clock = new float[slots][];
    Arrays.setAll(clock, slot -> harmonics(2 * Math.PI * slot / slots, choice.harmonics()));
  }

  /**
   * The heap that the examples take for each node and step, at the least.
   *
   * @param means how many means of other nodes a node has
   * @param withDays how many targets have the recent days
   */
  public static int exampleBytes(int means, int features, int withDays) {
    // Each mean and the node's own, and the windows and scaled copy that they are made from.
    return Float.BYTES * ((2 + means) * features + 1 + withDays * RecentDays.KINDS);
  }

  private static float[] harmonics(double angle, int count) {
    float[] waves = new float[2 * count];
    for (int k = 0; k < count; k++) {
      waves[2 * k] = (float) StrictMath.sin((k + 1) * angle);
      waves[2 * k + 1] = (float) StrictMath.cos((k + 1) * angle);
    }
    return waves;
  }

  NodeEncoding windows() {
    return windows;
  }

  ExtraInputs extra() {
    return extra;
  }

  float[] clock(int slot) {
    return clock[slot];
  }

  public int channels() {
    return LookbackRows.channels(windows, extra);
  }

  /** How many indices a row has. */
  public int tables() {
    return choice.harmonics() > 0 ? 2 : 3;
  }

  @Override
  public Shape input() {
    return windows.input().withChannels(channels());
  }

  @Override
  public int history() {
    return windows.history();
  }

  @Override
  public int lookback() {
    int steps = LookbackSeries.windowsBack(extra) * history();
    // The usual values reach back at least nine days less far than those of like weekdays.
    int usual = extra.anomalies() ? extra.lookback() - 9 * clock.length : 0;
    return Math.max(extra.lookback(), steps + usual);
  }

  @Override
  public boolean anchored() {
    return true;
  }

  @Override
  public int targets() {
    return extra.targets();
  }

  @Override
  public boolean quantiles() {
    return quantiles;
  }

  @Override
  public Encoder over(Lookback past, Windows unused) {
    int nodes = windows.size().nodes();
    LookbackSeries series = new LookbackSeries(past, past.firstOrigin(), nodes, windows, extra);
    return (first, count) -> {
      LookbackRows rows = new LookbackRows(this, nodes, count);
      for (int node = 0; node < nodes; node++) {
        for (int sample = 0; sample < count; sample++) {
          rows.set(node * count + sample, series, node, past.origin(first + sample), Shown.ALL);
        }
      }
      return rows.inputs();
    };
  }

  @Override
  public NetworkInputs encode(Windows alone, int first, int count) {
    LookbackRows rows = new LookbackRows(this, alone.nodes(), count);
    for (int sample = 0; sample < count; sample++) {
      Lookback past = Lookback.of(alone, first + sample);
      LookbackSeries series =
          new LookbackSeries(past, past.origin(0), alone.nodes(), windows, extra);
      for (int node = 0; node < alone.nodes(); node++) {
        rows.set(node * count + sample, series, node, past.origin(0), Shown.NOTHING);
      }
    }
    return rows.inputs();
  }

  @Override
  public Examples examples(FitContext context, Scaler scaler) {
    return new LookbackPairs(this, context, scaler);
  }
}
