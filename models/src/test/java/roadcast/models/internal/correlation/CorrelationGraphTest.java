package roadcast.models.internal.correlation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.settings.GraphSettings;

class CorrelationGraphTest {
  private static final Timeline HOURLY =
      Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(1));

  @Test
  void linksNodesThatDepartTogetherButNotThoseThatOnlyShareARushHour() {
    int steps = 24 * 200 + 1;
    float[][] shocks = random(2, steps, 0, 1);
    float[][] series = random(40, steps, 0.05, 2);
    for (int node = 0; node < 38; node++) {
      for (int step = 0; step < steps; step++) {
        series[node][step] += 2 * shocks[node % 2][step] + 50 * (step % 24);
      }
    }
    Arrays.fill(series[38], 0.1f);
    Arrays.fill(series[39], Float.NaN);
    RoadGraph graph = CorrelationGraph.learn(readings(HOURLY, series), GraphSettings.DEFAULTS, 1);
    assertThat(graph.edges()).isEqualTo(38 * 8);
    graph.forEachEdge(
        (from, to, weight) -> {
          assertThat(to).isLessThan(38).matches(node -> node % 2 == from % 2);
          // The shared shocks are 4/5 of the variance, and a twentieth of the readings is missing.
          assertThat(weight).isCloseTo(0.8f * 0.95f, within(0.03f));
        });
  }

  @Test
  void aShortSeriesGivesPearsonsCoefficient() {
    Readings readings =
        readings(HOURLY, new float[] {1, 2, 3}, new float[] {1, 3, 2}, new float[] {3, 2, 1});
    RoadGraph graph = CorrelationGraph.learn(readings, GraphSettings.DEFAULTS, 1);
    assertThat(edges(graph)).containsOnlyKeys("0>1", "1>0");
    assertThat(graph.weight(0)).isCloseTo(0.5f, within(1e-6f));
  }

  @Test
  void changesFindTheNodeThatMovesAlongAndTheOneThatLeads() {
    // Node 1 moves with node 0, node 2 a step before it, and node 3 a step after.
    SplittableRandom random = new SplittableRandom(0);
    double[] signal = random.doubles(402).toArray();
    Arrays.parallelPrefix(signal, (sum, next) -> sum + next - 0.5);
    int[] ahead = {1, 1, 2, 0};
    float[][] values = new float[400][4];
    for (int at = 0; at < 1600; at++) {
      values[at / 4][at % 4] =
          at % 37 == 0
              ? Float.NaN
              : (float) (signal[at / 4 + ahead[at % 4]] + random.nextDouble(0.1));
    }
    Timeline timeline = Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofMinutes(5));
    Readings readings = Readings.of(timeline, List.of("a", "b", "c", "d"), values);
    for (int lead = 0; lead < 2; lead++) {
      RoadGraph graph = CorrelationGraph.ofChanges(readings, 1, lead, 1);
      assertThat(graph.target(0)).isEqualTo(1 + lead);
      ArrayRealVector own = changes(values, 0, 0);
      assertThat(graph.weight(0))
          .isCloseTo((float) own.cosine(changes(values, 1 + lead, lead)), within(1e-5f));
    }
  }

  /** A node's changes from step to step, {@code lag} steps earlier; 0 where one is unknown. */
  private static ArrayRealVector changes(float[][] values, int node, int lag) {
    ArrayRealVector changes = new ArrayRealVector(values.length);
    for (int step = 1; step + lag < values.length; step++) {
      float change = values[step][node] - values[step - 1][node];
      changes.setEntry(step + lag, Float.isNaN(change) ? 0 : change);
    }
    return changes;
  }

  /** Noise is the hardest case: the best stand out by least. The shortlists hold a 25th of all. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void screeningFindsTheExactNeighboursWhateverTheBandsAndThreads(int lead) {
    float[][] series = random(301, 2_048, 0.05, 3);
    Arrays.fill(series[7], 5);
    Arrays.fill(series[300], Float.NaN);
    NeighbourQuery query = NeighbourQuery.changes(readings(HOURLY, series), 3, lead);
    Map<String, Float> exact = edges(ExactSearch.of(query));

    Map<String, Float> found = edges(ScreenedSearch.of(query, 12, 64, 3));

    assertThat(found).hasSize(299 * 3).isEqualTo(edges(ScreenedSearch.of(query, 12, 301, 1)));
    found.keySet().retainAll(exact.keySet());
    assertThat(found).hasSizeGreaterThan(exact.size() * 97 / 100);
    found.forEach((edge, weight) -> assertThat(exact.get(edge)).isCloseTo(weight, within(1e-5f)));
  }

  @Test
  void screeningKeepsTwinsApartFromOppositesAndPrefersTheLowerOfEquals() {
    // Every product is as large as one can be, in both halves of a float.
    float[] signal = random(1, 2_048, 0, 4)[0];
    float[][] series = new float[41][signal.length];
    for (int node = 0; node < series.length; node++) {
      for (int step = 0; step < signal.length; step++) {
        series[node][step] = node % 3 == 0 ? -signal[step] : signal[step];
      }
    }
    NeighbourQuery query = NeighbourQuery.departures(readings(HOURLY, series), 2, 0.1);

    assertThat(edges(ScreenedSearch.of(query, 2, 16, 2)))
        .containsOnlyKeys(edges(ExactSearch.of(query)).keySet())
        .containsKeys("40>1", "40>2", "39>0", "39>3");
  }

  /** Groups of four share rare jumps, which half of each group meets a step later too. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void sketchesFindNeighboursThatStandOutWhateverTheBandsAndThreads(int lead) {
    float[][] series = random(603, 500, 0.02, 6);
    float[][] jumps = random(151, 501, 0, 7);
    for (int node = 0; node < series.length; node++) {
      for (int step = 0; step < 500; step++) {
        series[node][step] += jumps[node / 4][step + 1] > 95 ? 200 : 0;
        series[node][step] += node % 2 == 0 && jumps[node / 4][step] > 95 ? 200 : 0;
      }
    }
    Arrays.fill(series[7], 5);
    NeighbourQuery query = NeighbourQuery.changes(readings(HOURLY, series), 2, lead);
    Map<String, Float> exact = edges(ExactSearch.of(query));
    SketchedSearch search = new SketchedSearch(query, 203, 3);

    SketchedSearch.Effort effort = search.cheapest(Double.MAX_VALUE).orElseThrow();
    Map<String, Float> found = edges(search.search(effort));

    assertThat(effort.shortlist()).isLessThan(series.length / 10);
    assertThat(found).isEqualTo(edges(new SketchedSearch(query, 603, 1).search(effort)));
    found.keySet().retainAll(exact.keySet());
    assertThat(found).hasSizeGreaterThan(exact.size() * 92 / 100);
    found.forEach((edge, weight) -> assertThat(exact.get(edge)).isCloseTo(weight, within(1e-5f)));
  }

  @Test
  void sketchesLeaveNodesThatAllMoveAlikeToTheScreenedSearch() {
    float[][] series = random(600, 512, 0, 8);
    float[] common = random(1, 512, 0, 9)[0];
    for (float[] values : series) {
      for (int step = 0; step < values.length; step++) {
        values[step] += 4 * common[step];
      }
    }

    assertThat(SketchedSearch.of(NeighbourQuery.changes(readings(HOURLY, series), 3, 0), 1))
        .isEmpty();
  }

  @Test
  void aLargeNetworkKeepsItsThresholdAndNeedsNoLimitOnNeighbours() {
    float[][] series = random(5_001, 60, 0, 5);
    series[5_000] = series[0];
    series[2_500] = series[0];
    GraphSettings strict =
        new GraphSettings(
            null, null, null, 0.9, Integer.MAX_VALUE, null, GraphSettings.DEFAULTS.columns());

    assertThat(edges(CorrelationGraph.learn(readings(HOURLY, series), strict, 2)))
        .containsOnlyKeys("0>2500", "0>5000", "2500>0", "2500>5000", "5000>0", "5000>2500");
  }

  private static Readings readings(Timeline timeline, float[]... series) {
    return Readings.wrap(
        timeline,
        IntStream.range(0, series.length).mapToObj(node -> "n" + node).toList(),
        List.of("value"),
        new FloatBuffer[][] {
          Arrays.stream(series).map(FloatBuffer::wrap).toArray(FloatBuffer[]::new)
        });
  }

  /** [node][step] of values from 0 to 100, with the given share missing. */
  private static float[][] random(int nodes, int steps, double missing, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    float[][] series = new float[nodes][steps];
    for (float[] values : series) {
      for (int step = 0; step < steps; step++) {
        values[step] = random.nextDouble() < missing ? Float.NaN : random.nextInt(1_000) / 10f;
      }
    }
    return series;
  }

  private static Map<String, Float> edges(RoadGraph graph) {
    Map<String, Float> edges = new HashMap<>();
    graph.forEachEdge((from, to, weight) -> edges.put(from + ">" + to, weight));
    return edges;
  }
}
