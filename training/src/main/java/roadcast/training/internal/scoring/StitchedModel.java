package roadcast.training.internal.scoring;

import java.util.function.Function;
import roadcast.datasets.internal.covariates.Covariates;
import java.util.stream.IntStream;
import roadcast.models.internal.lookback.LookbackForecaster;
import roadcast.models.internal.lookback.Distribution;
import roadcast.models.internal.lookback.Lookback;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import roadcast.datasets.BadInputException;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.support.RefusalKind;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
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
  private final DailyProfile profile;
  private final float floor;
  private final Covariates covariates;

  /** The model of a complete run. */
  public static StitchedModel of(StoredRun run, Settings settings, List<ComputeSpec> scopes) {
    return new StitchedModel(settings, run.layout(), run::model, run.intervals().floor(), scopes);
  }

  /**
   * Loads each part's model. The parts forecast side by side, in the given scopes in turn. No
   * forecast is below {@code floor}.
   */
  public StitchedModel(
      Settings settings,
      FitLayout layout,
      IntFunction<ModelState> models,
      float floor,
      List<ComputeSpec> scopes) {
    this.floor = floor;
    this.covariates = Covariates.of(settings.covariates());
    this.settings = settings;
    this.profile = layout.profile();
    this.pool = new ComputePool(scopes.subList(0, Math.min(scopes.size(), layout.parts().size())));
    try {
      for (PartLayout part : layout.parts()) {
        Forecaster forecaster =
            settings.model().spec().load(models.apply(parts.size()), pool.of(parts.size()));
        parts.add(new Part(part, layout.profile().select(part.nodes()), forecaster));
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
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
   * Forecasts from each origin. A forecaster is shown nothing from the last origin on.
   *
   * @param readings of the network's nodes, in their order
   */
  public Predictions predict(Readings readings, int[] origins) {
    return stitch(byPart(readings, origins), Distribution::point, readings, origins);
  }

  /** The same, with the quantiles of a model that has them. */
  public Distribution distribution(Readings readings, int[] origins) {
    List<Distribution> byPart = byPart(readings, origins);
    return new Distribution(
        IntStream.range(0, byPart.get(0).layers().size())
            .mapToObj(layer -> stitch(byPart, own -> own.layers().get(layer), readings, origins))
            .toList());
  }

  private List<Distribution> byPart(Readings readings, int[] origins) {
    Distribution[] byPart = new Distribution[parts.size()];
    pool.forEach(parts.size(), part -> byPart[part] = predict(parts.get(part), readings, origins));
    return List.of(byPart);
  }

  private Predictions stitch(
      List<Distribution> byPart,
      Function<Distribution, Predictions> layer,
      Readings readings,
      int[] origins) {
    Predictions all = new Predictions(readings.nodes().size(), origins.length, horizon());
    for (int part = 0; part < byPart.size(); part++) {
      PartLayout layout = parts.get(part).layout();
      Predictions own = layer.apply(byPart.get(part));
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

  /** The few steps before each origin that {@link Intervals} go by. */
  public Windows recent(Readings readings, int[] origins) {
    return Windows.cut(readings, origins, Intervals.HISTORY, profile, carry(readings));
  }

  private int carry(Readings readings) {
    return settings.data().carryForward().steps(readings.timeline());
  }

  private Distribution predict(Part part, Readings readings, int[] origins) {
    Readings seen = readings.select(part.layout().nodes());
    Lookback past = Lookback.of(seen, covariates.select(part.layout().nodes()), origins, part.profile(), carry(readings));
    return LookbackForecaster.forecast(part.forecaster(), past, horizon());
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
