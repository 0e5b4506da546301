package roadcast.serving.internal.monitor;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Congestion;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.support.Words;
import roadcast.serving.internal.feed.ReadingHistory;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.intervals.TrafficState;

/**
 * Finds readings that lie outside the 99% interval for two steps running. Both are held against one
 * forecast from before the first, since any later one has already learned of the incident. Where
 * the target shows congestion, they must lie on that side, and the second must show twice the usual
 * travel time.
 */
final class IncidentWatch {
  /** The most steps from such a forecast's origin to the second reading. */
  static final int REACH = 2;

  /** An incident that lasts longer is the new normal. */
  private static final Duration LONGEST = Duration.ofHours(3);

  /** How many times as long as usual a trip must take. Less than that is common at a peak. */
  private static final double DELAY = 2;

  private record Incident(long step, float reading, float expected) {}

  private final RunNorms norms;
  private final Map<Integer, Incident> going = new HashMap<>();

  IncidentWatch(RunNorms norms) {
    this.norms = norms;
  }

  /** At a step, from the forecasts before it, the oldest first. */
  List<AlertBook.Symptom> find(long step, List<IssuedForecast> issued, ReadingHistory history) {
    List<IssuedForecast> recent =
        issued.stream().filter(each -> each.origin() >= step - REACH && each.covers(step)).toList();
    List<AlertBook.Symptom> found = new ArrayList<>();
    long longest = Math.max(3, LONGEST.dividedBy(history.grid().interval()));
    for (int node = 0; node < norms.nodes().size(); node++) {
      float reading = history.value(node, step);
      Incident incident = going.get(node);
      if (incident == null) {
        incident = onset(node, step, recent, issued, history);
      } else if (step - incident.step() > longest
          || isOver(node, step, incident, recent, history)) {
        going.remove(node);
        continue;
      }
      if (incident != null && !Float.isNaN(reading)) {
        going.put(node, incident);
        String name = norms.nodes().get(node);
        found.add(
            new AlertBook.Symptom(
                name,
                Math.abs(reading - incident.expected()),
                Words.quote(name)
                    + " read "
                    + norms.amount(incident.reading())
                    + " at "
                    + history.grid().time(incident.step()).toLocalTime()
                    + ", where "
                    + norms.amount(incident.expected())
                    + " was forecast."
                    + (step > incident.step()
                        ? " It now reads " + norms.amount(reading) + "."
                        : "")));
      }
    }
    return found;
  }

  private @Nullable Incident onset(
      int node,
      long step,
      List<IssuedForecast> recent,
      List<IssuedForecast> issued,
      ReadingHistory history) {
    TravelTimeIndex index = norms.index();
    if (index != null
        && index.index(node, history.value(node, step))
            < DELAY * Math.max(1, usual(index, node, step, history))) {
      return null;
    }
    for (IssuedForecast forecast : recent) {
      // A model that forecasts one step has only its forecast of the step before.
      IssuedForecast first =
          forecast.point().horizon() > 1
              ? forecast
              : issued.stream().filter(each -> each.covers(step - 1)).findAny().orElse(forecast);
      if (first.covers(step - 1)
          && surprises(first, node, step - 1, history)
          && surprises(forecast, node, step, history)) {
        return new Incident(
            step, history.value(node, step), forecast.at(forecast.point(), node, step));
      }
    }
    return null;
  }

  private boolean surprises(IssuedForecast forecast, int node, long step, ReadingHistory history) {
    Intervals.Bounds wide = forecast.wide();
    if (wide == null) {
      return false;
    }
    TravelTimeIndex index = norms.index();
    Congestion side = index == null ? null : index.congestion();
    float reading = history.value(node, step);
    return (side != Congestion.RISES && reading < forecast.at(wide.lower(), node, step))
        || (side != Congestion.FALLS && reading > forecast.at(wide.upper(), node, step));
  }

  /**
   * Traffic flows freely again, or as it usually does then, or as was forecast. A count is as
   * forecast again.
   */
  private boolean isOver(
      int node, long step, Incident incident, List<IssuedForecast> recent, ReadingHistory history) {
    TravelTimeIndex index = norms.index();
    if (index == null) {
      return recent.stream().noneMatch(forecast -> surprises(forecast, node, step, history));
    }
    float expected =
        Math.max(usual(index, node, step, history), index.index(node, incident.expected()));
    return index.index(node, history.value(node, step)) < Math.max(TrafficState.SLOWS, expected);
  }

  private float usual(TravelTimeIndex index, int node, long step, ReadingHistory history) {
    return index.index(node, norms.profile().mean(0, node, history.grid().slot(step)));
  }
}
