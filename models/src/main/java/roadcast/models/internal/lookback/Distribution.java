package roadcast.models.internal.lookback;

import java.util.List;
import roadcast.models.Predictions;

/**
 * A batch's forecasts: one for each of the {@link #LEVELS}, in ascending order, or else a point
 * forecast alone.
 */
public record Distribution(List<Predictions> layers) {
  /** The probabilities of the quantiles. The middle one is the point forecast. */
  public static final List<Double> LEVELS = List.of(0.05, 0.25, 0.5, 0.75, 0.95);

  /** The probability that lies nearer to each of the levels than to any other. */
  private static final float[] MASSES = {0.15f, 0.225f, 0.25f, 0.225f, 0.15f};

  public Distribution {
    layers = List.copyOf(layers);
  }

  public static Distribution of(Predictions point) {
    return new Distribution(List.of(point));
  }

  public boolean hasQuantiles() {
    return layers.size() > 1;
  }

  /** The median, where there are quantiles. */
  public Predictions point() {
    return layers.get(layers.size() / 2);
  }

  /**
   * The mean, as the quantiles weighted by the probability around each. Without them, the point.
   */
  public Predictions mean() {
    Predictions point = point();
    if (!hasQuantiles()) {
      return point;
    }
    Predictions mean = new Predictions(point.nodes(), point.windows(), point.horizon());
    for (int node = 0; node < point.nodes(); node++) {
      for (int window = 0; window < point.windows(); window++) {
        for (int step = 0; step < point.horizon(); step++) {
          float sum = 0;
          for (int level = 0; level < MASSES.length; level++) {
            sum += MASSES[level] * layers.get(level).get(node, window, step);
          }
          mean.set(node, window, step, sum);
        }
      }
    }
    return mean;
  }
}
