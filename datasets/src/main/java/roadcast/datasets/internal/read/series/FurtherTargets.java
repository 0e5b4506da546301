package roadcast.datasets.internal.read.series;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Words;

/**
 * The features of {@code data.targets} besides the ranked one. A code for no reading is hidden in
 * them too. So is 0, but only in a speed or a travel time, as elsewhere it is an empty road.
 */
public final class FurtherTargets {
  public static final String KEY = "data.targets";

  /** [feature][marker]. */
  private final double[][] markers;

  /** For readings of these features, of which the first is the ranked target. */
  public FurtherTargets(List<String> features, DataSettings settings) {
    markers = new double[features.size()][0];
    for (int feature = 1; feature < markers.length; feature++) {
      markers[feature] =
          markers(features.get(feature), settings).stream()
              .mapToDouble(Double::floatValue)
              .toArray();
    }
  }

  /** The numbers that stand for no reading of a feature that is not ranked. */
  public static List<Double> markers(String feature, DataSettings settings) {
    boolean zero = Quantity.named(feature).flatMap(Quantity::congestion).isPresent();
    return isListed(feature, settings.targets())
        ? settings.missingNumbers().stream().filter(marker -> zero || marker != 0).toList()
        : List.of();
  }

  public static boolean isListed(String feature, @Nullable List<String> targets) {
    return targets != null && targets.stream().anyMatch(name -> Quantity.alike(name, feature));
  }

  /** The reading, or NaN. */
  public float apply(int feature, float value) {
    for (double marker : markers[feature]) {
      if (value == marker) {
        return Float.NaN;
      }
    }
    return value;
  }

  /** Changes each feature's [node][row] in place. */
  void apply(List<float[][]> features) {
    for (int feature = 1; feature < markers.length; feature++) {
      for (float[] series : features.get(feature)) {
        for (int row = 0; row < series.length && markers[feature].length > 0; row++) {
          series[row] = apply(feature, series[row]);
        }
      }
    }
  }

  /** The readings, which are copied only if there is something to hide. */
  public Readings apply(Readings readings) {
    if (Arrays.stream(markers).allMatch(own -> own.length == 0)) {
      return readings;
    }
    FloatBuffer[][] series = new FloatBuffer[markers.length][readings.nodes().size()];
    for (int feature = 0; feature < series.length; feature++) {
      for (int node = 0; node < series[feature].length; node++) {
        float[] values = readings.series(feature, node);
        for (int step = 0; step < values.length; step++) {
          values[step] = apply(feature, values[step]);
        }
        series[feature][node] = FloatBuffer.wrap(values);
      }
    }
    return Readings.wrap(readings.timeline(), readings.nodes(), readings.features(), series);
  }

  /** Puts them right after the ranked target, and names the settings that do not apply to them. */
  public static Readings arrange(Readings readings, DataSettings settings, ReadNotes notes) {
    if (settings.targetCount() == 1) {
      return readings;
    }
    List<String> order = new ArrayList<>(readings.features().subList(0, 1));
    for (String name : settings.namedTargets().subList(1, settings.targetCount())) {
      List<String> left =
          readings.features().stream().filter(each -> !order.contains(each)).toList();
      order.add(
          Stream.concat(
                  left.stream().filter(name::equals),
                  left.stream().filter(each -> Quantity.alike(each, name)))
              .findFirst()
              .orElseThrow(
                  () ->
                      new BadInputException(
                          KEY,
                          Words.quote(name)
                              + " is no further feature of "
                              + settings.place()
                              + ", which has "
                              + Words.some(readings.features()),
                          "Give a column for each target, or a file, as in data.values.flow=FILE; data.features names an array's last axis")));
    }
    String alone = "it hides readings of the ranked target alone, " + Words.quote(order.get(0));
    String remedy = "Leave the other targets' bad readings empty, or give each a run of its own";
    if (settings.range() != null) {
      notes.warn("data.range", alone, remedy);
    }
    if (!MissingMask.conditions(settings).isEmpty()) {
      notes.warn(MissingMask.WHEN, alone, remedy);
    }
    Readings arranged = readings;
    for (int target = order.size() - 1; target >= 0; target--) {
      arranged = arranged.withTarget(arranged.features().indexOf(order.get(target)));
    }
    return arranged;
  }
}
