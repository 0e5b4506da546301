package roadcast.datasets.internal.read.array;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.support.Words;

/**
 * Holds a timeline to the calendar that BasicTS stores beside its readings: each step's time as a
 * share of its day, and its day as a share of its week.
 */
record BasicTsCalendar(String file, Timeline timeline, ReadNotes notes) {
  private static final int DAY = 86_400;
  private static final int WEEK = 7;
  private static final int TOLERANCE_SECONDS = 30;

  /** Warns of the first disagreement; {@code stored} has a series for each of the names. */
  void check(List<String> names, IntFunction<float[]> stored) {
    int time = names.indexOf("time of day");
    int day = names.indexOf("day of week");
    if ((time < 0 || timesAgree(stored.apply(time))) && day >= 0) {
      checkDays(stored.apply(day));
    }
  }

  private boolean timesAgree(float[] shares) {
    for (int step = 0; step < shares.length; step++) {
      double seconds = (double) shares[step] * DAY;
      double apart = Math.abs(seconds - timeline.time(step).toLocalTime().toSecondOfDay());
      if (apart > TOLERANCE_SECONDS) {
        LocalTime own = LocalTime.ofSecondOfDay(Math.floorMod(Math.round(seconds), DAY));
        warn(
            step,
            "time of day",
            own.toString(),
            "It skips or repeats steps there, as when the clocks change, so later times are shifted; data.end leaves them out");
        return false;
      }
    }
    return true;
  }

  /** Early releases stored the day's number, from 0 for Monday, and later ones a seventh of it. */
  private void checkDays(float[] days) {
    boolean shares = IntStream.range(0, days.length).allMatch(step -> days[step] < 1);
    for (int step = 0; step < days.length; step++) {
      DayOfWeek own = DayOfWeek.MONDAY.plus(Math.round(days[step] * (shares ? WEEK : 1)));
      if (own != timeline.time(step).getDayOfWeek()) {
        if (step == 0 && own == DayOfWeek.MONDAY) {
          notes.warn(
              file,
              "its days of the week start at Monday, but data.start is a "
                  + name(timeline.start().getDayOfWeek()),
              "Check data.start, unless the dataset only counts its days from its first step, as BasicTS does for sources without dates");
        } else {
          warn(step, "day of the week", name(own), "Check data.days");
        }
        return;
      }
    }
  }

  private void warn(int step, String part, String own, String laterRemedy) {
    LocalDateTime time = timeline.time(step);
    notes.warn(
        file,
        (step == 0 ? "its first step" : "its step " + (step + 1))
            + " has the "
            + part
            + " "
            + own
            + ", but the settings put it on "
            + name(time.getDayOfWeek())
            + ", "
            + time,
        step == 0 ? "Check data.start" : laterRemedy);
  }

  private static String name(DayOfWeek day) {
    return StringUtils.capitalize(Words.of(day));
  }
}
