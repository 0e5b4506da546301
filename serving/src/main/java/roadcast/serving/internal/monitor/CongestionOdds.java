package roadcast.serving.internal.monitor;

import java.util.List;
import roadcast.datasets.Congestion;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.models.Predictions;
import roadcast.training.PointForecast;
import roadcast.training.internal.scoring.TargetForecast;

/** The probability that a node is congested at a step, read off its calibrated intervals. */
public final class CongestionOdds {
  /** Their ends are the quantiles between which it is interpolated. */
  private static final List<Double> LEVELS = List.of(20.0, 40.0, 60.0, 80.0, 90.0, 96.0, 99.0);

  private CongestionOdds() {}

  /** As [node][0][step]. Beyond the outermost quantile it is 0, or 1. */
  public static Predictions of(TargetForecast forecast, TravelTimeIndex index) {
    List<Double> levels = LEVELS.stream().filter(forecast::reaches).toList();
    int middle = levels.size();
    Predictions[] quantiles = new Predictions[2 * middle + 1];
    double[] shares = new double[quantiles.length];
    quantiles[middle] = forecast.point(PointForecast.MEDIAN);
    shares[middle] = 0.5;
    for (int i = 1; i <= middle; i++) {
      double level = levels.get(i - 1);
      quantiles[middle - i] = forecast.bounds(level).lower();
      quantiles[middle + i] = forecast.bounds(level).upper();
      shares[middle - i] = 0.5 - level / 200;
      shares[middle + i] = 0.5 + level / 200;
    }
    boolean falls = index.congestion() == Congestion.FALLS;
    float[] free = index.freeFlow();
    Predictions odds = new Predictions(free.length, 1, forecast.horizon());
    for (int node = 0; node < free.length; node++) {
      double limit = free[node] * Math.pow(TravelTimeIndex.CONGESTED, falls ? -1 : 1);
      for (int step = 0; step < odds.horizon() && !Double.isNaN(limit); step++) {
        double below = shareBelow(limit, quantiles, shares, node, step);
        odds.set(node, 0, step, (float) (falls ? below : 1 - below));
      }
    }
    return odds;
  }

  private static double shareBelow(
      double limit, Predictions[] quantiles, double[] shares, int node, int step) {
    int above = 0;
    while (above < shares.length && quantiles[above].get(node, 0, step) < limit) {
      above++;
    }
    if (above == 0 || above == shares.length) {
      return above == 0 ? 0 : 1;
    }
    double low = quantiles[above - 1].get(node, 0, step);
    double high = quantiles[above].get(node, 0, step);
    return shares[above - 1] + (shares[above] - shares[above - 1]) * (limit - low) / (high - low);
  }
}
