package roadcast.models.internal.neural.kernels;

/**
 * What forecasts are held against. All three have the forecasts' shape.
 *
 * @param truth in the network's scale; any finite value where it is missing
 * @param unit the data's units in one of the network's
 * @param share 1 / the number of observed targets, or 0 where the target is missing
 */
public record Targets(Matrix truth, Matrix unit, Matrix share) {
  /** From labels whose steps are, in thirds, the truth, the unit and the share. */
  public static Targets of(Tensor labels) {
    int steps = labels.shape().steps() / 3;
    return new Targets(
        labels.steps(0, steps).matrix(),
        labels.steps(steps, steps).matrix(),
        labels.steps(2 * steps, steps).matrix());
  }
}
