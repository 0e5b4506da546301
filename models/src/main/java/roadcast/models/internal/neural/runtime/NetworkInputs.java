package roadcast.models.internal.neural.runtime;

import java.util.Map;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.SideInput;

/** What a network reads: the first layer's input, and those that later layers ask for. */
public record NetworkInputs(HostTensor main, Sides sides) {
  /** Supplies the further inputs. */
  @FunctionalInterface
  public interface Sides {
    HostTensor get(SideInput side, Shape shape);
  }

  /** Those of {@code count} samples, from {@code first} on. */
  NetworkInputs samples(int first, int count) {
    return new NetworkInputs(
        main.samples(first, count),
        (side, shape) ->
            sides.get(side, shape.withBatch(main.shape().batch())).samples(first, count));
  }

  public static NetworkInputs of(HostTensor main) {
    return of(main, Map.of());
  }

  public static NetworkInputs of(HostTensor main, Map<SideInput, HostTensor> sides) {
    return new NetworkInputs(
        main,
        (side, shape) -> {
          HostTensor given = sides.get(side);
          if (given == null || !given.shape().equals(shape)) {
            throw new IllegalArgumentException("The neural model needs " + side + " of " + shape);
          }
          return given;
        });
  }
}
