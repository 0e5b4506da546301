package roadcast.models.internal.neural.layers;

/** A fixed matrix, which a network copies to its device once. */
public final class Constant {
  private final int columns;
  private final float[] values;

  Constant(int columns, float[] values) {
    this.columns = columns;
    this.values = values;
  }

  static Constant identity(int size) {
    float[] values = new float[size * size];
    for (int i = 0; i < size; i++) {
      values[i * size + i] = 1;
    }
    return new Constant(size, values);
  }

  public int rows() {
    return values.length / columns;
  }

  public int columns() {
    return columns;
  }

  /** Row by row. */
  public float[] values() {
    return values.clone();
  }
}
