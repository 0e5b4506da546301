package roadcast.benchmarks.internal.report;

import static roadcast.benchmarks.internal.report.NumberFormats.fixed;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.benchmarks.internal.communities.CommunityResults;
import roadcast.benchmarks.internal.communities.CommunitySummary;
import roadcast.benchmarks.internal.communities.MonitorVerdict;
import roadcast.datasets.internal.support.Words;
import roadcast.models.EstimateSource;
import roadcast.models.internal.communities.CommunityStudies;
import roadcast.models.internal.communities.Grouping;
import roadcast.models.internal.communities.InfomapSpec;
import roadcast.models.internal.communities.estimates.BudgetCurve;

/** The report of the {@code communities} command. */
public final class CommunityPage {
  private static final int MOST_ROWS = 100;

  private record View(
      String title,
      boolean synthetic,
      String answer,
      List<String> warnings,
      List<String> reasons,
      List<String> findings,
      List<ReportTable> budgets,
      List<String> lags,
      String scope,
      String mapCaption,
      String matrixCaption,
      List<ReportTable> scores,
      List<ReportTable> details,
      ReportTable communities,
      List<StudyView> studies) {}

  private record StudyView(ReportTable cases, List<String> together) {}

  private CommunityPage() {}

  public static void write(CommunityResults results, Path file) {
    int links = results.names().size();
    CommunityCharts charts = CommunityCharts.of(results);
    int drawn = charts.matrix().links().size();
    boolean scored = !results.test().links().isEmpty();
    View view =
        new View(
            "Link communities",
            results.data().dataset().synthetic(),
            MonitorVerdict.answer(results),
            MonitorVerdict.warnings(results),
            MonitorVerdict.reasons(results),
            CommunitySummary.findings(results),
            results.curve().stream().map(curve -> budgets(curve, results)).toList(),
            results.analysis().residuals().lags() > 0 && Double.isFinite(results.lags().gain())
                ? List.of(CommunitySummary.describe(results.lags()))
                : List.of(),
            scope(results),
            (results.data().dataset().coordinates().isEmpty()
                    ? "There are no coordinates, so each community is drawn as a cluster."
                    : "North is up.")
                + " At most "
                + CommunityCharts.partners(links)
                + " of a link's strongest pairs are shown.",
            drawn < links ? "Of the links, " + drawn + " are drawn, evenly spaced." : "",
            scored ? List.of(scores(results)) : List.of(),
            scored ? List.of(byLink(results)) : List.of(),
            communities(results),
            results.studies().stream().map(study -> study(study, results)).toList());
    Html.write("communities", view, charts, results.data().dataset().unit(), file);
  }

  private static String scope(CommunityResults results) {
    InfomapSpec spec = results.settings().method();
    List<LocalDate> dates = results.analysis().detrender().dates();
    return String.format(
        Locale.ROOT,
        "From %s, %s to %s; %s. Detrending: %s. With lags of up to %s, %s reach a correlation of %.3f in size. The code length is %.3f bits.",
        Words.count(dates.size(), "training day"),
        dates.get(0),
        dates.get(dates.size() - 1),
        spec.schedule().describe(),
        Words.of(spec.detrend()),
        spec.lag(),
        Words.count(results.analysis().pairs().graph().edges(), "strong pair"),
        results.analysis().pairs().threshold(),
        results.grouping().codeLength());
  }

