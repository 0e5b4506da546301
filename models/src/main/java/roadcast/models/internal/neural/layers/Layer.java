package roadcast.models.internal.neural.layers;

import java.util.List;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;

/** An operator with one input. */
public interface Layer extends Operator {
  /** The shape of its output, for an input that fits it. */
  default Shape output(Shape x) {
    return x;
  }

  @Override
  default Shape output(List<Shape> inputs) {
    return output(inputs.get(0));
  }

  @Override
  default Result apply(List<Tensor> inputs, Pass pass) {
    Activation activation = forward(inputs.get(0), pass);
    return new Result(activation.output(), dy -> List.of(activation.backprop().run(dy)));
  }

  /** Computes the output, without changing the input. */
  Activation forward(Tensor x, Pass pass);

  /** A layer's output, and its backward pass. */
  record Activation(Tensor output, Backprop backprop) {}

  /** A layer's backward pass. */
  @FunctionalInterface
  interface Backprop {
    /**
     * Adds to the parameters' gradients.
     *
     * @param dy the output's gradient, which may be overwritten
     * @return the input's gradient, which is arbitrary unless {@link Pass#needsInputGradient()}
     */
    Tensor run(Tensor dy);
  }
}
