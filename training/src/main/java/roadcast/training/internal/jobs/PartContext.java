package roadcast.training.internal.jobs;

import java.util.Optional;
import roadcast.datasets.Congestion;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.Compute;
import roadcast.models.Trainer;
import roadcast.models.internal.lookback.CovariateContext;
import roadcast.models.internal.lookback.TargetContext;
import roadcast.models.internal.warm.WarmContext;
import roadcast.models.internal.warm.WarmStart;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.settings.Settings;

/** What a model is shown of its part. */
public record PartContext(
    Readings readings,
    Covariates covariates,
    int trainingSteps,
    int ownedNodes,
    RoadGraph graph,
    DailyProfile profile,
    Optional<Congestion> congestion,
    int targets,
    boolean ranked,
    Settings settings,
    long seed,
    Optional<Trainer> trainerIfAny,
    Compute compute,
    Listener listener,
    Optional<WarmStart> warmStart)
    implements CovariateContext, TargetContext, WarmContext {

  @Override
  public int window() {
    return settings.window();
  }

  @Override
  public int horizon() {
    return settings.horizon();
  }

  @Override
  public Windows windows(int[] origins, int history) {
    Interruption.check();
    return CovariateContext.super.windows(origins, history);
  }

  @Override
  public int carry() {
    return settings.data().carryForward().steps(readings.timeline());
  }

  @Override
  public Trainer trainer() {
    return trainerIfAny.orElseThrow(
        () ->
            new IllegalStateException(settings.model().type() + " declares no training defaults"));
  }

  @Override
  public void note(String message) {
    listener.note(message);
  }
}
