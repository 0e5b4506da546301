package roadcast.models.internal.correlation;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.internal.read.graph.TopCandidates;
import roadcast.datasets.internal.support.Seeds;
import roadcast.models.internal.linalg.DenseAlgebra;

/** The exact neighbours of some nodes, drawn at random and held against all others. */
final class NeighbourSample {
  private static final int BAND = 512;

  private final int[] nodes;
  private final List<TopCandidates> exact;

  /** {@code against} gives the signals of {@link NeighbourQuery#against}. */
  NeighbourSample(NeighbourQuery query, IntFunction<float[]> against, int size, long seed) {
    int[] drawn = Seeds.permutation(query.nodes(), new SplittableRandom(seed));
    nodes = Arrays.copyOf(drawn, Math.min(size, drawn.length));
    exact = Stream.generate(query::candidates).limit(nodes.length).toList();
    int steps = query.own().steps();
    float[] own = joined(nodes, query.own()::of, steps);
    for (int first = 0; first < query.nodes(); first += BAND) {
      int[] others = IntStream.range(first, Math.min(query.nodes(), first + BAND)).toArray();
      float[] products = DenseAlgebra.dots(own, joined(others, against, steps), steps);
      for (int i = 0; i < nodes.length; i++) {
        for (int j = 0; j < others.length; j++) {
          if (others[j] != nodes[i]) {
            exact.get(i).offer(others[j], products[i * others.length + j]);
          }
        }
      }
    }
  }

  private static float[] joined(int[] nodes, IntFunction<float[]> signals, int steps) {
    FloatBuffer all = FloatBuffer.allocate(nodes.length * steps);
    Arrays.stream(nodes).forEach(node -> all.put(signals.apply(node)));
    return all.array();
  }

  int[] nodes() {
    return nodes.clone();
  }

  /**
   * For each exact neighbour, its place from 0 among those that were {@code found} for its node, or
   * {@link Integer#MAX_VALUE}; in ascending order.
   */
  int[] places(IntFunction<int[]> found) {
    IntStream.Builder places = IntStream.builder();
    for (int i = 0; i < nodes.length; i++) {
      List<Integer> listed = Arrays.stream(found.apply(nodes[i])).boxed().toList();
      for (TopCandidates.Candidate other : exact.get(i).kept()) {
        int place = listed.indexOf(other.node());
        places.add(place < 0 ? Integer.MAX_VALUE : place);
      }
    }
    return places.build().sorted().toArray();
  }
}
