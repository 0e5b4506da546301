package roadcast.models.network;

import roadcast.models.internal.neural.FiniteDifferences;

/** A check of a neural model's definition, for its author's tests. It needs no data. */
public final class GradientCheck {
  private GradientCheck() {}

  /**
   * Builds the neural model on five nodes with random weights. It holds each parameter's gradient
   * against finite differences in double precision, and the fast CPU kernels against both.
   *
   * @throws AssertionError naming the first parameter whose gradient is wrong or not finite
   */
  public static void require(NetworkModel model, int features, int window, int horizon) {
    FiniteDifferences.faults(model, features, window, horizon).stream()
        .findFirst()
        .ifPresent(
            fault -> {
              throw new AssertionError(fault);
            });
  }
}
