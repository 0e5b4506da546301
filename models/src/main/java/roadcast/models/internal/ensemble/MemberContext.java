package roadcast.models.internal.ensemble;

import java.util.Optional;
import java.util.function.Supplier;
import roadcast.datasets.Congestion;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Trainer;
import roadcast.models.internal.lookback.CovariateContext;
import roadcast.models.internal.lookback.TargetContext;
import roadcast.models.internal.warm.WarmContext;
import roadcast.models.internal.warm.WarmStart;

/** What a member is shown: all that its ensemble is, but with a seed and a trainer of its own. */
record MemberContext(
    FitContext whole, long seed, Supplier<Trainer> ownTrainer, Optional<WarmStart> warmStart)
    implements CovariateContext, TargetContext, WarmContext {
  @Override
  public int targets() {
    return 1;
  }

  @Override
  public boolean ranked() {
    return TargetContext.ranked(whole);
  }

  @Override
  public Readings readings() {
    return whole.readings();
  }

  @Override
  public int trainingSteps() {
    return whole.trainingSteps();
  }

  @Override
  public int ownedNodes() {
    return whole.ownedNodes();
  }

  @Override
  public RoadGraph graph() {
    return whole.graph();
  }

  @Override
  public DailyProfile profile() {
    return whole.profile();
  }

  @Override
  public Optional<Congestion> congestion() {
    return whole.congestion();
  }

  @Override
  public int window() {
    return whole.window();
  }

  @Override
  public int horizon() {
    return whole.horizon();
  }

  @Override
  public int carry() {
    return whole.carry();
  }

  @Override
  public Compute compute() {
    return whole.compute();
  }

  @Override
  public Trainer trainer() {
    return ownTrainer.get();
  }

  @Override
  public Covariates covariates() {
    return CovariateContext.of(whole);
  }

  @Override
  public Windows windows(int[] origins, int history) {
    return whole.windows(origins, history);
  }

  @Override
  public void note(String message) {
    whole.note(message);
  }
}
