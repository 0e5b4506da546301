package roadcast.datasets.internal.read.series;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Supplier;
import roadcast.datasets.Readings;

/** Takes readings one by one, as their table has them, before they are laid on steps. */
public interface ReadingSink {
  /**
   * Hears what the table holds, before its readings.
   *
   * @param named false if the nodes are only numbered by their columns
   */
  void begin(List<String> nodes, List<String> features, boolean named);

  /**
   * Takes a reading, which is NaN if it is missing.
   *
   * @param seconds since 1970, on the roads' clock
   * @param place where its time first stands
   */
  void add(int node, int feature, long seconds, float value, Supplier<String> place);

  /** Takes all the steps of some readings. */
  default void addAll(Readings readings, boolean named) {
    begin(readings.nodes(), readings.features(), named);
    for (int step = 0; step < readings.steps(); step++) {
      LocalDateTime time = readings.timeline().time(step);
      long seconds = time.toEpochSecond(ZoneOffset.UTC);
      Supplier<String> place = () -> "the row of " + time;
      for (int feature = 0; feature < readings.features().size(); feature++) {
        for (int node = 0; node < readings.nodes().size(); node++) {
          add(node, feature, seconds, readings.value(feature, node, step), place);
        }
      }
    }
  }
}
