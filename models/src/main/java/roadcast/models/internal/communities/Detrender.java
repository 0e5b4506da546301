package roadcast.models.internal.communities;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Seeds;
import roadcast.datasets.internal.support.Words;

/** Cuts the training part into the chosen days and hours, and takes their residuals. */
public final class Detrender {
  private static final int FEWEST_DAYS = 2;

  private final Readings training;
  private final InfomapSpec spec;
  private final String section;
  private final long seconds;
  private final int firstSlot;
  private final int slots;
  private final int half;

  /** For each day, the step at each of its slots, or -1. */
  private final Map<LocalDate, int[]> days = new TreeMap<>();

  /** Refuses readings that the settings, which are those of {@code section}, do not fit. */
  Detrender(Readings training, InfomapSpec spec, String section) {
    this.training = training;
    this.spec = spec;
    this.section = section;
    Timeline timeline = training.timeline();
    AnalysedHours schedule = spec.schedule();
    seconds = timeline.interval().toSeconds();
    firstSlot = (int) ((60L * schedule.from() + seconds - 1) / seconds);
    slots = (int) ((60L * schedule.to() + seconds - 1) / seconds) - firstSlot;
    half = spec.detrend() == Detrending.NONE ? 0 : spec.trend().steps(timeline) / 2;
    requireRoom();
    for (int step = 0; step < training.steps(); step++) {
      LocalDateTime time = timeline.time(step);
      int slot = timeline.slot(step) - firstSlot;
      if (slot >= 0 && slot < slots && schedule.days().contains(time.getDayOfWeek())) {
        days.computeIfAbsent(time.toLocalDate(), date -> noSteps())[slot] = step;
      }
    }
    days.values().removeIf(steps -> 2 * Arrays.stream(steps).filter(s -> s >= 0).count() < slots);
    Require.that(
        days.size() >= FEWEST_DAYS,
        section + ".days",
        String.format(
            "too few days: the training period, from %s to %s, has %s within %s, and %s are needed",
            timeline.start(),
            timeline.time(training.steps() - 1L),
            Words.count(days.size(), "day"),
            schedule.describe(),
            FEWEST_DAYS),
        "Add weekdays to "
            + section
            + ".days, enlarge the training period with split, or give more data");
  }

  private int[] noSteps() {
    int[] steps = new int[slots];
    Arrays.fill(steps, -1);
    return steps;
  }

  private void requireRoom() {
    String interval = Words.duration(training.timeline().interval());
    boolean detrends = spec.detrend() != Detrending.NONE;
    Require.that(
        !detrends || half > 0,
        section + ".trend",
        spec.trend()
            + " is less than two steps of "
            + interval
            + ", so the trend would be the readings",
        "Give at least " + Words.duration(training.timeline().interval().multipliedBy(2)));
    String remedy =
        "Widen " + section + ".hours" + (detrends ? ", or shorten " + section + ".trend" : "");
    Require.that(
        !detrends || slots > 2L * half,
        section + ".hours",
        spec.hours() + " is shorter than the trend's window of " + spec.trend() + " and a step",
        remedy);
    Require.that(
        lags() <= Byte.MAX_VALUE,
        section + ".lag",
        spec.lag() + " is more than " + Byte.MAX_VALUE + " steps of " + interval,
        "Shorten it, or resample with data.interval");
    Require.that(
        length() - lags() >= Residuals.FEWEST_STEPS,
        section + ".hours",
        String.format(
            "%s leaves %s a day to correlate, and lags of up to %s need %s",
            spec.hours(),
            Words.count(length(), "step"),
            spec.lag(),
            lags() + Residuals.FEWEST_STEPS),
        remedy + " or " + section + ".lag");
  }

  private int lags() {
    return spec.lag().steps(training.timeline());
  }

  private int length() {
    return slots - 2 * half;
  }

  /** With fewer than two periods, the periodic part would take up the residuals. */
  private boolean adjusts() {
    return spec.periodic() && length() >= 2 * (2 * half + 1);
  }

  /** The days that are used, in order. */
  public List<LocalDate> dates() {
    return List.copyOf(days.keySet());
  }

  /** A link's decomposition on one of the {@link #dates}. */
  public DayParts parts(int link, LocalDate date) {
    return parts(link, date, adjusts());
  }

