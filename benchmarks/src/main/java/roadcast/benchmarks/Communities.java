package roadcast.benchmarks;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.communities.CommunityFolder;
import roadcast.benchmarks.internal.communities.CommunityResults;
import roadcast.benchmarks.internal.communities.CommunitySummary;
import roadcast.benchmarks.internal.report.CommunityPage;
import roadcast.datasets.BadInputException;
import roadcast.models.CommunityStudy;
import roadcast.models.EstimateSource;
import roadcast.models.internal.communities.CommunityStudies;
import roadcast.models.internal.communities.Grouping;
import roadcast.models.internal.communities.estimates.BudgetCurve;
import roadcast.models.internal.communities.estimates.EstimateErrors;
import roadcast.training.Experiment;
import roadcast.training.LinkEstimator;
import roadcast.training.internal.pipeline.ExperimentSpec;

/** Finds the links that move together, and the one to monitor in each such community. */
public final class Communities {
  /**
   * What was found.
   *
   * @param pairs the ordered pairs that count as strong, of which {@code threshold} is the bar
   * @param codeLength Infomap's, in bits per step
   * @param communities largest first
   * @param scores on the test period: every source on the sample, then two on all unmonitored links
   * @param findings all this in sentences
   * @param unit of the errors, if {@code data.unit} gives one
   * @param monitors those of {@code communities.monitors}, in the order of their choice; or none
   * @param budgets the test errors for 1, 2 and more such monitors; or none
   */
  public record Result(
      int links,
      double threshold,
      int pairs,
      double codeLength,
      List<Community> communities,
      List<Score> scores,
      List<Stability> studies,
      List<String> findings,
      boolean synthetic,
      Path report,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String unit,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> monitors,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Budget> budgets) {
    /** A result without a unit or a budget of monitors. */
    public Result(
        int links,
        double threshold,
        int pairs,
        double codeLength,
        List<Community> communities,
        List<Score> scores,
        List<Stability> studies,
        List<String> findings,
        boolean synthetic,
        Path report) {
      this(
          links,
          threshold,
          pairs,
          codeLength,
          communities,
          scores,
          studies,
          findings,
          synthetic,
          report,
          null,
          List.of(),
          List.of());
    }
  }

  /**
   * The test errors on the links that some monitors leave; NaN without test readings.
   *
   * @param link the last of the monitors to be chosen
   * @param gain the percentage by which the RMSE is below the historical average's on those links
   * @param randomGain the same for as many random links
   */
  public record Budget(int monitors, String link, double rmse, double gain, double randomGain) {}

  /** Links, of which {@code monitor} is the most influential. */
  public record Community(String monitor, List<String> links) {}

  /**
   * The errors of estimates from one source, pooled over {@code links} links.
   *
   * @param sampled whether they are the sample that every source has, or all unmonitored links
   * @param coverage the percentage of the readings within their 90% interval, of this mean width
   */
  public record Score(
      EstimateSource source,
      boolean sampled,
      int links,
      long count,
      double mae,
      double rmse,
      double coverage,
      double width) {}

  /**
   * A study.
   *
   * @param agreement the mean adjusted Rand index over all pairs of its cases, but for those in
   *     which every link stands alone; NaN if fewer than two are left
   * @param together the groups that share a community in all those cases
   */
  public record Stability(
      CommunityStudy study,
      List<Case> cases,
      double agreement,
      List<List<String>> together,
      String summary) {}

  /**
   * One case of a study.
   *
   * @param alone the communities of one link
   * @param agreement the adjusted Rand index with the main result; NaN if every link stands alone
   */
  public record Case(
      String name, double threshold, int pairs, int communities, int alone, double agreement) {}

  private Communities() {}

  /**
   * Analyses the training period under the {@code communities} section, scores the estimates on the
   * test period, and writes tables, a report and what {@link LinkEstimator} loads. Earlier
   * communities in the folder are replaced once the new ones are found.
   *
   * @throws BadInputException if the settings, the data or the folder cannot be used
   */
  public static Result find(Experiment experiment, Path out) {
    ExperimentSpec spec = Experiments.spec(experiment);
    CommunityFolder folder = new CommunityFolder(out, spec.written());
    CommunityResults results = CommunityResults.of(spec);
    folder.write(results, () -> CommunityPage.write(results, folder.report()));
    Grouping grouping = results.grouping();
    List<Budget> budgets =
        results.curve().stream()
            .flatMap(curve -> curve.points().stream())
            .map(
                point ->
                    new Budget(
                        point.monitors(),
                        results.name(point.link()),
                        point.test().rmse(),
                        point.test().gain(),
                        point.random().gain()))
            .toList();
    return new Result(
        results.names().size(),
        results.analysis().pairs().threshold(),
        results.analysis().pairs().graph().edges(),
        grouping.codeLength(),
        IntStream.range(0, grouping.communities())
            .mapToObj(grouping::members)
            .map(
                links ->
                    new Community(
                        results.name(grouping.monitorOf(links[0])),
                        Arrays.stream(links).mapToObj(results::name).toList()))
            .toList(),
        CommunitySummary.scores(results).stream().map(Communities::score).toList(),
        results.studies().stream().map(study -> stability(study, results)).toList(),
        CommunitySummary.withVerdict(results),
        results.data().dataset().synthetic(),
        folder.report(),
        results.data().dataset().unit(),
        budgets.stream()
            .limit(results.curve().map(BudgetCurve::budget).orElse(0))
            .map(Budget::link)
            .toList(),
        budgets);
  }

  private static Score score(CommunitySummary.Pooled pooled) {
    EstimateErrors errors = pooled.errors();
    return new Score(
        pooled.source(),
        pooled.sampled(),
        pooled.links(),
        errors.count(),
        errors.mae(),
        errors.rmse(),
        errors.coverage(),
        errors.width());
  }

  private static Stability stability(CommunityStudies study, CommunityResults results) {
    return new Stability(
        study.kind(),
        study.cases().stream()
            .map(
                each ->
                    new Case(
                        each.name(),
                        each.threshold(),
                        each.pairs(),
                        each.grouping().communities(),
                        each.grouping().alone(),
                        each.agreement(results.grouping())))
            .toList(),
        study.agreement(),
        results.together(study),
        CommunitySummary.describe(study));
  }
}
