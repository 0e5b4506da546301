package roadcast.models.internal.neural.inputs;

import java.util.Map;
import roadcast.models.internal.lookback.RecentDays;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/**
 * Writes the rows of one pass of a {@link LookbackEncoding}. A long input comes as means over spans
 * of steps, counted from the origin. One that can be missing is then 0, and is followed by the
 * share of it that is there.
 */
final class LookbackRows {
  /** What a row is shown from before its window. */
  enum Shown {
    ALL,
    EARLIER_WINDOWS,
    NOTHING
  }

  /** Changes within a window are small beside the readings' spread, by which they are scaled. */
  private static final float GAIN = 2;

  private final LookbackEncoding encoding;
  private final ExtraInputs extra;
  private final ExtraInputs.Choice choice;
  private final int window;
  private final int horizon;
  private final int kinds;
  private final HostTensor values;
  private final HostTensor indices;
  private final float[] out;

  /** Where the next input goes. */
  private int at;

  LookbackRows(LookbackEncoding encoding, int nodes, int batch) {
    this.encoding = encoding;
    extra = encoding.extra();
    choice = extra.choice();
    window = encoding.windows().size().window();
    horizon = encoding.windows().size().horizon();
    kinds = encoding.windows().kinds();
    values = new HostTensor(new Shape(1, nodes, batch, encoding.channels()));
    indices = new HostTensor(new Shape(1, nodes, batch, encoding.tables()));
    out = values.values();
  }

  /** The number of inputs that {@link #set} writes. */
  static int channels(NodeEncoding windows, ExtraInputs extra) {
    ExtraInputs.Choice choice = extra.choice();
    int window = windows.size().window();
    int back = spans(window, extra);
    int ahead = spans(windows.size().horizon(), extra);
    return windows.channels()
        + (choice.mask() ? window : 0)
        + (choice.networkMean() ? back : 0)
        + (choice.earlier() > 0 ? choice.earlier() + 1 : 0)
        + (extra.anomalies() ? choice.earlier() + 2 + Anomalies.shared(windows) : 0)
        + (extra.recentDays() ? extra.targets() * RecentDays.KINDS * (1 + ahead + 1) : 0)
        + 2 * choice.harmonics()
        + (extra.holidays() ? back + ahead + 4 : 0)
        + extra.known().size() * (back + 1 + ahead + 1)
        + extra.past().size() * (back + 1);
  }

  private static int spans(int steps, ExtraInputs extra) {
    return (steps + extra.span() - 1) / extra.span();
  }

  /** Writes a row. */
  void set(int row, LookbackSeries series, int node, int origin, Shown shown) {
    int now = origin - series.from;
    float last = series.last(0, node, origin);
    at = row * values.shape().channels();
    addWindows(series, node, origin);
    if (choice.mask()) {
      for (int step = now - window; step < now; step++) {
        out[at++] = Float.isNaN(series.observed[node][step]) ? 1 : 0;
      }
    }
    if (choice.networkMean()) {
      addMeans(series.network, now - window, now);
    }
    if (choice.earlier() > 0) {
      int first = now - (1 + choice.earlier()) * window;
      addChanges(
          series.windowMeans[node], first, window, choice.earlier(), last, shown != Shown.NOTHING);
    }
    if (series.anomalies != null) {
      int first = now - (1 + choice.earlier()) * window;
      boolean all = shown == Shown.ALL;
      addChanges(series.anomalies.of(node), first, window, 1 + choice.earlier(), 0, all);
      if (all) {
        series.anomalies.writeShared(node, now, out, at);
      }
      at += Anomalies.shared(encoding.windows());
    }
    for (int target = 0; target < series.recentDays.length; target++) {
      for (int kind = 0; kind < RecentDays.KINDS; kind++) {
        addChanges(
            series.recentDays[target][node],
            (now - extra.span()) * RecentDays.KINDS + kind,
            extra.span() * RecentDays.KINDS,
            1 + spans(horizon, extra),
            series.last(target, node, origin),
            shown == Shown.ALL);
      }
    }
    int slot = series.timeline.slot(origin);
    float[] clock = encoding.clock(slot);
    System.arraycopy(clock, 0, out, at, clock.length);
    at += clock.length;
    addCovariates(series, node, now);

    float[] index = indices.values();
    int tables = indices.shape().channels();
    index[tables * row] = node;
    index[tables * row + 1] = slot;
    // Where the harmonics tell the time of day, the weekday takes the slot's place.
    index[tables * row + tables - 1] = series.timeline.weekday(origin);
  }

  private void addWindows(LookbackSeries series, int node, int origin) {
    int first = at;
    int now = origin - series.from;
    float[] filled = series.filled[node];
    int features = encoding.windows().size().features();
    for (int kind = 0; kind < kinds; kind++) {
      boolean relative = choice.changes() && kind % features < extra.targets();
      float last = series.last(kind % features, node, origin);
      for (int step = now - window; step < now; step++) {
        float value = filled[step * kinds + kind];
        out[at++] = relative ? GAIN * (value - last) : value;
      }
    }
    // The last reading's own change would always be 0.
    for (int target = 0; target < extra.targets(); target++) {
      out[first + (target + 1) * window - 1] = series.last(target, node, origin);
    }
  }

  private void addCovariates(LookbackSeries series, int node, int now) {
    if (extra.holidays()) {
      addMeans(series.holidays[1], now - window, now);
      addMeans(series.holidays[1], now, now + horizon);
      for (int side = 0; side <= 2; side += 2) {
        out[at++] = series.holidays[side][now];
        out[at++] = series.holidays[side][now + horizon - 1];
      }
    }
    for (float[][] covariate : series.known) {
      float[] own = covariate[covariate.length == 1 ? 0 : node];
      addMeansAndShare(own, now - window, now);
      addMeansAndShare(own, now, now + horizon);
    }
    for (float[][] covariate : series.past) {
      addMeansAndShare(covariate[covariate.length == 1 ? 0 : node], now - window, now);
    }
  }

  /** Adds the mean of each span, and returns the share of them that are there. */
  private float addMeans(float[] series, int start, int end) {
    int formed = 0;
    for (int step = start; step < end; step += extra.span()) {
      float mean = LookbackSeries.mean(series, step, Math.min(end, step + extra.span()));
      formed += Float.isNaN(mean) ? 0 : 1;
      out[at++] = Float.isNaN(mean) ? 0 : mean;
    }
    return (float) formed / spans(end - start, extra);
  }

  private void addMeansAndShare(float[] series, int start, int end) {
    float share = addMeans(series, start, end);
    out[at++] = share;
  }

  /** Adds {@code count} values less the last reading, and the share of them that are there. */
  private void addChanges(
      float[] series, int first, int stride, int count, float last, boolean shown) {
    int formed = 0;
    for (int i = 0; i < count; i++) {
      float value = shown ? series[first + i * stride] : Float.NaN;
      formed += Float.isNaN(value) ? 0 : 1;
      out[at++] = Float.isNaN(value) ? 0 : value - last;
    }
    out[at++] = (float) formed / count;
  }

  NetworkInputs inputs() {
    return NetworkInputs.of(values, Map.of(SideInput.INDICES, indices));
  }
}
