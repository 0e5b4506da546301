package roadcast.models.internal.neural.layers;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;

/**
 * An immutable description of one vertex of a network, with any number of inputs. Its parameters'
 * values live in the network. Comments write a {@code Shape} as [T][N][B][C]: steps, nodes, samples
 * and channels.
 */
public interface Operator {
  /**
   * In the order in which they are stored. Each that is trained lies directly after the one before.
   */
  default List<Parameter> parameters() {
    return List.of();
  }

  /** The starting values of any parameters that a centre and a spread cannot describe. */
  default Map<Parameter, float[]> startingValues(SplittableRandom random) {
    return Map.of();
  }

  /** The shape of its output, for inputs that fit it. */
  Shape output(List<Shape> inputs);

  /** Computes the output, without changing an input. It may be a view of one. */
  Result apply(List<Tensor> inputs, Pass pass);

  /**
   * An output, and the backward pass.
   *
   * @param backprop adds to the parameters' gradients. From the output's gradient it gives those of
   *     the inputs, from the first on; those that it leaves out are 0. One with fewer steps than
   *     its input is that of the last steps
   */
  record Result(Tensor output, Function<Tensor, List<Tensor>> backprop) {}

  /** What a backward pass can need. Values that none reads are freed sooner. */
  enum Need {
    /** It reads the inputs' values. */
    INPUTS,
    /** It reads the output's values. */
    OUTPUT,
    /** It may overwrite the output's gradient, and so needs a copy of its own. */
    OWN_GRADIENT
  }

  default Set<Need> needs() {
    return Set.of(Need.values());
  }
}
