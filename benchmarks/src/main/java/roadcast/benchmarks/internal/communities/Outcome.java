package roadcast.benchmarks.internal.communities;

import java.util.List;
import java.util.Optional;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Split;
import roadcast.datasets.internal.Words;
import roadcast.models.internal.communities.Analysis;
import roadcast.models.internal.communities.Grouping;
import roadcast.models.internal.communities.Study;
import roadcast.models.internal.communities.estimates.Estimation;
import roadcast.models.internal.communities.estimates.Monitoring;
import roadcast.training.Listener;
import roadcast.training.internal.settings.CommunitySettings;
import roadcast.training.internal.stages.Order;
import roadcast.training.internal.stages.Prepared;

/** All that the command computes. */
public record Outcome(
    Prepared data,
    CommunitySettings settings,
    Analysis analysis,
    Grouping grouping,
    List<Study> studies,
    Optional<Monitoring> monitoring,
    Estimation.Test test) {

  public static Outcome of(Order order) {
    Listener listener = order.listener();
    CommunitySettings settings = CommunitySettings.of(order.written());
    Prepared data =
        Prepared.of(CommunitySettings.common(order.written()), order.request(), listener);
    int threads = data.threads();
    long seed = data.settings().seed();

    Analysis analysis =
        Analysis.of(
            data.training(), settings.method(), CommunitySettings.SECTION, threads, listener::note);
    analysis.requirePairs(CommunitySettings.SECTION);
    listener.note(
        "Searching "
            + Words.count(analysis.pairs().graph().edges(), "strong pair")
            + ", from "
            + Words.count(analysis.detrender().dates().size(), "training day")
            + ", for communities.");
    Grouping grouping = analysis.group(seed, threads);
    List<Study> studies =
        settings.studies().studies().stream()
            .map(kind -> Study.of(kind, analysis, settings.studies(), seed, threads))
            .toList();
    if (!settings.estimates().estimates()) {
      return new Outcome(
          data, settings, analysis, grouping, studies, Optional.empty(), Estimation.Test.NONE);
    }

    listener.note("Fitting and scoring the estimates.");
    Estimation estimation =
        new Estimation(data.training(), analysis, grouping, settings.estimates(), seed, threads);
    Split split = data.split();
    Readings later = data.dataset().readings().slice(split.validationEnd(), split.testEnd());
    Estimation.Test test = estimation.test(later);
    return new Outcome(
        data, settings, analysis, grouping, studies, Optional.of(estimation.monitoring()), test);
  }

  public List<String> names() {
    return data.dataset().readings().nodes();
  }

  public String name(int link) {
    return names().get(link);
  }

  /** The minutes by which the follower is later. */
  public double lagMinutes(int leader, int follower) {
    return analysis.correlations().lag(leader, follower)
        * (double) analysis.residuals().seconds()
        / 60;
  }
}
