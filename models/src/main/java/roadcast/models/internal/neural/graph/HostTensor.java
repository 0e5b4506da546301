package roadcast.models.internal.neural.graph;

import roadcast.models.internal.neural.kernels.Shape;

/** A network's input or labels, on the heap. */
public final class HostTensor {
  private final Shape shape;
  private final float[] values;

  /** All zeros. */
  public HostTensor(Shape shape) {
    this.shape = shape;
    this.values = new float[Math.toIntExact(shape.length())];
  }

  public Shape shape() {
    return shape;
  }

  /** The array itself, as [step][node][sample][channel]. */
  public float[] values() {
    return values;
  }

  public void set(int step, int node, int sample, int channel, float value) {
    values[((step * shape.nodes() + node) * shape.batch() + sample) * shape.channels() + channel] =
        value;
  }
}
