package roadcast.benchmarks.internal.communities;

import java.util.List;
import java.util.Optional;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.support.Words;
import roadcast.models.EstimateSource;
import roadcast.models.internal.communities.CommunityStudies;
import roadcast.models.internal.communities.CorrelationAnalysis;
import roadcast.models.internal.communities.Grouping;
import roadcast.models.internal.communities.LagComparison;
import roadcast.models.internal.communities.estimates.BudgetCurve;
import roadcast.models.internal.communities.estimates.Estimation;
import roadcast.models.internal.communities.estimates.Monitoring;
import roadcast.training.Listener;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.settings.CommunitySettings;
import roadcast.training.internal.settings.TrackingSettings;

/** All that the command computes. */
public record CommunityResults(
    PreparedData data,
    CommunitySettings settings,
    CorrelationAnalysis analysis,
    Grouping grouping,
    List<CommunityStudies> studies,
    LagComparison lags,
    Optional<Monitoring> monitoring,
    Estimation.Test test,
    Optional<BudgetCurve> curve) {

  public static CommunityResults of(ExperimentSpec spec) {
    Listener listener = spec.listener();
    CommunitySettings settings = CommunitySettings.of(spec.written());
    settings.warnings().forEach(listener::warning);
    TrackingSettings.unusedIn(spec.written()).ifPresent(listener::warning);
    PreparedData data =
        PreparedData.of(CommunitySettings.common(spec.written()), spec.request(), listener);
    int threads = data.threads();
    long seed = data.settings().seed();

    CorrelationAnalysis analysis =
        CorrelationAnalysis.of(
            data.training(), settings.method(), CommunitySettings.SECTION, threads, listener::note);
    analysis.requirePairs(CommunitySettings.SECTION);
    listener.note(
        "Searching "
            + Words.count(analysis.pairs().graph().edges(), "strong pair")
            + ", from "
            + Words.count(analysis.detrender().dates().size(), "training day")
            + ", for communities.");
    Grouping grouping = analysis.group(seed, threads);
    List<CommunityStudies> studies =
        settings.studies().studies().stream()
            .map(kind -> CommunityStudies.of(kind, analysis, settings.studies(), seed, threads))
            .toList();
    LagComparison lags = LagComparison.of(analysis.residuals(), seed, threads);
    if (!settings.estimates().estimates()) {
      return new CommunityResults(
          data,
          settings,
          analysis,
          grouping,
          studies,
          lags,
          Optional.empty(),
          Estimation.Test.NONE,
          Optional.empty());
    }
    listener.note("Fitting and scoring the estimates.");
    Split split = data.split();
    Readings all = data.dataset().readings();
    Readings validation = all.slice(split.trainingEnd(), split.validationEnd());
    Readings later = all.slice(split.validationEnd(), split.testEnd());
    Estimation estimation =
        new Estimation(
            data.training(), validation, analysis, grouping, settings.estimates(), seed, threads);
    CommunityResults results =
        new CommunityResults(
            data,
            settings,
            analysis,
            grouping,
            studies,
            lags,
            Optional.of(estimation.monitoring()),
            estimation.test(later),
            estimation.curve(later));
    MonitorVerdict.warnings(results).forEach(listener::warning);
    return results;
  }

  /** The monitored link that counts most for a link; itself, if it is monitored. */
  public int monitorOf(int link) {
    return monitoring.isPresent() ? monitoring.get().monitorOf(link) : grouping.monitorOf(link);
  }

  /** A source's name in a table. */
  public String title(EstimateSource source) {
    return title(source, curve.isPresent());
  }

  /** The same, given whether {@code communities.monitors} chose the monitored links. */
  public static String title(EstimateSource source, boolean budgeted) {
    return budgeted && source == EstimateSource.MONITOR ? "All monitored links" : source.title();
  }

  public List<String> names() {
    return data.dataset().readings().nodes();
  }

  public String name(int link) {
    return names().get(link);
  }

  /** The names of the groups that share a community in all of a study's cases. */
  public List<List<String>> together(CommunityStudies study) {
    return study.together().stream().map(links -> links.stream().map(this::name).toList()).toList();
  }

  /** The minutes by which the follower is later. */
  public double lagMinutes(int leader, int follower) {
    return analysis.correlations().lag(leader, follower)
        * (double) analysis.residuals().seconds()
        / 60;
  }
}
