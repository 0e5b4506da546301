package roadcast.datasets.internal.store;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.format.arrow.ArrowBody;

/** Lays out some of a dataset's nodes as one record batch. */
final class BatchBody {
  private final int rows;
  private final ArrowBody body;

  /** The rows of the nodes from {@code from} up to, but without, {@code to}. */
  BatchBody(Dataset dataset, int from, int to) {
    rows = to - from;
    body = new ArrowBody(rows);
    Readings readings = dataset.readings();
    addNames(readings.nodes().subList(from, to));
    addCoordinate(dataset.coordinates(), from, Coordinates::latitude);
    addCoordinate(dataset.coordinates(), from, Coordinates::longitude);
    RoadGraph graph = dataset.graph();
    if (graph == null) {
      addLists(row -> 0, edge -> 0);
      addLists(row -> 0, edge -> 0);
    } else {
      IntUnaryOperator firstEdge = row -> graph.firstEdge(from + row);
      addLists(firstEdge, graph::target);
      addLists(firstEdge, edge -> Float.floatToRawIntBits(graph.weight(edge)));
    }
    SeriesBytes series = new SeriesBytes(readings);
    long values = (long) rows * readings.steps();
    for (int feature : IntStream.range(0, readings.features().size()).toArray()) {
      body.addArray(rows);
      body.addArray(values);
      body.addBuffer(values * Float.BYTES, rows, row -> series.of(feature, from + row));
    }
  }

  ArrowBody body() {
    return body;
  }

  private void addNames(List<String> names) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    ByteBuffer offsets = StoreLayout.allocate((rows + 1) * Integer.BYTES).putInt(0);
    for (String name : names) {
      text.writeBytes(name.getBytes(StandardCharsets.UTF_8));
      offsets.putInt(text.size());
    }
    body.addArray(rows);
    body.addBuffer(offsets);
    body.addBuffer(ByteBuffer.wrap(text.toByteArray()));
  }

  private void addCoordinate(
      List<Coordinates> places, int from, ToDoubleFunction<Coordinates> axis) {
    ByteBuffer values = StoreLayout.allocate(rows * Double.BYTES);
    for (int row = 0; row < rows; row++) {
      values.putDouble(places.isEmpty() ? Double.NaN : axis.applyAsDouble(places.get(from + row)));
    }
    body.addArray(rows);
    body.addBuffer(values);
  }

  /** Adds a column of lists of 32-bit items. */
  private void addLists(IntUnaryOperator firstItem, IntUnaryOperator bits) {
    int first = firstItem.applyAsInt(0);
    int end = firstItem.applyAsInt(rows);
    body.addArray(rows);
    addInts(IntStream.rangeClosed(0, rows).map(row -> firstItem.applyAsInt(row) - first).toArray());
    body.addArray(end - first);
    addInts(IntStream.range(first, end).map(bits).toArray());
  }

  private void addInts(int[] values) {
    ByteBuffer bytes = StoreLayout.allocate(Math.multiplyExact(values.length, Integer.BYTES));
    bytes.asIntBuffer().put(values);
    body.addBuffer(bytes);
  }
}
