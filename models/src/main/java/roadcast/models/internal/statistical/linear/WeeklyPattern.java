package roadcast.models.internal.statistical.linear;

import roadcast.datasets.Readings;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.FitContext;
import roadcast.models.internal.AutoSwitch;

/** How much the day of the week says about a network's readings. */
public final class WeeklyPattern {
  /** The gain from which {@code weekly: auto} takes a weekly profile. */
  private static final double WORTHWHILE = 0.02;

  private static final int MOST_NODES = 64;

  private WeeklyPattern() {}

  /**
   * The share of a daily median profile's absolute error that a weekly one removes, on days that
   * are left out in turn. It is measured on evenly spaced nodes.
   */
  public static double gain(Readings training) {
    DayKinds calendar = new DayKinds(training.timeline(), training.steps(), date -> false);
    int radius = NodeBaseline.SMOOTHING.steps(training.timeline());
    int nodes = training.nodes().size();
    int sampled = Math.min(nodes, MOST_NODES);
    double daily = 0;
    double weekly = 0;
    for (int i = 0; i < sampled; i++) {
      float[] series = training.series(0, (int) ((long) i * nodes / sampled));
      ProfileFit fit = new ProfileFit(series, calendar, Centre.MEDIAN, radius);
      daily += fit.heldOutLoss();
      weekly += fit.weekly().heldOutLoss();
    }
    return daily > 0 ? 1 - weekly / daily : 0;
  }

  /** Whether a fit takes a weekly profile under its {@code weekly} setting. */
  public static boolean wanted(AutoSwitch setting, FitContext context) {
    Readings training = context.training();
    boolean wanted = setting.isOn(() -> gain(training) >= WORTHWHILE);
    if (setting == AutoSwitch.AUTO) {
      context.note(
          wanted
              ? "The profile goes by time of week, since the training period has a weekly pattern."
              : "The profile goes by time of day, since the training period shows no weekly pattern.");
    } else if (wanted
        && training.steps() < new TimeSpan(2, TimeSpan.Unit.WEEKS).steps(training.timeline())) {
      context.note(
          "The training period is shorter than two weeks, so the weekly profile can tell little more"
              + " than workdays from weekends.");
    }
    return wanted;
  }
}
