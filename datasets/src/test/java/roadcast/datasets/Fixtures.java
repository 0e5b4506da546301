package roadcast.datasets;

import java.nio.FloatBuffer;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import roadcast.datasets.internal.Dataset;

/** Small datasets for tests. */
public final class Fixtures {
  public static final LocalDateTime MONDAY = LocalDateTime.of(2024, 1, 1, 0, 0);
  public static final Timeline FIVE_MINUTES = Timeline.of(MONDAY, Duration.ofMinutes(5));

  private Fixtures() {}

  /** Readings of nodes n0, n1 and so on, from [node][step]. */
  public static Readings readings(Timeline timeline, float[]... series) {
    return Readings.wrap(
        timeline,
        IntStream.range(0, series.length).mapToObj(node -> "n" + node).toList(),
        List.of("value"),
        new FloatBuffer[][] {
          Arrays.stream(series).map(FloatBuffer::wrap).toArray(FloatBuffer[]::new)
        });
  }

  /** [node][step] of values from 0 to 100, with the given share missing. */
  public static float[][] random(int nodes, int steps, double missing, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    float[][] series = new float[nodes][steps];
    for (float[] values : series) {
      for (int step = 0; step < steps; step++) {
        values[step] = random.nextDouble() < missing ? Float.NaN : random.nextInt(1_000) / 10f;
      }
    }
    return series;
  }

  /** Each edge as "from>to", with its weight. */
  public static Map<String, Float> edges(RoadGraph graph) {
    Map<String, Float> edges = new LinkedHashMap<>();
    graph.forEachEdge((from, to, weight) -> edges.put(from + ">" + to, weight));
    return edges;
  }

  /** All that a dataset holds, in a form that equals compares. */
  public static List<Object> content(Dataset dataset) {
    Readings readings = dataset.readings();
    List<Object> content = new ArrayList<>();
    content.addAll(List.of(readings.timeline(), readings.nodes(), readings.features()));
    content.addAll(List.of(dataset.coordinates(), dataset.quantity(), dataset.synthetic()));
    content.add(dataset.graph() == null ? "no graph" : edges(dataset.graph()));
    for (int feature = 0; feature < readings.features().size(); feature++) {
      for (int node = 0; node < readings.nodes().size(); node++) {
        content.add(Arrays.toString(readings.series(feature, node)));
      }
    }
    return content;
  }
}
