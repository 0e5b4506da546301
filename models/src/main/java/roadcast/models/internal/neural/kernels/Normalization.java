package roadcast.models.internal.neural.kernels;

/**
 * The operands of a layer normalisation over nodes and channels: y = (x - mean) * precision * gain
 * + bias.
 *
 * @param gain a row per node and a column per channel, as is the bias
 * @param mean one value per step and sample, as is the precision, 1 / sqrt(variance + EPSILON)
 */
public record Normalization(Tensor x, Matrix gain, Matrix bias, Tensor mean, Tensor precision) {
  public static final double EPSILON = 1e-5;
}
