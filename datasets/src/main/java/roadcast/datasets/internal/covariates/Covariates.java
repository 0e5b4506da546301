package roadcast.datasets.internal.covariates;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Timeline;

/**
 * All of a run's inputs beside the readings. A model is shown the same ones, in the same order,
 * when it is fitted and when it forecasts.
 *
 * @param holidays null if none are given
 * @param known those that are known ahead, and so are read over the horizon too
 * @param past those that are read only before an origin
 */
public record Covariates(
    @Nullable Predicate<LocalDate> holidays, List<Covariate> known, List<Covariate> past) {
  public static final Covariates NONE = new Covariates(null, List.of(), List.of());

  public Covariates {
    known = List.copyOf(known);
    past = List.copyOf(past);
  }

  public boolean isHoliday(LocalDate day) {
    return holidays != null && holidays.test(day);
  }

  /**
   * For each of the steps {@code from} up to {@code to}, whether its day, moved on by some days, is
   * a holiday. The steps may lie before the timeline's start.
   */
  public boolean[] holidays(Timeline timeline, int from, int to, int daysLater) {
    boolean[] flags = new boolean[to - from];
    for (int i = 0; holidays != null && i < flags.length; i++) {
      long step = (long) from + i;
      flags[i] =
          (i > 0 && timeline.slot(step) > 0)
              ? flags[i - 1]
              : isHoliday(timeline.time(step).toLocalDate().plusDays(daysLater));
    }
    return flags;
  }

  /** Those of the given nodes, in the given order. */
  public Covariates select(int[] nodes) {
    return new Covariates(
        holidays,
        known.stream().map(one -> one.select(nodes)).toList(),
        past.stream().map(one -> one.select(nodes)).toList());
  }

  /** What is known at a time: the past covariates end before it. */
  public Covariates asOf(LocalDateTime time) {
    return new Covariates(holidays, known, past.stream().map(one -> one.before(time)).toList());
  }
}
