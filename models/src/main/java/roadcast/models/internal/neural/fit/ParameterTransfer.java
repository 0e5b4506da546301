package roadcast.models.internal.neural.fit;

import java.nio.FloatBuffer;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.Embeddings;
import roadcast.models.internal.neural.layers.LayerNorm;
import roadcast.models.internal.neural.layers.MaxPool;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.Reshape;
import roadcast.models.internal.neural.layers.primitives.LearnedTensor;

/** Carries a network's parameters over to the same network on other nodes. */
final class ParameterTransfer {
  private ParameterTransfer() {}

  /** Whether a layer pools nodes or takes them for channels, so that each has a fixed place. */
  static boolean isPositional(Blueprint network) {
    LayerGraph graph = network.design().graph();
    Shape input = network.design().encoding().input();
    List<Shape> shapes = graph.shapes(input);
    return IntStream.range(0, shapes.size())
        .anyMatch(
            at -> {
              LayerGraph.Vertex vertex = graph.vertices().get(at);
              if (!(vertex.operator() instanceof Reshape || vertex.operator() instanceof MaxPool)) {
                return false;
              }
              int read = vertex.inputs().get(0);
              Shape before = read == LayerGraph.INPUT ? input : shapes.get(read);
              return before.nodes() != shapes.get(at).nodes();
            });
  }

  /**
   * The values for the later network; empty if a parameter that is not one for each node has
   * changed its shape.
   *
   * @param donors as in {@link WarmStart}
   */
  static Optional<float[]> of(
      Blueprint earlier, float[] values, Blueprint later, List<List<Integer>> donors) {
    List<Parameter> from = earlier.design().graph().parameters();
    List<Parameter> to = later.design().graph().parameters();
    if (from.size() != to.size()) {
      return Optional.empty();
    }
    Set<Parameter> wereByNode = byNode(earlier);
    Set<Parameter> areByNode = byNode(later);
    int nodes = earlier.size().nodes();
    FloatBuffer moved = FloatBuffer.allocate(to.stream().mapToInt(Parameter::length).sum());
    int start = 0;
    for (int i = 0; i < from.size(); i++) {
      Parameter was = from.get(i);
      Parameter is = to.get(i);
      boolean byNode = wereByNode.contains(was) && areByNode.contains(is);
      int rows = byNode ? was.rows() / nodes * donors.size() : was.rows();
      if (is.rows() != rows || is.columns() != was.columns()) {
        return Optional.empty();
      }
      if (byNode) {
        for (int block = 0; block < was.length(); block += nodes * was.columns()) {
          for (List<Integer> own : donors) {
            List<Integer> sources =
                own.isEmpty() ? IntStream.range(0, nodes).boxed().toList() : own;
            moved.put(mean(values, start + block, was.columns(), sources));
          }
        }
      } else {
        moved.put(values, start, was.length());
      }
      start += was.length();
    }
    return Optional.of(moved.array());
  }

  private static float[] mean(float[] values, int start, int columns, List<Integer> rows) {
    float[] mean = new float[columns];
    for (int row : rows) {
      for (int column = 0; column < columns; column++) {
        mean[column] += values[start + row * columns + column] / rows.size();
      }
    }
    return mean;
  }

  /** The parameters whose rows are [step][node]. */
  private static Set<Parameter> byNode(Blueprint network) {
    LayerGraph graph = network.design().graph();
    List<Shape> shapes = graph.shapes(network.design().encoding().input());
    Set<Parameter> found = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int at = 0; at < shapes.size(); at++) {
      Operator operator = graph.vertices().get(at).operator();
      if (operator instanceof Embeddings) {
        // The node is a row's first index.
        found.add(operator.parameters().get(0));
      } else if ((operator instanceof LayerNorm || operator instanceof LearnedTensor)
          && shapes.get(at).nodes() == network.size().nodes()) {
        found.addAll(operator.parameters());
      }
    }
    return found;
  }
}
