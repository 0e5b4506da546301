package roadcast.serving.internal.monitor;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
import roadcast.serving.internal.feed.ReadingHistory;
import roadcast.training.internal.intervals.Intervals;

/** The sums of the last week's errors, by the hour of the readings. */
public final class AccuracyLedger {
  private static final int DAY = 24;
  private static final int WEEK = 7 * DAY;
  private static final int BINS = 10;

  /** Drift is judged on three days or more. */
  private static final int FEWEST_HOURS = 3 * DAY;

  /** The relative error, over validation's, at which drift opens; it closes halfway back to 1. */
  private static final double WORSE = 1.2;

  /** Likewise the points of coverage that are lost. */
  private static final double UNCOVERED = 8;

  // An hour's sums, in this order. Each bin then has a count, a sum of odds and a count of hits.
  private static final int COUNT = 0;
  private static final int ABSOLUTE = 1;
  private static final int SQUARED = 2;
  private static final int PROFILE = 3;
  private static final int BOUNDED = 4;
  private static final int COVERED = 5;
  private static final int FIRST_BIN = 6;
  private static final int SUMS = FIRST_BIN + 3 * BINS;

  private final RunNorms norms;
  private final TreeMap<Long, double[]> hours = new TreeMap<>();
  private long hoursPerStep = 1;

  /** The time of the last step that was scored, in seconds. A restart goes over a few again. */
  private long scored = Long.MIN_VALUE;

  private LocalDateTime firstScored = LocalDateTime.MIN;

  AccuracyLedger(RunNorms norms) {
    this.norms = norms;
  }

  /** From now on, no step before a time is scored. */
  public void scoreFrom(LocalDateTime time) {
    firstScored = time;
  }

  /** Scores what some forecasts said of a step. */
  void add(long step, List<IssuedForecast> issued, ReadingHistory history) {
    if (history.grid().time(step).isBefore(firstScored)) {
      return;
    }
    long time = history.grid().time(step).toEpochSecond(ZoneOffset.UTC);
    long hour = time / 3_600;
    hoursPerStep = Math.max(1, history.grid().interval().toHours());
    if (time <= scored && hour > hour() - WEEK) {
      return;
    }
    scored = time;
    hours.tailMap(hour, false).clear();
    hours.headMap(hour - WEEK, true).clear();
    double[] sums = hours.computeIfAbsent(hour, any -> new double[SUMS]);
    int slot = history.grid().slot(step);
    for (IssuedForecast forecast : issued) {
      for (int node = 0; forecast.covers(step) && node < norms.nodes().size(); node++) {
        float reading = history.value(node, step);
        if (!Float.isNaN(reading)) {
          sums[PROFILE] += Math.abs(reading - norms.profile().mean(0, node, slot));
          add(forecast, node, step, reading, sums);
        }
      }
    }
  }

  private void add(IssuedForecast forecast, int node, long step, float reading, double[] sums) {
    double error = reading - forecast.at(forecast.point(), node, step);
    sums[COUNT]++;
    sums[ABSOLUTE] += Math.abs(error);
    sums[SQUARED] += error * error;
    Intervals.Bounds usual = forecast.usual();
    if (usual != null) {
      sums[BOUNDED]++;
      boolean within =
          reading >= forecast.at(usual.lower(), node, step)
              && reading <= forecast.at(usual.upper(), node, step);
      sums[COVERED] += within ? 1 : 0;
    }
    Predictions odds = forecast.odds();
    TravelTimeIndex index = norms.index();
    if (odds != null && index != null && forecast.free().get(node)) {
      float probability = forecast.at(odds, node, step);
      int bin = FIRST_BIN + 3 * Math.min(BINS - 1, (int) (probability * BINS));
      sums[bin]++;
      sums[bin + 1] += probability;
      sums[bin + 2] += index.isCongested(node, reading) ? 1 : 0;
    }
  }

  private Collection<double[]> last(int length) {
    return hours.isEmpty() ? List.of() : hours.tailMap(hours.lastKey() - length, false).values();
  }

  private double sum(int length, int which) {
    return last(length).stream().mapToDouble(sums -> sums[which]).sum();
  }

  private Accuracy.Errors errors(int length) {
    double count = sum(length, COUNT);
    return new Accuracy.Errors(
        sum(length, ABSOLUTE) / count,
        Math.sqrt(sum(length, SQUARED) / count),
        sum(length, ABSOLUTE) / sum(length, PROFILE),
        100 * sum(length, COVERED) / sum(length, BOUNDED),
        (long) count,
        hoursPerStep * last(length).stream().filter(sums -> sums[COUNT] > 0).count());
  }

  public Accuracy accuracy() {
    List<Accuracy.Bin> bins = new ArrayList<>();
    for (int bin = 0; bin < BINS; bin++) {
      int at = FIRST_BIN + 3 * bin;
      double count = sum(WEEK, at);
      if (count > 0) {
        bins.add(
            new Accuracy.Bin(
                (double) bin / BINS,
                sum(WEEK, at + 1) / count,
                sum(WEEK, at + 2) / count,
                (long) count));
      }
    }
    double mae = norms.validationMae();
    return new Accuracy(
        IssuedForecast.USUAL,
        new Accuracy.Validation(mae, mae / norms.facts().profileMae(), IssuedForecast.USUAL),
        errors(DAY),
        errors(WEEK),
        bins);
  }

  /** What shows that the model has gone stale, if anything does. */
  @Nullable String drift(boolean open) {
    Accuracy now = accuracy();
    Accuracy.Errors week = now.week();
    if (week.hours() < FEWEST_HOURS) {
      return null;
    }
    double worse = week.relativeMae() / now.validation().relativeMae() - 1;
    double share = open ? 0.5 : 1;
    String remedy = " Update the model with newer readings.";
    if (worse > share * (WORSE - 1)) {
      return "Set against the historical average, the last week's error is "
          + Math.round(100 * worse)
          + "% above validation's."
          + remedy;
    }
    return now.level() - week.coverage() > share * UNCOVERED
        ? "The 90% intervals held only "
            + Math.round(week.coverage())
            + "% of the last week's readings."
            + remedy
        : null;
  }

  /** The hour of its latest sums. */
  public long hour() {
    return hours.isEmpty() ? Long.MIN_VALUE : hours.lastKey();
  }

  /** Its sums, under a name. */
  public ModelState toState(String name) {
    return new ModelState()
        .putDoubles(name + ".scored", (double) scored)
        .putInts(name + ".hours", hours.keySet().stream().mapToInt(Math::toIntExact).toArray())
        .putDoubles(name, hours.values().stream().flatMapToDouble(Arrays::stream).toArray());
  }

  /** Takes up the sums of a name, if there are any. */
  public void restore(ModelState state, String name) {
    if (state.doubleNames().contains(name)) {
      scored = (long) state.doubles(name + ".scored")[0];
      for (long hour : state.ints(name + ".hours")) {
        int from = hours.size() * SUMS;
        hours.put(hour, Arrays.copyOfRange(state.doubles(name), from, from + SUMS));
      }
    }
  }
}
