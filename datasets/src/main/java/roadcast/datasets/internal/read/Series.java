package roadcast.datasets.internal.read;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;

/** One feature as a reader found it, still open to change. */
// It only carries the array from a reader to the loader, and is never compared.
@SuppressWarnings("ArrayRecordComponent")
record Series(Timeline timeline, List<String> nodes, float[][] byNode) {
  static Series copyOf(Readings readings, int feature) {
    return new Series(
        readings.timeline(),
        readings.nodes(),
        IntStream.range(0, readings.nodes().size())
            .mapToObj(node -> readings.series(feature, node))
            .toArray(float[][]::new));
  }

  /** Marks the given values as missing, and counts them. */
  long mask(List<Double> missing) {
    long masked = 0;
    for (double marker : missing) {
      for (float[] values : byNode) {
        for (int step = 0; step < values.length; step++) {
          if (values[step] == (float) marker) {
            values[step] = Float.NaN;
            masked++;
          }
        }
      }
    }
    return masked;
  }

  FloatBuffer[] buffers() {
    return Arrays.stream(byNode).map(FloatBuffer::wrap).toArray(FloatBuffer[]::new);
  }
}
