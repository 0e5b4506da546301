package roadcast.benchmarks.internal.communities;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roadcast.datasets.internal.support.Words;
import roadcast.models.EstimateSource;
import roadcast.models.internal.communities.estimates.BudgetCurve;
import roadcast.models.internal.communities.estimates.Estimation;
import roadcast.models.internal.communities.estimates.Monitoring;

/** Says in plain words what the monitored links are worth. */
public final class MonitorVerdict {
  /** A gain below this percentage is called slight. */
  private static final double SLIGHT = 3;

  private MonitorVerdict() {}

  /** How many links to monitor, and what that gains over the historical average. */
  public static String answer(CommunityResults results) {
    int links = results.names().size();
    long monitored =
        IntStream.range(0, links).filter(link -> results.monitorOf(link) == link).count();
    String which =
        String.format(
            Locale.ROOT,
            "%,d of the %s%s",
            monitored,
            Words.count(links, "link"),
            results.curve().isPresent() ? "" : ", one in each community,");
    List<Estimation.Tested> tested = results.test().links();
    double own = CommunitySummary.pool(tested, EstimateSource.MONITOR).rmse();
    double usual = CommunitySummary.pool(tested, EstimateSource.HISTORICAL_AVERAGE).rmse();
    double gain = 100 * (1 - own / usual);
    if (!Double.isFinite(gain)) {
      return which + " can be monitored for the rest. How well is not measured.";
    }
    String unit = results.data().dataset().unit();
    return String.format(
        Locale.ROOT,
        "Monitoring %s %s: the other links are estimated with %.1f%% %s error than by their historical average (RMSE %s against %s).",
        which,
        gain <= 0 ? "does not help" : gain < SLIGHT ? "hardly helps" : "helps",
        Math.abs(gain),
        gain < 0 ? "more" : "less",
        Words.fixed(own, 2),
        Words.amount(Words.fixed(usual, 2), unit));
  }

  /** Whether the choice matters, what another budget gives, and whether the intervals hold. */
  public static List<String> reasons(CommunityResults results) {
    if (results.test().links().isEmpty()) {
      return List.of();
    }
    List<String> reasons = new ArrayList<>();
    results.curve().ifPresent(curve -> reasons.addAll(alternatives(curve)));
    reasons.add(
        String.format(
            Locale.ROOT,
            "The 90%% intervals hold %.1f%% of the test readings.",
            CommunitySummary.pool(results.test().links(), EstimateSource.MONITOR).coverage()));
    if (results.curve().isEmpty()) {
      reasons.add(
          "Set communities.monitors to a number of links to have them chosen for what they tell of the others, with calibrated intervals.");
    }
    return reasons;
  }

  private static List<String> alternatives(BudgetCurve curve) {
    BudgetCurve.Point own = curve.atBudget();
    String random =
        String.format(
            Locale.ROOT,
            "As many random links gain %.1f%%. The chosen ones beat %d of %d such draws.",
            own.random().gain(),
            own.beaten(),
            own.draws().size());
    String others =
        IntStream.of(curve.budget() / 2, curve.points().size())
            .filter(count -> count > 0 && count != curve.budget())
            .mapToObj(count -> curve.points().get(count - 1))
            .filter(point -> Double.isFinite(point.test().gain()))
            .map(
                point ->
                    String.format(
                        Locale.ROOT,
                        "%s would gain %.1f%%",
                        Words.count(point.monitors(), "monitor"),
                        point.test().gain()))
            .collect(Collectors.joining(", and "));
    return others.isEmpty() ? List.of(random) : List.of(random, others + ".");
  }

  /** What limits the estimates from a budget of monitors. */
  public static List<String> warnings(CommunityResults results) {
    if (results.curve().isEmpty()) {
      return List.of();
    }
    List<String> warnings = new ArrayList<>();
    if (!results.curve().get().calibrated()) {
      warnings.add(
          "The intervals are not calibrated, and take errors to be normal: the validation period has too few readings within "
              + results.settings().method().schedule().describe()
              + ". Change split to give it more.");
    }
    Monitoring monitoring = results.monitoring().orElseThrow();
    List<String> unknown =
        IntStream.range(0, results.names().size())
            .filter(link -> monitoring.monitorOf(link) != link && !monitoring.estimates(link))
            .mapToObj(results::name)
            .toList();
    if (!unknown.isEmpty()) {
      warnings.add(
          "There are no estimates of "
              + Words.listed(unknown, "link")
              + ", for want of a training reading other than 0.");
    }
    return warnings;
  }
}
