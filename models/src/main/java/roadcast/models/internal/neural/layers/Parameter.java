package roadcast.models.internal.neural.layers;

/**
 * A matrix of trained values, which start uniformly within {@code spread} of {@code centre}. A
 * network tells parameters apart by identity.
 */
public record Parameter(
    String name, int rows, int columns, double centre, double spread, boolean trained) {
  public Parameter(String name, int rows, int columns, double centre, double spread) {
    this(name, rows, columns, centre, spread, true);
  }

  /** A row that its layer updates itself, and that is stored with the trained values. */
  public static Parameter statistic(String name, int columns, double value) {
    return new Parameter(name, 1, columns, value, 0, false);
  }

  /** Weights or biases that start within 1 / sqrt(inputs) of 0, as in PyTorch. */
  public static Parameter uniform(String name, int rows, int columns, int inputs) {
    return new Parameter(name, rows, columns, 0, 1 / Math.sqrt(inputs));
  }

  public static Parameter filled(String name, int rows, int columns, double value) {
    return new Parameter(name, rows, columns, value, 0);
  }

  public int length() {
    return Math.multiplyExact(rows, columns);
  }
}
