package roadcast.models.internal.neural.runtime;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.graph.LayerGraph.Vertex;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Operator.Need;

/**
 * One pass through a graph, forward and perhaps back. It holds each vertex's output and gradient,
 * and gives their memory back to the workspace once nothing will read them.
 */
final class GraphPass {
  /** What a vertex's backward pass needs. */
  private record Pending(VertexPass pass, Function<Tensor, List<Tensor>> backprop) {}

  /** The state of a vertex, or of the main input. */
  private static final class Slot {
    /** How many inputs of later vertices it is; the loss counts as one. */
    int readers;

    /** Whether it depends on a parameter, and so has a gradient. */
    boolean learns;

    @Nullable Tensor output;
    @Nullable Tensor gradient;
    @Nullable Pending pending;

    Tensor output() {
      return requireNonNull(output, "the vertex has not run");
    }
  }

  private final List<Vertex> vertices;
  private final GraphMemory memory;
  private final boolean training;
  private final List<Slot> slots;

  /** How many readers, and gradients to come, each storage has. Tensors may share one. */
  private final IdentityHashMap<Storage, Integer> holds = new IdentityHashMap<>();

  GraphPass(LayerGraph graph, GraphMemory memory, boolean training, Tensor input) {
    this.vertices = graph.vertices();
    this.memory = memory;
    this.training = training;
    slots = Stream.generate(Slot::new).limit(vertices.size() + 1L).toList();
    for (int place = 0; place < vertices.size(); place++) {
      Slot own = slot(place);
      own.learns = training && !vertices.get(place).operator().parameters().isEmpty();
      for (Slot from : inputs(place)) {
        from.readers++;
        own.learns |= from.learns;
      }
    }
    last().readers++;
    slot(LayerGraph.INPUT).output = input;
    hold(input, slot(LayerGraph.INPUT).readers);
  }

  private Slot slot(int place) {
    return slots.get(place + 1);
  }

  private Slot last() {
    return slot(vertices.size() - 1);
  }

  private List<Slot> inputs(int place) {
    return vertices.get(place).inputs().stream().map(this::slot).toList();
  }

  /** The last vertex's output. */
  Tensor output() {
    return last().output();
  }

  /** Sets its gradient. */
  void startBackward(Tensor gradient) {
    release(output());
    receive(last(), gradient);
  }

  void forward(int place) {
    Operator operator = vertices.get(place).operator();
    Slot own = slot(place);
    List<Slot> from = inputs(place);
    VertexPass pass =
        new VertexPass(
            memory, training, input -> from.get(input).learns, () -> takeWhole(from.get(0)));
    Operator.Result result = operator.apply(from.stream().map(Slot::output).toList(), pass);
    own.output = result.output();
    hold(
        result.output(),
        own.readers + (own.learns && operator.needs().contains(Need.OUTPUT) ? 1 : 0));
    pass.disown(result.output().storage());
    if (own.learns) {
      own.pending = new Pending(pass, result.backprop());
    } else {
      finish(pass);
    }
    if (!own.learns || !operator.needs().contains(Need.INPUTS)) {
      from.forEach(input -> release(input.output()));
    }
  }

  void backward(int place) {
    Operator operator = vertices.get(place).operator();
    Slot own = slot(place);
    Pending pending = own.pending;
    if (pending == null) {
      return;
    }
    List<Slot> from = inputs(place);
    if (own.gradient != null) {
      boolean shared =
          !operator.needs().contains(Need.OWN_GRADIENT)
              && own.gradient.shape().equals(own.output().shape());
      Tensor dy = shared ? own.gradient : takeWhole(own);
      own.gradient = null;
      hold(dy, shared ? 0 : 1);
      List<Tensor> dx = pending.backprop().apply(dy);
      dx.forEach(each -> hold(each, 1));
      dx.forEach(each -> pending.pass().disown(each.storage()));
      release(dy);
      for (int input = 0; input < dx.size(); input++) {
        receiveHeld(from.get(input), dx.get(input));
      }
    }
    finish(pending.pass());
    if (operator.needs().contains(Need.INPUTS)) {
      from.forEach(input -> release(input.output()));
    }
    if (operator.needs().contains(Need.OUTPUT)) {
      release(own.output());
    }
  }

  private void receive(Slot slot, Tensor gradient) {
    hold(gradient, 1);
    receiveHeld(slot, gradient);
  }

  /** Adds to a slot's gradient. The shorter of the two is that of the last steps. */
  private void receiveHeld(Slot slot, Tensor gradient) {
    Tensor earlier = slot.gradient;
    if (!slot.learns) {
      release(gradient);
    } else if (earlier == null) {
      slot.gradient = gradient;
    } else {
      int longer = gradient.shape().steps() - earlier.shape().steps();
      boolean intoNew = longer > 0 || (longer == 0 && isAlone(gradient));
      Tensor sum = alone(intoNew ? gradient : earlier);
      Tensor term = intoNew ? earlier : gradient;
      memory.kernels.forEachTile(
          term.shape(), tile -> tile.ops().add(tile.of(term), tile.of(sum, Math.abs(longer))));
      release(term);
      slot.gradient = sum;
    }
  }

  /** Takes a slot's gradient, with all its steps, in memory that nothing else holds. */
  private Tensor takeWhole(Slot slot) {
    Shape shape = slot.output().shape();
    Tensor given = slot.gradient;
    slot.gradient = null;
    Tensor whole =
        given == null || !given.shape().equals(shape) ? padded(given, shape) : alone(given);
    holds.remove(whole.storage());
    return whole;
  }

  private boolean isAlone(Tensor held) {
    return holds.getOrDefault(held.storage(), 0) == 1;
  }

  /** A held tensor itself, or a copy in its place if its memory is shared. */
  private Tensor alone(Tensor held) {
    return isAlone(held) ? held : padded(held, held.shape());
  }

  /** A new tensor that ends in the steps of a held one, in its place, and has zeros before. */
  private Tensor padded(@Nullable Tensor held, Shape shape) {
    Kernels kernels = memory.kernels;
    Tensor whole = kernels.workspace().take(shape);
    hold(whole, 1);
    int zeros = shape.steps() - (held == null ? 0 : held.shape().steps());
    if (zeros > 0) {
      kernels.forEachTile(shape.withSteps(zeros), tile -> tile.ops().zero(tile.of(whole)));
    }
    if (held != null) {
      kernels.forEachTile(
          held.shape(), tile -> tile.ops().copy(tile.of(held), tile.of(whole, zeros)));
      release(held);
    }
    return whole;
  }

  private void hold(Tensor tensor, int times) {
    holds.merge(tensor.storage(), times, Integer::sum);
  }

  private void release(Tensor tensor) {
    if (holds.merge(tensor.storage(), -1, Integer::sum) == 0) {
      holds.remove(tensor.storage());
      memory.kernels.workspace().give(tensor.storage());
    }
  }

  private void finish(VertexPass pass) {
    pass.borrowed().forEach(memory.kernels.workspace()::give);
  }
}
