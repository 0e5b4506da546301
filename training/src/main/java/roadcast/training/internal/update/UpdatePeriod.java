package roadcast.training.internal.update;

import java.time.LocalDateTime;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.SplitSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.lookback.RecentDays;
import roadcast.training.Listener;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.settings.Settings;

/**
 * The steps of an update: those of the run's own readings that are still there, and the new ones.
 *
 * @param fresh the first step that is new to the run
 */
record UpdatePeriod(Timeline timeline, int steps, int fresh) {
  /** Of the new steps, one in so many is for validation, and one in so many for the test. */
  private static final double VALIDATION = 4;

  private static final double TEST = 7;
  private static final int MOST_WEEKS = 4;

  /** Under the {@code from} and the {@code last} of the settings. */
  static UpdatePeriod of(
      FitPlan plan,
      Settings settings,
      NewerReadings newer,
      Optional<Readings> own,
      Listener listener) {
    Readings given = newer.readings();
    Timeline timeline = given.timeline();
    int end = given.steps();
    while (end > 0 && !PreparedData.hasTarget(given.slice(end - 1, end))) {
      end--;
    }
    long first = start(plan, given, own, listener);
    DataSettings data = settings.data();
    if (data.last() != null) {
      first = Math.max(first, (long) end - data.last().steps(timeline));
    }
    if (data.from() != null) {
      first = Math.max(first, timeline.ceiling(data.from()));
    }
    // Readings that add little to the run's own may still update it on its test part.
    int needed = 3 * least(settings.horizon());
    long fresh = Math.max(0, step(timeline, plan, plan.split().testEnd()));
    if (end - fresh < needed) {
      fresh = Math.max(0, step(timeline, plan, plan.split().validationEnd()));
    }
    fresh = Math.max(fresh, first);
    Require.that(
        end - fresh >= needed,
        newer.place(),
        "it has readings for "
            + Words.count(Math.max(0, end - fresh), "step")
            + " after "
            + plan.timeline().time(plan.split().validationEnd() - 1L)
            + ", where the run's validation ends, and an update needs "
            + needed,
        "Give newer readings, best of several days");
    return new UpdatePeriod(timeline.from(first), (int) (end - first), (int) (fresh - first));
  }

  /** The step of the given readings at which the run's own start; 0 if those are of no use. */
  private static long start(
      FitPlan plan, Readings given, Optional<Readings> own, Listener listener) {
    if (!plan.start().isBefore(given.timeline().start())) {
      return 0;
    }
    String why = "are no longer there, or have changed";
    if (own.isPresent()) {
      OptionalLong offset = Splice.offset(given, own.get());
      if (offset.isPresent() && -offset.getAsLong() <= 2L * own.get().steps() + given.steps()) {
        return offset.getAsLong();
      }
      why = offset.isPresent() ? "ended too long ago" : "are on other days or times than the new";
    }
    listener.warning(
        "The run's own readings "
            + why
            + ", so the update learns from the new ones alone. It does better on the whole history, which --values may hold.");
    return 0;
  }

  /** The first step of a timeline that is not before a step of the run's. */
  private static long step(Timeline timeline, FitPlan plan, int step) {
    return timeline.ceiling(plan.timeline().time(step));
  }

  /** The fewest steps of a part. */
  private static int least(int horizon) {
    return 2 * horizon;
  }

  /** The first step that the run did not train on. */
  private int untrained(FitPlan plan) {
    return (int) Math.max(0, Math.min(steps, step(timeline, plan, plan.split().trainingEnd())));
  }

  /** The first step to learn from as new: after the run's training, or after a long gap. */
  int novel(FitPlan plan) {
    long end = step(timeline, plan, plan.split().testEnd());
    return fresh - end > end - untrained(plan) ? fresh : untrained(plan);
  }

  /** The latest steps are for the test, and those before them for validation. Outages are extra. */
  SplitSettings split(FitPlan plan, Readings readings, int horizon) {
    int untrained = untrained(plan);
    int[] read =
        IntStream.range(Math.min(untrained, fresh), steps)
            .filter(step -> PreparedData.hasTarget(readings.slice(step, step + 1)))
            .toArray();
    int count = (int) IntStream.of(read).filter(step -> step >= fresh).count();
    Require.that(
        count >= 3 * least(horizon),
        "--values",
        "only "
            + Words.count(count, "new step")
            + " have a reading, and an update needs "
            + 3 * least(horizon),
        "Check data.missing, or give more readings");
    int test = part(count, TEST, horizon);
    // Intervals should be calibrated on every time of day, and the run's own held-out steps serve.
    int day = Math.min(timeline.slotsPerDay(), (read.length - test) / 2);
    int validation = Math.max(part(count, VALIDATION, horizon), day);
    int validationEnd = read[read.length - test];
    int trainingEnd = read[Math.max(0, read.length - test - validation)];
    return new SplitSettings.Lengths(
        TimeSpan.of(trainingEnd, timeline),
        TimeSpan.of(validationEnd - trainingEnd, timeline),
        TimeSpan.of(steps - validationEnd, timeline));
  }

  /** A share of some steps: in whole days, if there are three. */
  private int part(int count, double oneIn, int horizon) {
    int day = timeline.slotsPerDay();
    int unit = count >= 3 * day ? day : 1;
    long share = Math.max(1, Math.round(count / oneIn / unit)) * unit;
    long most = (long) MOST_WEEKS * RecentDays.week(timeline);
    return Math.max(least(horizon), (int) Math.min(share, most));
  }

  /** Refuses a split whose scores would be of steps that the run has learned from. */
  void requireUnseen(Split split, FitPlan plan) {
    LocalDateTime first =
        timeline.time(split.hasTest() ? split.validationEnd() : split.trainingEnd());
    LocalDateTime unseen = plan.timeline().time(plan.split().validationEnd());
    Require.that(
        split.trainingEnd() >= untrained(plan) && !first.isBefore(unseen),
        "split",
        "it holds out steps that the run has learned from, of the "
            + Words.count(steps, "step")
            + " from "
            + timeline.start(),
        "Lengthen its training period, or leave it out");
  }
}
