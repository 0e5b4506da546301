package roadcast.models.internal.neural.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.neural.graph.LayerGraph.Vertex;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.layers.primitives.Join;
import roadcast.models.internal.neural.layers.primitives.LearnedTensor;
import roadcast.models.internal.neural.layers.primitives.Nonlinearity;
import roadcast.models.internal.neural.layers.primitives.SideTensor;
import roadcast.models.network.Variable;

/** Collects the vertices that a definition makes, and gives them as a {@link LayerGraph}. */
public final class NetBuilder {
  /** Stands for a vertex whose output is its input. */
  private static final Layer PASSED = (x, pass) -> new Layer.Activation(x, dy -> dy);

  private final List<Vertex> vertices = new ArrayList<>();
  private final Map<String, Integer> counts = new HashMap<>();
  private final GraphVariable input;
  private String prefix = "";

  /** For a main input of that shape, whatever its batch. */
  public NetBuilder(Shape shape) {
    input = new GraphVariable(this, LayerGraph.INPUT, shape.withBatch(LayerGraph.ANY_BATCH));
  }

  public GraphVariable input() {
    return input;
  }

  /** A further input of the network. */
  public GraphVariable side(SideInput side, int steps, int nodes, int channels) {
    return add(Words.of(side), new SideTensor(side, steps, nodes, channels), List.of(input));
  }

  /** Learned values, which start uniformly within {@code spread} of 0. */
  public GraphVariable parameter(int steps, int nodes, int channels, double spread) {
    requirePositive("parameter", steps, nodes, channels);
    require(spread >= 0, "parameter", "cannot start within " + spread + " of 0", "Give 0 or more");
    return add(
        "parameter",
        new LearnedTensor(new Shape(steps, nodes, 1, channels), spread),
        List.of(input));
  }

  /** Puts a name before those of the layers that follow; an empty one puts none. */
  public void scope(String name) {
    Require.that(
        name.matches("[\\w.-]*"),
        "model",
        "the scope '" + name + "' is no plain name",
        "Use letters, digits, dots and dashes");
    prefix = name.isEmpty() ? "" : name + ".";
  }

  GraphVariable add(String kind, Operator operator, List<GraphVariable> inputs) {
    Shape shape = operator.output(inputs.stream().map(GraphVariable::shape).toList());
    vertices.add(
        new Vertex(nextName(kind), operator, inputs.stream().map(GraphVariable::place).toList()));
    counts.merge(prefix + kind, 1, Integer::sum);
    return new GraphVariable(this, vertices.size() - 1, shape);
  }

  private String nextName(String kind) {
    int earlier = counts.getOrDefault(prefix + kind, 0);
    return prefix + kind + (earlier == 0 ? "" : "-" + (earlier + 1));
  }

  /** Refuses the next layer of a kind, under the name that it would have. */
  void require(boolean holds, String kind, String problem, String remedy) {
    Require.that(holds, "model", "the layer " + nextName(kind) + " " + problem, remedy);
  }

  void requirePositive(String kind, int... sizes) {
    for (int size : sizes) {
      require(size > 0, kind, "was given a size of " + size, "Give 1 or more");
    }
  }

  /** Refuses a variable of another network. */
  @SuppressWarnings("ReferenceEquality")
  public GraphVariable own(@Nullable Variable variable) {
    Require.that(
        variable != null,
        "model",
        "a variable is null",
        "Let define return its last layer's output");
    if (variable instanceof GraphVariable known && known.builder() == this) {
      return known;
    }
    throw new BadInputException(
        "model",
        "a variable belongs to another neural model",
        "Keep none from one call of define to the next");
  }

  /** The graph of all that leads to an output. */
  public LayerGraph build(GraphVariable output) {
    Require.that(
        output.place() != LayerGraph.INPUT,
        "model",
        "the neural model has no layer",
        "Add one, such as linear");
    List<Vertex> fused = live(vertices.subList(0, output.place() + 1));
    for (int place = 0; place < fused.size(); place++) {
      fuse(fused, place);
    }
    return new LayerGraph(live(fused));
  }

  /**
   * Lets a linear layer do the work of a join before it or a ReLU after it, where nothing else
   * reads what lies between them. The vertex that is passed over is left to {@link #live}.
   */
  private void fuse(List<Vertex> all, int place) {
    Vertex second = all.get(place);
    int between = second.inputs().get(0);
    if (between == LayerGraph.INPUT
        || all.stream().filter(vertex -> vertex.inputs().contains(between)).count() > 1) {
      return;
    }
    Vertex first = all.get(between);
    if (first.operator() instanceof Dense dense && second.operator() == Nonlinearity.RELU) {
      // It keeps the linear layer's place, and so that of its parameters.
      all.set(between, new Vertex(first.name(), dense.rectified(), first.inputs()));
      all.set(place, new Vertex(second.name(), PASSED, second.inputs()));
    } else if (first.operator() instanceof Join
        && second.operator() instanceof Dense dense
        && equallyWide(first.inputs(), new LayerGraph(all))) {
      all.set(place, new Vertex(second.name(), dense.ofBlocks(), first.inputs()));
    }
  }

  private boolean equallyWide(List<Integer> places, LayerGraph graph) {
    List<Shape> shapes = graph.shapes(input.shape());
    return places.stream()
            .map(i -> i == LayerGraph.INPUT ? input.shape() : shapes.get(i))
            .distinct()
            .count()
        == 1;
  }

  /** The vertices that lead to the last, numbered anew. */
  private static List<Vertex> live(List<Vertex> all) {
    Set<Integer> needed = new HashSet<>(Set.of(all.size() - 1));
    for (int place = all.size() - 1; place >= 0; place--) {
      if (needed.contains(place)) {
        needed.addAll(all.get(place).inputs());
      }
    }
    Map<Integer, Integer> places = new HashMap<>(Map.of(LayerGraph.INPUT, LayerGraph.INPUT));
    List<Vertex> kept = new ArrayList<>();
    for (int place = 0; place < all.size(); place++) {
      Vertex vertex = all.get(place);
      if (needed.contains(place)) {
        List<Integer> inputs =
            vertex.inputs().stream().map(i -> requireNonNull(places.get(i))).toList();
        boolean passed = vertex.operator().equals(PASSED);
        places.put(place, passed ? inputs.get(0) : kept.size());
        if (!passed) {
          kept.add(new Vertex(vertex.name(), vertex.operator(), inputs));
        }
      }
    }
    return kept;
  }
}