  private static ReportTable scores(CommunityResults results) {
    String unit = results.data().dataset().unit();
    List<LocalDateTime> times = results.test().times();
    return new ReportTable(
        "Estimates",
        "Best first: on all unmonitored links, and then on a sample that has every source. A link is estimated from other links at the same time, on the test days from "
            + times.get(0).toLocalDate()
            + " to "
            + times.get(times.size() - 1).toLocalDate()
            + ". A link's best is the one that correlates best with it: among the monitored links, or among "
            + Words.count(results.test().monitors(), "random link")
            + ". Silent and constant links count in neither.",
        List.of(
            "Estimated from",
            "Links",
            Words.heading("MAE", unit),
            Words.heading("RMSE", unit),
            "In 90% interval",
            Words.heading("Its width", unit)),
        CommunitySummary.scores(results).stream()
            .sorted(
                Comparator.comparing(CommunitySummary.Pooled::sampled)
                    .thenComparingDouble(score -> score.errors().rmse()))
            .map(
                score ->
                    List.of(
                        results.title(score.source()),
                        fixed(score.links(), 0),
                        fixed(score.errors().mae(), 3),
                        fixed(score.errors().rmse(), 3),
                        fixed(score.errors().coverage(), 1) + "%",
                        fixed(score.errors().width(), 2)))
            .toList());
  }

  private static ReportTable budgets(BudgetCurve curve, CommunityResults results) {
    return new ReportTable(
        "The links to monitor, in the order of their choice",
        "Each row scores that link together with those above it. All rows are in budgets.csv. The covariances are shrunk by "
            + Words.number(curve.shrinkage())
            + ".",
        List.of(
            "Link",
            "Monitors",
            Words.heading("RMSE of the rest", results.data().dataset().unit()),
            "Gain (%)",
            "Gain of random links (%)"),
        curve.points().stream()
            .limit(Math.min(MOST_ROWS, curve.budget()))
            .map(
                point ->
                    List.of(
                        results.name(point.link()),
                        fixed(point.monitors(), 0),
                        fixed(point.test().rmse(), 2),
                        fixed(point.test().gain(), 1),
                        fixed(point.random().gain(), 1)))
            .toList());
  }

  private static ReportTable byLink(CommunityResults results) {
    return new ReportTable(
        Words.heading("RMSE of each sampled link", results.data().dataset().unit()),
        "The largest error of the saved estimates comes first. All links are in estimates.csv.",
        Stream.concat(Stream.of("Link"), Stream.of(EstimateSource.values()).map(results::title))
            .toList(),
        results.test().sample().stream()
            .sorted(Comparator.comparingDouble(link -> -link.errors(EstimateSource.MONITOR).rmse()))
            .limit(MOST_ROWS)
            .map(
                link ->
                    Stream.concat(
                            Stream.of(results.name(link.link())),
                            Stream.of(EstimateSource.values())
                                .map(source -> fixed(link.errors(source).rmse(), 2)))
                        .toList())
            .toList());
  }

  private static ReportTable communities(CommunityResults results) {
    Grouping grouping = results.grouping();
    return new ReportTable(
        "The communities, largest first",
        "All links are in members.csv.",
        List.of(
            "Community",
            results.curve().isPresent() ? "Most influential link" : "Monitored link",
            "Links"),
        IntStream.range(0, Math.min(MOST_ROWS, grouping.communities()))
            .mapToObj(
                i ->
                    List.of(
                        String.valueOf(i),
                        results.name(grouping.monitorOf(grouping.members(i)[0])),
                        fixed(grouping.members(i).length, 0)))
            .toList());
  }

  private static StudyView study(CommunityStudies study, CommunityResults results) {
    List<List<String>> rows = new ArrayList<>();
    for (CommunityStudies.Case each : study.cases()) {
      rows.add(
          List.of(
              each.name(),
              fixed(each.threshold(), 3),
              fixed(each.pairs(), 0),
              fixed(each.grouping().communities(), 0),
              fixed(each.grouping().alone(), 0),
              fixed(each.agreement(results.grouping()), 2)));
    }
    return new StudyView(
        new ReportTable(
            "By " + Words.of(study.kind()).replace('-', ' '),
            CommunitySummary.describe(study),
            List.of(
                "Case",
                "Threshold",
                "Strong pairs",
                "Communities",
                "Of one link",
                "Agreement with the main result"),
            rows),
        results.together(study).stream()
            .limit(MOST_ROWS)
            .map(links -> String.join(", ", links))
            .toList());
  }
}
