package roadcast.models.internal.neural.layers;

import java.util.Set;
import java.util.function.UnaryOperator;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;

/** Moves values between the channels and the steps or nodes. The channels vary fastest. */
public final class Reshape implements Layer {
  /** The input, in a shape whose second and third axes are to be exchanged. */
  private final UnaryOperator<Shape> view;

  private final UnaryOperator<Shape> result;

  private Reshape(UnaryOperator<Shape> view, UnaryOperator<Shape> result) {
    this.view = view;
    this.result = result;
  }

  /** [T][N][B][C] becomes [T][1][B][N C]. */
  public static Reshape nodesToChannels() {
    return new Reshape(x -> x, x -> new Shape(x.steps(), 1, x.batch(), x.nodes() * x.channels()));
  }

  /** [T][N][B][C] becomes [1][1][B][T N C]. */
  public static Reshape flatten() {
    return new Reshape(
        x -> new Shape(1, x.steps() * x.nodes(), x.batch(), x.channels()),
        x -> new Shape(1, 1, x.batch(), x.steps() * x.nodes() * x.channels()));
  }

  /** [T][N][B][C] becomes [1][N][B][T C]. */
  public static Reshape stepsToChannels() {
    return new Reshape(
        x -> new Shape(1, x.steps(), x.width(), x.channels()),
        x -> x.withSteps(1).withChannels(x.steps() * x.channels()));
  }

  /** [T][N][B][count C] becomes [T][N count][B][C]. */
  public static Reshape channelsToNodes(int count) {
    return new Reshape(
        x -> new Shape(x.steps() * x.nodes(), x.batch(), count, x.channels() / count),
        x -> new Shape(x.steps(), x.nodes() * count, x.batch(), x.channels() / count));
  }

  /** [T][N][B][count C] becomes [T count][N][B][C]. */
  public static Reshape channelsToSteps(int count) {
    return new Reshape(
        x -> new Shape(x.steps(), x.width(), count, x.channels() / count),
        x -> new Shape(x.steps() * count, x.nodes(), x.batch(), x.channels() / count));
  }

  @Override
  public Shape output(Shape x) {
    return result.apply(x);
  }

  @Override
  public Set<Need> needs() {
    return Set.of();
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    Shape before = view.apply(x.shape());
    Tensor y = pass.tensor(result.apply(x.shape()));
    pass.kernels().transpose(x.reshape(before), y);
    return new Activation(
        y,
        dy -> {
          Tensor dx = pass.tensor(x.shape());
          if (pass.needsInputGradient()) {
            pass.kernels().transpose(dy.reshape(before.transposed()), dx);
          }
          return dx;
        });
  }
}
