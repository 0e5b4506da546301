package roadcast.models.internal.neural.graph;

import java.util.Map;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.Side;

/** What a network reads: the first layer's input, and those that later layers ask for. */
public record Inputs(HostTensor main, Sides sides) {
  /** Supplies the further inputs. */
  @FunctionalInterface
  public interface Sides {
    HostTensor get(Side side, Shape shape);
  }

  /** Those of so many samples, from the first given. */
  Inputs samples(int first, int count) {
    return new Inputs(
        main.samples(first, count),
        (side, shape) ->
            sides.get(side, shape.withBatch(main.shape().batch())).samples(first, count));
  }

  public static Inputs of(HostTensor main) {
    return of(main, Map.of());
  }

  public static Inputs of(HostTensor main, Map<Side, HostTensor> sides) {
    return new Inputs(
        main,
        (side, shape) -> {
          HostTensor given = sides.get(side);
          if (given == null || !given.shape().equals(shape)) {
            throw new IllegalArgumentException("The network needs " + side + " of " + shape);
          }
          return given;
        });
  }
}
