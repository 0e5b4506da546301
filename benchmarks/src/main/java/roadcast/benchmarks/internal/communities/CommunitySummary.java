package roadcast.benchmarks.internal.communities;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import roadcast.datasets.internal.support.Words;
import roadcast.models.EstimateSource;
import roadcast.models.internal.communities.CommunityStudies;
import roadcast.models.internal.communities.Grouping;
import roadcast.models.internal.communities.LagComparison;
import roadcast.models.internal.communities.estimates.EstimateErrors;
import roadcast.models.internal.communities.estimates.Estimation.Tested;
import roadcast.training.internal.settings.CommunitySettings;

/** Puts the results into the numbers and sentences that the command and its report show. */
public final class CommunitySummary {
  /** The size up to which a community is not too large, whatever its share. */
  private static final int FEW = 10;

  private static final double LEVEL = 0.05;

  private CommunitySummary() {}

  /** The errors of one source, pooled over the sampled links or over all unmonitored ones. */
  public record Pooled(EstimateSource source, boolean sampled, int links, EstimateErrors errors) {}

  /** Every source on the sample, and then two on all unmonitored links. */
  public static List<Pooled> scores(CommunityResults results) {
    List<Tested> sample = results.test().sample();
    List<Tested> all = results.test().links();
    List<Pooled> scores = new ArrayList<>();
    if (!sample.isEmpty()) {
      for (EstimateSource source : EstimateSource.values()) {
        scores.add(new Pooled(source, true, sample.size(), pool(sample, source)));
      }
    }
    if (all.size() > sample.size()) {
      for (EstimateSource source :
          List.of(EstimateSource.MONITOR, EstimateSource.HISTORICAL_AVERAGE)) {
        scores.add(new Pooled(source, false, all.size(), pool(all, source)));
      }
    }
    return scores;
  }

  static EstimateErrors pool(List<Tested> links, EstimateSource source) {
    return links.stream()
        .map(link -> link.errors(source))
        .reduce(EstimateErrors.NONE, EstimateErrors::plus);
  }

  public static List<String> findings(CommunityResults results) {
    Grouping grouping = results.grouping();
    int links = results.names().size();
    int largest = grouping.members(0).length;
    List<String> findings = new ArrayList<>();
    findings.add(
        String.format(
            Locale.ROOT,
            "%s form %,d %s%s. The largest has %s%s.",
            Words.count(links, "link"),
            grouping.communities(),
            grouping.communities() == 1 ? "community" : "communities",
            results.curve().isPresent() ? "" : ", with one link to monitor in each",
            Words.count(largest, "link"),
            grouping.alone() == 0
                ? ""
                : "; "
                    + Words.count(grouping.alone(), "link")
                    + (grouping.alone() == 1 ? " stands" : " stand")
                    + " alone"));
    if (2 * largest > links - grouping.alone() && largest > FEW) {
      findings.add(
          "One community holds most of the related links. A higher communities.percentile or threshold gives smaller ones; the study by threshold shows how many.");
    }
    List<Tested> sample = results.test().sample();
    if (!sample.isEmpty()) {
      findings.add(
          compare(
              sample,
              EstimateSource.COMMUNITY,
              "its community",
              EstimateSource.NETWORK,
              "the whole road network"));
      findings.add(
          compare(
              sample,
              EstimateSource.MONITOR,
              results.curve().isPresent() ? "all monitored links" : "its monitored link",
              EstimateSource.HISTORICAL_AVERAGE,
              "the historical average"));
      findings.add(
          compare(
              sample,
              EstimateSource.BEST_MONITOR,
              "the best of " + Words.count(results.test().monitors(), "monitored link"),
              EstimateSource.RANDOM_MONITORS,
              "the best of as many random links"));
    } else if (results.monitoring().isPresent()) {
      findings.add(
          "The estimates are not scored: the test period has no reading of an unmonitored link within "
              + results.settings().method().schedule().describe()
              + ". Change split to score them.");
    }
    return List.copyOf(findings);
  }

  /** The verdict on a budget of monitors, if there is one, and then the findings. */
  public static List<String> withVerdict(CommunityResults results) {
    List<String> all = new ArrayList<>();
    if (results.curve().isPresent()) {
      all.add(MonitorVerdict.answer(results));
      all.addAll(MonitorVerdict.reasons(results));
    }
    all.addAll(findings(results));
    return List.copyOf(all);
  }

  /** The comparison with lag 0, in sentences. */
  public static String describe(LagComparison lags) {
    return String.format(
        Locale.ROOT,
        "The best lag raises the mean size of a correlation from %.3f at lag 0 to %.3f, by %.0f%%. Links made unrelated, by turning each one's day at random, gain %.0f%% from the same search.",
        lags.meanAtZero(),
        lags.meanAtBest(),
        lags.gain(),
        lags.gainByChance());
  }

  private static String compare(
      List<Tested> sample,
      EstimateSource one,
      String name,
      EstimateSource other,
      String otherName) {
    double own = pool(sample, one).rmse();
    double rival = pool(sample, other).rmse();
    return String.format(
        Locale.ROOT,
        "A link is estimated %s by %s %s by %s: RMSE %s against %s. It wins on %d of %s.",
        own == rival ? "as well" : own < rival ? "better" : "worse",
        name,
        own == rival ? "as" : "than",
        otherName,
        Words.fixed(own, 3),
        Words.fixed(rival, 3),
        sample.stream().filter(link -> link.errors(one).rmse() < link.errors(other).rmse()).count(),
        Words.count(sample.size(), "link"));
  }

  /** How far a study's cases agree, in sentences. */
  public static String describe(CommunityStudies study) {
    return agreement(study) + chance(study) + blanks(study);
  }

  private static String chance(CommunityStudies study) {
    List<Double> shuffled = study.shuffled();
    if (shuffled.isEmpty() || Double.isNaN(study.agreement())) {
      return "";
    }
    double chance = study.chanceOfLessAgreement();
    return String.format(
        Locale.ROOT,
        " Days dealt at random agree by %.2f (%.2f to %.2f in %s), %s (p = %.2f).",
        shuffled.stream().mapToDouble(Double::doubleValue).average().orElseThrow(),
        shuffled.get(0),
        shuffled.get(shuffled.size() - 1),
        Words.count(shuffled.size(), "shuffle"),
        chance <= LEVEL
            ? "so the weekdays differ by more than chance"
            : 1.0 / (1 + shuffled.size()) > LEVEL
                ? "but a verdict needs 19 shuffles"
                : "so the weekdays are not shown to differ by more than chance",
        chance);
  }

  private static String agreement(CommunityStudies study) {
    List<List<Integer>> together = study.together();
    double agreement = study.agreement();
    return Double.isNaN(agreement)
        ? "Fewer than two cases can be compared."
        : String.format(
            Locale.ROOT,
            "The cases agree with each other by %.2f (adjusted Rand index). Always together: %s, in %s.",
            agreement,
            Words.count(together.stream().mapToInt(List::size).sum(), "link"),
            Words.count(together.size(), "group"));
  }

  private static String blanks(CommunityStudies study) {
    List<String> names =
        study.cases().stream()
            .filter(CommunityStudies.Case::blank)
            .map(CommunityStudies.Case::name)
            .toList();
    return names.isEmpty()
        ? ""
        : " Left out, as every link stands alone there: "
            + String.join(", ", names)
            + ". "
            + study.spec().remedyForNoPair(CommunitySettings.SECTION)
            + ".";
  }
}
