package roadcast.benchmarks.internal.comparison;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import roadcast.datasets.Readings;
import roadcast.models.ModelSpec;
import roadcast.models.internal.ensemble.Ensemble;
import roadcast.models.internal.statistical.StatisticalSpec;
import roadcast.models.internal.statistical.linear.WeeklyPattern;
import roadcast.training.internal.settings.Settings;

/** Finds a comparison that is unfair because its statistical models all ignore the weekday. */
final class WeeklyWarning {
  /** Below this {@link WeeklyPattern#gain}, the latest readings make up for most of the pattern. */
  private static final double STRONG = 0.15;

  private WeeklyWarning() {}

  /** The warning, if one is due. Nothing is assumed of a model from elsewhere. */
  static Optional<String> of(Collection<Settings> models, Readings training) {
    List<ModelSpec> statistical =
        models.stream()
            .filter(model -> model.training() == null)
            .map(model -> model.model().spec())
            .toList();
    boolean ignored =
        !statistical.isEmpty() && statistical.stream().allMatch(WeeklyWarning::ignoresWeekday);
    double gain = ignored ? WeeklyPattern.gain(training) : 0;
    return gain < STRONG
        ? Optional.empty()
        : Optional.of(
            "The training period has a weekly pattern: a profile by time of week has "
                + Math.round(100 * gain)
                + "% less error than one by time of day. The statistical models here ignore it,"
                + " so they look worse than they need to. Add a model of the type median-ar, or"
                + " give ar, arima, jcm-ar or jcm-tar model.weekly=true under a new label.");
  }

  private static boolean ignoresWeekday(ModelSpec spec) {
    return spec instanceof Ensemble ensemble
        ? ensemble.members().stream().allMatch(member -> ignoresWeekday(member.spec()))
        : spec instanceof StatisticalSpec known && known.ignoresWeekday();
  }
}
