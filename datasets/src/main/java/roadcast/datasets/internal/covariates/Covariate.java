package roadcast.datasets.internal.covariates;

import java.time.LocalDateTime;
import java.util.Arrays;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;

/**
 * One numeric input beside the readings. A category is one such input, of 0 and 1, for each label.
 *
 * @param perNode whether it has a series for each node, in the network's order, or one for all
 * @param values on the grid of the readings, but over a period of its own
 * @param feature its own among those of the values
 */
public record Covariate(String name, boolean perNode, Readings values, int feature) {
  public Covariate(String name, boolean perNode, Readings values) {
    this(name, perNode, values, 0);
  }

  /** Its values at the steps {@code from} up to {@code to} of a timeline; NaN where it has none. */
  public float[] series(int node, Timeline timeline, int from, int to) {
    float[] series = new float[to - from];
    Arrays.fill(series, Float.NaN);
    long first = values.timeline().floor(timeline.time(from));
    long start = Math.max(0, first);
    long end = Math.min(values.steps(), first + series.length);
    if (start < end) {
      values.copy(
          feature,
          perNode ? node : 0,
          (int) start,
          (int) (end - start),
          series,
          (int) (start - first));
    }
    return series;
  }

  Covariate select(int[] nodes) {
    return perNode ? new Covariate(name, true, values.select(nodes), feature) : this;
  }

  Covariate before(LocalDateTime time) {
    long end = Math.max(0, Math.min(values.steps(), values.timeline().ceiling(time)));
    return new Covariate(name, perNode, values.slice(0, (int) end), feature);
  }
}
