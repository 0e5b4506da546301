package roadcast.datasets.internal.graph;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.GraphSettings;
import roadcast.datasets.internal.Seeds;
import roadcast.datasets.internal.SlotMeans;

/**
 * Links each node to those whose departures from the daily profile correlate best with its own. Raw
 * readings would link any two roads that share a rush hour.
 */
public final class CorrelationGraph {
  /** Nodes squared times steps. Beyond it, a fixed random sample of the steps is used. */
  private static final long WORK = 20_000_000_000L;

  private static final int FEWEST_STEPS = 2_048;

  /** A profile of fewer days would swallow most of the departures. */
  private static final int DAYS_FOR_PROFILE = 3;

  /** Nodes whose correlations are summed in one pass over the data. */
  private static final int BLOCK = 16;

  private static final int UNROLL = 4;

  private CorrelationGraph() {}

  /** The graph of the target's positive correlations, which are its weights. */
  public static RoadGraph learn(Readings training, GraphSettings settings) {
    int nodes = training.nodes().size();
    int most = requireNonNullElse(settings.neighbours(), GraphSettings.DEFAULT_NEIGHBOURS);
    double least = requireNonNullElse(settings.threshold(), GraphSettings.DEFAULT_THRESHOLD);
    List<Strongest> best = Stream.generate(() -> new Strongest(most, least)).limit(nodes).toList();
    float[][] departures = departures(training);
    float[][] sums = new float[BLOCK][nodes];
    for (int first = 0; first < nodes; first += BLOCK) {
      int end = Math.min(nodes, first + BLOCK);
      for (int step = 0; step < departures.length; step += UNROLL) {
        for (int node = first; node < end; node++) {
          addProducts(departures, step, node, sums[node - first]);
        }
      }
      for (int node = first; node < end; node++) {
        for (int other = 0; other < node; other++) {
          best.get(node).offer(other, sums[node - first][other]);
          best.get(other).offer(node, sums[node - first][other]);
        }
        Arrays.fill(sums[node - first], 0);
      }
    }
    RoadGraph.Builder graph = RoadGraph.builder(nodes);
    for (int node = 0; node < nodes; node++) {
      for (Strongest.Candidate other : best.get(node).kept()) {
        graph.add(node, other.node(), (float) Math.min(1, other.score()));
      }
    }
    return graph.build();
  }

  /** Adds four steps' products of a node with each node before it. */
  private static void addProducts(float[][] departures, int step, int node, float[] sums) {
    float[] a = departures[step];
    float[] b = departures[step + 1];
    float[] c = departures[step + 2];
    float[] d = departures[step + 3];
    float ownA = a[node];
    float ownB = b[node];
    float ownC = c[node];
    float ownD = d[node];
    for (int other = 0; other < node; other++) {
      sums[other] += (ownA * a[other] + ownB * b[other]) + (ownC * c[other] + ownD * d[other]);
    }
  }

  /** [step][node], each node's of length 1 or all 0. Gaps, and the padding to UNROLL, are 0. */
  private static float[][] departures(Readings training) {
    int nodes = training.nodes().size();
    Timeline timeline = training.timeline();
    int[] steps =
        Arrays.stream(Seeds.permutation(training.steps(), new SplittableRandom(0)))
            .limit(Math.max(FEWEST_STEPS, WORK / nodes / nodes))
            .sorted()
            .toArray();
    int slots =
        training.steps() >= DAYS_FOR_PROFILE * timeline.slotsPerDay() ? timeline.slotsPerDay() : 1;
    int[] slotOf =
        IntStream.range(0, training.steps()).map(step -> timeline.slot(step) % slots).toArray();
    float[][] departures = new float[(steps.length + UNROLL - 1) / UNROLL * UNROLL][nodes];
    double[] own = new double[steps.length];
    for (int node = 0; node < nodes; node++) {
      float[] series = training.series(0, node);
      SlotMeans profile = new SlotMeans(slots);
      profile.add(series, slotOf);
      double squares = 0;
      for (int i = 0; i < steps.length; i++) {
        double value = series[steps[i]];
        own[i] = Double.isNaN(value) ? 0 : value - profile.mean(slotOf[steps[i]], 0);
        squares += own[i] * own[i];
      }
      double scale = squares > 0 ? 1 / Math.sqrt(squares) : 0;
      for (int i = 0; i < steps.length; i++) {
        departures[i][node] = (float) (own[i] * scale);
      }
    }
    return departures;
  }
}
