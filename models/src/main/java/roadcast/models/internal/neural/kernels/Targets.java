package roadcast.models.internal.neural.kernels;

/**
 * What forecasts are held against. All three have the forecasts' shape.
 *
 * @param truth in the network's scale; any finite value where it is missing
 * @param unit the data's units in one of the network's
 * @param share 1 / the number of observed targets, or 0 where the target is missing
 */
public record Targets(Matrix truth, Matrix unit, Matrix share) {
  /**
   * From labels that hold the truth, the unit and the share, each as long as the forecast. An
   * asymmetric loss has a fourth part, which is added to the share where the forecast is too high.
   * That changes the labels.
   *
   * @param scratch of the forecast's shape
   */
  public static Targets of(Tensor given, Tensor forecast, Tensor scratch, Kernels kernels) {
    int steps = forecast.shape().steps();
    int parts = (int) (given.shape().length() / forecast.shape().length());
    Tensor labels = given.reshape(forecast.shape().withSteps(parts * steps));
    Tensor truth = labels.steps(0, steps);
    Tensor share = labels.steps(2 * steps, steps);
    if (parts == 4) {
      Tensor surcharge = labels.steps(3 * steps, steps);
      kernels.forEachTile(
          forecast.shape(),
          tile -> {
            Ops ops = tile.ops();
            ops.subtract(tile.of(forecast), tile.of(truth), tile.of(scratch));
            ops.relu(tile.of(scratch));
            ops.reluBackward(tile.of(scratch), tile.of(surcharge));
            ops.add(tile.of(surcharge), tile.of(share));
          });
    }
    return new Targets(truth.matrix(), labels.steps(steps, steps).matrix(), share.matrix());
  }
}
