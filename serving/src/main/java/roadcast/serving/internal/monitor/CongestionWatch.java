package roadcast.serving.internal.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Predictions;
import roadcast.serving.internal.feed.ReadingHistory;

/** Finds the nodes that are free now, and likely to be congested within the horizon. */
final class CongestionWatch {
  private static final double OPENS = 0.7;
  private static final double STAYS = 0.25;

  private CongestionWatch() {}

  /** A node that an alert is {@code holding} stays until congestion comes or grows unlikely. */
  static List<AlertBook.Symptom> find(
      IssuedForecast forecast, RunNorms norms, ReadingHistory history, Set<String> holding) {
    List<AlertBook.Symptom> found = new ArrayList<>();
    Predictions odds = forecast.odds();
    TravelTimeIndex index = norms.index();
    for (int node = 0; odds != null && index != null && node < odds.nodes(); node++) {
      String name = norms.nodes().get(node);
      int worst = 0;
      for (int step = 1; step < odds.horizon(); step++) {
        worst = odds.get(node, 0, step) > odds.get(node, 0, worst) ? step : worst;
      }
      double probability = Math.min(99, Math.round(100 * odds.get(node, 0, worst))) / 100.0;
      boolean expected =
          holding.contains(name)
              ? probability >= STAYS
                  && !index.isCongested(node, history.value(node, forecast.origin() - 1))
              : probability >= OPENS && forecast.free().get(node);
      if (expected) {
        found.add(
            new AlertBook.Symptom(
                name,
                probability,
                Words.quote(name)
                    + " will be congested by "
                    + history.grid().time(forecast.origin() + worst).toLocalTime()
                    + ", with a probability of "
                    + Math.round(100 * probability)
                    + "%."));
      }
    }
    return found;
  }
}
