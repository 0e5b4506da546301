package roadcast.models.internal.neural.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.primitives.Broadcast;
import roadcast.models.internal.neural.layers.primitives.LearnedMixing;
import roadcast.models.internal.neural.layers.primitives.LearnedTensor;
import roadcast.models.internal.neural.layers.primitives.PairScores;
import roadcast.models.internal.neural.layers.primitives.SideTensor;
import roadcast.models.internal.neural.layers.primitives.TensorAxis;

/**
 * A network's operators, each after those that it reads. The last gives the output, and every other
 * leads to it. Parameters are stored in this order.
 */
public record LayerGraph(List<Vertex> vertices) {
  /** Stands for the network's main input among a vertex's. */
  public static final int INPUT = -1;

  /** Stands for the number of samples in a shape, until there is a batch. */
  public static final int ANY_BATCH = 0;

  /** An operator, with the places of the vertices that it reads. */
  public record Vertex(String name, Operator operator, List<Integer> inputs) {
    /** The name of one of its parameters within the network. */
    public String nameOf(Parameter parameter) {
      return name + "." + parameter.name();
    }

    /** The inputs whose values it reads; the others only give it a shape. */
    public List<Integer> sources() {
      return operator instanceof LearnedTensor || operator instanceof SideTensor
          ? List.of()
          : inputs.subList(0, operator instanceof Broadcast ? 1 : inputs.size());
    }

    /** Whether a ReLU that follows it has become a part of it. */
    public boolean rectified() {
      return operator instanceof Dense dense && dense.isRectified();
    }

    /** How many values it trains. */
    public long trained() {
      return operator.parameters().stream()
          .filter(Parameter::trained)
          .mapToLong(parameter -> (long) parameter.rows() * parameter.columns())
          .sum();
    }
  }

  public LayerGraph {
    vertices = List.copyOf(vertices);
  }

  /** Operators in sequence. */
  public static LayerGraph chain(List<? extends Operator> operators) {
    return new LayerGraph(
        IntStream.range(0, operators.size())
            .mapToObj(i -> new Vertex("layer" + i, operators.get(i), List.of(i - 1)))
            .toList());
  }

  /** A parameter, with its vertex's name before its own. */
  public record NamedParameter(String name, Parameter parameter) {}

  /** As they are stored: all that are trained, and then the statistics. */
  public List<NamedParameter> namedParameters() {
    return vertices.stream()
        .flatMap(
            vertex ->
                vertex.operator().parameters().stream()
                    .map(each -> new NamedParameter(vertex.nameOf(each), each)))
        .sorted(Comparator.comparing(each -> !each.parameter().trained()))
        .toList();
  }

  public List<Parameter> parameters() {
    return namedParameters().stream().map(NamedParameter::parameter).toList();
  }

  /** Whether it holds a value for each pair of nodes. */
  public boolean pairsNodes() {
    return has(LearnedMixing.class)
        || vertices.stream()
            .anyMatch(
                vertex ->
                    vertex.operator() instanceof PairScores scores
                        && scores.axis() == TensorAxis.NODES);
  }

  /** How many values it trains. */
  public long trained() {
    return vertices.stream().mapToLong(Vertex::trained).sum();
  }

  public boolean has(Class<? extends Operator> kind) {
    return vertices.stream().map(Vertex::operator).anyMatch(kind::isInstance);
  }

  /** The shape of each vertex's output. */
  public List<Shape> shapes(Shape input) {
    List<Shape> shapes = new ArrayList<>();
    for (Vertex vertex : vertices) {
      shapes.add(
          vertex
              .operator()
              .output(
                  vertex.inputs().stream().map(i -> i == INPUT ? input : shapes.get(i)).toList()));
    }
    return shapes;
  }

  /** A shape as [12][228][B][32], where B is the batch. */
  public static String format(Shape shape) {
    String batch = shape.batch() == ANY_BATCH ? "B" : String.valueOf(shape.batch());
    return "["
        + shape.steps()
        + "]["
        + shape.nodes()
        + "]["
        + batch
        + "]["
        + shape.channels()
        + "]";
  }
}
