package roadcast.datasets.internal.read.time;

import static roadcast.datasets.internal.read.time.SlotRule.ORIGIN;
import static roadcast.datasets.internal.read.time.SlotRule.remainder;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;

/**
 * Gives each time its slot, the nearest point of the readings' own regular grid, and its step. The
 * two differ when resampling: a step then takes the slots from its own time up to the next step's.
 */
public final class TimeGrid {
  /** The step of a time on a day that has none. */
  public static final long DROPPED = -1;

  private static final long MINUTE = 60;

  private final LocalTimes times;

  /** The seconds between slots; 0 if the readings are irregular, and each time is its own slot. */
  private final long own;

  private final long interval;
  private final SlotRule rule;
  private final Timeline timeline;
  private final long[] steps;

  public TimeGrid(
      LocalTimes times, IntervalEstimator estimator, DataSettings settings, String name) {
    this.times = times;
    TimeSpan stated = settings.interval();
    if (stated == null) {
      own = estimator.interval().orElseThrow(() -> irregular(estimator));
      interval = own;
    } else {
      interval = stated.duration().toSeconds();
      own = ownInterval(estimator, name);
    }
    rule = new SlotRule(own, own == 0 ? 0 : phase(), interval);
    Timeline.Days days = Calendars.days(settings);
    LocalDateTime start =
        IntStream.range(0, times.size())
            .mapToObj(this::stepTime)
            .filter(days::include)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        name,
                        "all its rows are at weekends, but data.days is weekdays",
                        "Set data.days=all"));
    timeline = Timeline.of(start, Duration.ofSeconds(interval), days);
    steps = new long[times.size()];
    Arrays.setAll(
        steps, rank -> days.include(stepTime(rank)) ? timeline.floor(stepTime(rank)) : DROPPED);
  }

  public Timeline timeline() {
    return timeline;
  }

  public SlotRule rule() {
    return rule;
  }

  public boolean resamples() {
    return rule.resamples();
  }

  /** The seconds between slots, unless the readings are irregular. */
  public OptionalLong ownInterval() {
    return own == 0 ? OptionalLong.empty() : OptionalLong.of(own);
  }

  /** The time of a rank's slot, in seconds. */
  public long slot(int rank) {
    return rule.slot(times.seconds(rank));
  }

  public long step(int rank) {
    return steps[rank];
  }

  private LocalDateTime stepTime(int rank) {
    return rule.stepTime(times.seconds(rank));
  }

  private long ownInterval(IntervalEstimator estimator, String name) {
    OptionalLong found = estimator.interval();
    if (found.isEmpty()) {
      long near =
          IntStream.range(0, times.size())
              .filter(
                  rank ->
                      Math.abs(remainder(times.seconds(rank) - ORIGIN, interval))
                          <= IntervalEstimator.JITTER * interval)
              .count();
      return estimator.isEmpty() || near >= IntervalEstimator.MOST * times.size() ? interval : 0;
    }
    long usual = found.getAsLong();
    if (usual < 0.9 * interval) {
      return usual;
    }
    boolean between =
        IntStream.range(1, times.size())
            .anyMatch(rank -> times.seconds(rank) - times.seconds(rank - 1) == interval);
    if (!estimator.has(interval) && !between) {
      throw new BadInputException(
          "data.interval",
          "it is "
              + describe(interval)
              + ", but "
              + name
              + " has readings only every "
              + describe(usual),
          "Leave data.interval out, or give a longer one");
    }
    return interval;
  }

  /** The slots lie on the clock's own marks, unless the times keep well away from those. */
  private long phase() {
    Map<Long, Integer> counts = new HashMap<>();
    double sine = 0;
    double cosine = 0;
    for (int rank = 0; rank < times.size(); rank++) {
      long past = remainder(times.seconds(rank) - ORIGIN, own);
      counts.merge(past, 1, Integer::sum);
      sine += Math.sin(2 * Math.PI * past / own);
      cosine += Math.cos(2 * Math.PI * past / own);
    }
    var commonest = Collections.max(counts.entrySet(), Map.Entry.comparingByValue());
    if (2 * commonest.getValue() > times.size()) {
      long past = commonest.getKey();
      return ORIGIN + (Math.abs(past) < Math.min(MINUTE, own / 5) ? 0 : past);
    }
    // The circular mean, if the times gather around it.
    double mean = Math.atan2(sine, cosine) / (2 * Math.PI) * own;
    boolean apart = Math.hypot(sine, cosine) > times.size() / 2.0 && Math.abs(mean) > own / 4.0;
    long unit = own > 2 * MINUTE ? MINUTE : 1;
    return ORIGIN + (apart ? Math.round(mean / unit) * unit : 0);
  }

  private BadInputException irregular(IntervalEstimator estimator) {
    if (estimator.isEmpty()) {
      return new BadInputException(
          times.place(0), "one time per node does not tell the interval", "Set data.interval");
    }
    long usual = estimator.commonest();
    int rank =
        IntStream.range(1, times.size())
            .filter(each -> (times.seconds(each) - times.seconds(0)) % usual != 0)
            .findFirst()
            .orElse(0);
    return new BadInputException(
        times.place(rank),
        "the readings come at no regular interval: "
            + times.time(rank)
            + " is off the grid of the commonest, "
            + describe(usual),
        "Set data.interval to resample them; or data.columns.node, if the rows are of several nodes");
  }

  public static String describe(long seconds) {
    return Words.duration(Duration.ofSeconds(seconds));
  }
}
