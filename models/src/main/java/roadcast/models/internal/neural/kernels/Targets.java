package roadcast.models.internal.neural.kernels;

/**
 * What forecasts are held against. All three have the forecasts' shape.
 *
 * @param truth in the network's scale; any finite value where it is missing
 * @param unit the data's units in one of the network's
 * @param share 1 / the number of observed targets, or 0 where the target is missing
 */
public record Targets(Matrix truth, Matrix unit, Matrix share) {
  /** From labels whose three steps are the truth, the unit and the share. */
  public static Targets of(Tensor labels) {
    return new Targets(
        labels.steps(0, 1).matrix(), labels.steps(1, 1).matrix(), labels.steps(2, 1).matrix());
  }
}
