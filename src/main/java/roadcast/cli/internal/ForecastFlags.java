package roadcast.cli.internal;

import com.beust.jcommander.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Suggestions;
import roadcast.datasets.internal.support.Words;
import roadcast.training.PointForecast;
import roadcast.training.internal.intervals.Intervals;

/** The flags that say what a row of forecasts holds. */
@SuppressWarnings("EnumOrdinal") // Lists in memory are indexed by constant.
public final class ForecastFlags {
  @Parameter(
      names = "--level",
      description =
          "Add prediction intervals to the forecasts, at levels in percent, such as 90 or 50,90")
  private List<Double> levels = new ArrayList<>();

  @Parameter(
      names = "--point",
      description = "median (the default) or mean, where the model has both")
  private @Nullable String point;

  /** Each level once, in the order given. */
  public List<Double> levels() {
    levels.forEach(Intervals::requireLevel);
    return levels.stream().distinct().toList();
  }

  /** Empty unless one was chosen. */
  public Optional<PointForecast> point() {
    if (point == null) {
      return Optional.empty();
    }
    List<String> names = Arrays.stream(PointForecast.values()).map(Words::of).toList();
    Require.that(
        names.contains(point),
        "--point",
        Words.quote(point) + " is no kind of point forecast",
        Suggestions.choose(point, names));
    return Optional.of(PointForecast.values()[names.indexOf(point)]);
  }
}
