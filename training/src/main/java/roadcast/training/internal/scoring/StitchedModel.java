package roadcast.training.internal.scoring;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.support.RefusalKind;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
import roadcast.models.internal.lookback.Distribution;
import roadcast.models.internal.lookback.JointForecaster;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.internal.lookback.LookbackForecaster;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.PartLayout;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.Settings;

/**
 * The forecasters of all parts, as one. A node in several parts gets their weighted mean.
 *
 * <p>It runs on any device wherever it was trained, and one thread calls it at a time.
 */
public final class StitchedModel implements AutoCloseable {
  private record Part(PartLayout layout, DailyProfile profile, Forecaster forecaster) {}

  private final ComputePool pool;
  private final List<Part> parts = new ArrayList<>();
  private final Settings settings;

  /** By target, as {@code floors} are. */
  private final List<DailyProfile> profiles;

  private final List<Float> floors;

  /** Those of each part's nodes. */
  private List<Covariates> covariates = List.of();

  /** The model of a complete run's ranked target. */
  public static StitchedModel of(
      StoredRun run, Settings settings, Covariates covariates, List<ComputeSpec> scopes) {
    return of(run, List.of(run.intervals()), settings, covariates, scopes);
  }

  /** The model of a complete run's first targets, whose intervals these are. */
  public static StitchedModel of(
      StoredRun run,
      List<Intervals> intervals,
      Settings settings,
      Covariates covariates,
      List<ComputeSpec> scopes) {
    return new StitchedModel(
        settings,
        covariates,
        run.layout(),
        run::model,
        intervals.stream().map(Intervals::floor).toList(),
        scopes);
  }

  /**
   * Loads the parts' models. The parts forecast side by side, in the given scopes in turn.
   *
   * @param floors one for each of the first targets, which alone it forecasts, and never below that
   */
  public StitchedModel(
      Settings settings,
      Covariates covariates,
      FitLayout layout,
      IntFunction<ModelState> models,
      List<Float> floors,
      List<ComputeSpec> scopes) {
    List<PartLayout> wanted =
        layout.parts().stream().filter(part -> part.firstTarget() < floors.size()).toList();
    this.floors = floors;
    this.settings = settings;
    this.profiles =
        IntStream.range(0, floors.size()).mapToObj(layout.profile()::withTarget).toList();
    this.pool = new ComputePool(scopes.subList(0, Math.min(scopes.size(), wanted.size())));
    try {
      for (PartLayout part : wanted) {
        Forecaster forecaster =
            settings.model().spec().load(models.apply(parts.size()), pool.of(parts.size()));
        parts.add(
            new Part(part, profiles.get(part.firstTarget()).select(part.nodes()), forecaster));
      }
      show(covariates);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Replaces the covariates, for the forecasts from now on. */
  public void show(Covariates other) {
    covariates = parts.stream().map(part -> other.select(part.layout().nodes())).toList();
  }

  /** How many targets it forecasts. */
  public int targets() {
    return floors.size();
  }

  public int horizon() {
    return settings.horizon();
  }

  /** The most steps that any part reads before an origin. */
  public int history() {
    return parts.stream().mapToInt(part -> part.forecaster().history()).max().orElse(0);
  }

  /** The most steps that any part reads before an origin, if they are there. */
  public int lookback() {
    return parts.stream()
        .mapToInt(part -> LookbackForecaster.lookback(part.forecaster()))
        .max()
        .orElse(0);
  }

  /**
   * Forecasts the ranked target from each origin. A forecaster is shown nothing from the last
   * origin on.
   *
   * @param readings of the network's nodes, in their order
   */
  public Predictions predict(Readings readings, int[] origins) {
    return stitch(byPart(readings, origins), 0, Distribution::point, readings, origins);
  }

  /** The same for each target, with the quantiles of a model that has them. */
  public List<ForecastBatch> forecast(Readings readings, int[] origins) {
    List<List<Distribution>> byPart = byPart(readings, origins);
    return IntStream.range(0, targets())
        .mapToObj(target -> batch(byPart, target, readings, origins))
        .toList();
  }

  private ForecastBatch batch(
      List<List<Distribution>> byPart, int target, Readings readings, int[] origins) {
    Readings own = readings.withTarget(target);
    boolean quantiles = byPart.get(0).get(0).hasQuantiles();
    return new ForecastBatch(
        own,
        Windows.cut(
            own, origins, Intervals.HISTORY, profiles.get(target), carry(readings.timeline())),
        quantiles
            ? new Distribution(
                IntStream.range(0, Distribution.LEVELS.size())
                    .mapToObj(
                        layer ->
                            stitch(
                                byPart,
                                target,
                                each -> each.layers().get(layer),
                                readings,
                                origins))
                    .toList())
            : Distribution.of(stitch(byPart, target, Distribution::point, readings, origins)));
  }

  /** [part][its target]. */
  private List<List<Distribution>> byPart(Readings readings, int[] origins) {
    List<List<Distribution>> byPart = new ArrayList<>(Collections.nCopies(parts.size(), List.of()));
    pool.forEach(parts.size(), part -> byPart.set(part, predict(part, readings, origins)));
    return byPart;
  }

  private Predictions stitch(
      List<List<Distribution>> byPart,
      int target,
      Function<Distribution, Predictions> layer,
      Readings readings,
      int[] origins) {
    float floor = floors.get(target);
    Predictions all = new Predictions(readings.nodes().size(), origins.length, horizon());
    for (int part = 0; part < byPart.size(); part++) {
      PartLayout layout = parts.get(part).layout();
      if (!layout.forecasts(target)) {
        continue;
      }
      Predictions own = layer.apply(byPart.get(part).get(target - layout.firstTarget()));
      for (int index = 0; index < layout.owned(); index++) {
        int node = layout.node(index);
        for (int window = 0; window < origins.length; window++) {
          for (int step = 0; step < own.horizon(); step++) {
            float value = own.get(index, window, step);
            if (!Float.isFinite(value)) {
              throw notFinite(readings, node, origins[window]);
            }
            all.set(
                node,
                window,
                step,
                all.get(node, window, step) + layout.weight(index) * Math.max(floor, value));
          }
        }
      }
    }
    return all;
  }

  /** For how many steps a reading is carried forward into a gap. */
  public int carry(Timeline timeline) {
    return settings.data().carryForward().steps(timeline);
  }

  private List<Distribution> predict(int index, Readings readings, int[] origins) {
    Part part = parts.get(index);
    Readings seen = readings.withTarget(part.layout().firstTarget()).select(part.layout().nodes());
    Lookback past =
        Lookback.of(
            seen, covariates.get(index), origins, part.profile(), carry(readings.timeline()));
    return part.layout().targets() > 1 && part.forecaster() instanceof JointForecaster joint
        ? joint.forecastTargets(past)
        : List.of(LookbackForecaster.forecast(part.forecaster(), past, horizon()));
  }

  private BadInputException notFinite(Readings readings, int node, int origin) {
    return RefusalKind.DIVERGED.refusal(
        "node "
            + Words.quote(readings.nodes().get(node))
            + " at "
            + readings.timeline().time(origin),
        settings.model().type() + " forecasts no finite number there",
        "Look for absurd readings just before, and list such values in data.missing");
  }

  @Override
  public void close() {
    parts.forEach(part -> part.forecaster().close());
    pool.close();
  }
}
