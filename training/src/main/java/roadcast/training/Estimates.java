package roadcast.training;

import java.time.LocalDateTime;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.communities.AnalysedHours;
import roadcast.models.internal.communities.estimates.Estimate;
import roadcast.models.internal.communities.estimates.Monitoring;
import roadcast.training.internal.intervals.Intervals;

/**
 * The links that are not monitored, at each step of some readings. Steps count from 0, as theirs
 * do.
 */
public final class Estimates {
  /** What an estimate rests on. */
  public enum Basis {
    /** The monitored link's reading; under {@code communities.monitors}, those of any of them. */
    MONITOR,
    /** That reading, but outside the days and hours that were fitted. */
    EXTRAPOLATED,
    /** The time of day alone: the reading is missing, or the link had too few to be fitted. */
    PROFILE
  }

  private final Readings readings;
  private final AnalysedHours schedule;
  private final Monitoring monitoring;
  private final List<Estimate> values;
  private final Map<String, Integer> positions;

  Estimates(Readings readings, AnalysedHours schedule, Monitoring monitoring, int threads) {
    this.readings = readings;
    this.schedule = schedule;
    this.monitoring = monitoring;
    this.values = monitoring.estimate(readings, threads);
    Map<String, Integer> unmonitored = new LinkedHashMap<>();
    for (int link = 0; link < values.size(); link++) {
      if (monitoring.estimates(link)) {
        unmonitored.put(readings.nodes().get(link), link);
      }
    }
    this.positions = Collections.unmodifiableMap(unmonitored);
  }

  /** The links that are estimated. */
  public List<String> links() {
    return List.copyOf(positions.keySet());
  }

  /** The number of steps. */
  public int steps() {
    return readings.steps();
  }

  /** The time of a step. */
  public LocalDateTime time(int step) {
    Require.between("step", step, 0, steps() - 1L);
    return readings.timeline().time(step);
  }

  /** A link's estimate at a step. */
  public double at(String link, int step) {
    return values.get(position(link, step)).at(step, 0);
  }

  /** The interval meant to hold a link's reading at a step, at a level from 1 to 99.9 percent. */
  public Forecast.Interval interval(String link, int step, double level) {
    Intervals.requireLevel(level);
    Estimate estimate = values.get(position(link, step));
    double reach = estimate.reach().at(level);
    return new Forecast.Interval(estimate.at(step, -reach), estimate.at(step, reach));
  }

  /** The monitored link that stands for a link, or that has most weight in its estimates. */
  public String monitor(String link) {
    return readings.nodes().get(monitoring.monitorOf(position(link, 0)));
  }

  /** What a link's estimate at a step rests on. */
  public Basis basis(String link, int step) {
    int position = position(link, step);
    if (!monitoring.informed(position, other -> !Float.isNaN(readings.value(0, other, step)))) {
      return Basis.PROFILE;
    }
    return schedule.includes(time(step)) ? Basis.MONITOR : Basis.EXTRAPOLATED;
  }

  private int position(String link, int step) {
    Require.between("step", step, 0, steps() - 1L);
    Integer position = positions.get(link);
    if (position == null) {
      int known = readings.nodes().indexOf(link);
      throw new BadInputException(
          "link " + Words.quote(link),
          known < 0
              ? "there is no such link"
              : monitoring.monitorOf(known) == known
                  ? "it is monitored, not estimated"
                  : "the training period had no reading of it but 0",
          "Choose from " + Words.some(positions.keySet()));
    }
    return position;
  }
}