  private DayParts parts(int link, LocalDate date, boolean adjust) {
    int[] steps = days.getOrDefault(date, noSteps());
    double[] day = new double[slots];
    for (int slot = 0; slot < slots; slot++) {
      day[slot] = steps[slot] < 0 ? Double.NaN : training.value(0, link, steps[slot]);
      if (day[slot] < 0 && spec.detrend() == Detrending.MULTIPLICATIVE) {
        throw new BadInputException(
            section + ".detrend",
            String.format(
                "%s reads %s at %s, and a multiplicative trend needs readings of 0 or more",
                Words.quote(training.nodes().get(link)),
                Words.number(day[slot]),
                training.timeline().time(steps[slot])),
            "Set it to additive, or list the value in data.missing");
      }
    }
    return DayParts.of(day, spec.detrend(), half, adjust);
  }

  /** Every link's residuals, averaged over the days of each weekday: equation 5. */
  Residuals residuals(Consumer<String> notes) {
    explain(likeDays(), notes);
    return averages(likeDays(), adjusts());
  }

  /**
   * The same with the periodic part left in. That part is a mean over the whole day, so removing it
   * copies a jam, inverted, into every other time of day.
   */
  Residuals withPeriodicPart() {
    return averages(likeDays(), false);
  }

  private Map<DayOfWeek, List<LocalDate>> likeDays() {
    Map<DayOfWeek, List<LocalDate>> alike = new TreeMap<>();
    dates().forEach(d -> alike.computeIfAbsent(d.getDayOfWeek(), w -> new ArrayList<>()).add(d));
    return alike;
  }

  /** As if the days had been dealt to the weekdays at random, as many to each as it has. */
  Residuals shuffled(SplittableRandom random) {
    List<LocalDate> dates = dates();
    PrimitiveIterator.OfInt order =
        Arrays.stream(Seeds.permutation(dates.size(), random)).iterator();
    Map<DayOfWeek, List<LocalDate>> dealt = likeDays();
    dealt.values().forEach(own -> own.replaceAll(date -> dates.get(order.nextInt())));
    return averages(dealt, adjusts());
  }

  private Residuals averages(Map<DayOfWeek, List<LocalDate>> alike, boolean adjust) {
    float[][][] values = new float[alike.size()][training.nodes().size()][];
    int weekday = 0;
    for (List<LocalDate> dates : alike.values()) {
      Arrays.setAll(values[weekday++], link -> average(link, dates, adjust));
    }
    return new Residuals(
        List.copyOf(alike.keySet()), values, (firstSlot + half) * seconds, seconds, lags());
  }

  private float[] average(int link, List<LocalDate> dates, boolean adjust) {
    double[] sums = new double[length()];
    int[] counts = new int[length()];
    for (LocalDate date : dates) {
      double[] residual = parts(link, date, adjust).residual();
      for (int t = 0; t < sums.length; t++) {
        if (!Double.isNaN(residual[t])) {
          sums[t] += residual[t];
          counts[t]++;
        }
      }
    }
    float[] means = new float[sums.length];
    for (int t = 0; t < means.length; t++) {
      means[t] = counts[t] == 0 ? Float.NaN : (float) (sums[t] / counts[t]);
    }
    return means;
  }

  private void explain(Map<DayOfWeek, List<LocalDate>> alike, Consumer<String> notes) {
    List<String> absent =
        spec.schedule().days().stream()
            .filter(day -> !alike.containsKey(day))
            .map(AnalysedHours::name)
            .toList();
    if (!absent.isEmpty()) {
      notes.accept("The training period has no " + String.join(" or ", absent) + ".");
    }
    if (alike.size() == days.size()) {
      notes.accept("The training period has no weekday twice, so no residuals are averaged.");
    }
    if (spec.detrend() != Detrending.NONE && spec.periodic() && !adjusts()) {
      notes.accept(
          "No periodic component is removed: the hours leave fewer than two of its periods.");
    }
    if (lags() == 0 && spec.lag().amount() > 0) {
      notes.accept(
          "The longest lag, " + spec.lag() + ", is less than a step, so only lag 0 is tried.");
    }
  }
}
