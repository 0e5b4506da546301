package roadcast.datasets.internal.store;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.Dataset;

/** CRC-32C sums of a dataset's content, whatever its layout in a file. */
final class Checksums {
  private Checksums() {}

  /** The checksum of the calendar, the names and the network. */
  static String network(Dataset dataset) {
    CRC32C sum = new CRC32C();
    Readings readings = dataset.readings();
    Stream.of(StoreLayout.metadata(dataset).values(), readings.features(), readings.nodes())
        .flatMap(Collection::stream)
        .forEach(text -> sum.update((text + "\n").getBytes(StandardCharsets.UTF_8)));
    ByteBuffer item = StoreLayout.allocate(2 * Double.BYTES);
    for (Coordinates place : dataset.coordinates()) {
      sum.update(item.clear().putDouble(place.latitude()).putDouble(place.longitude()).flip());
    }
    RoadGraph graph = dataset.graph();
    if (graph != null) {
      graph.forEachEdge(
          (from, to, weight) ->
              sum.update(item.clear().putInt(from).putInt(to).putFloat(weight).flip()));
    }
    return Long.toHexString(sum.getValue());
  }

  /** The checksum of what a schema's metadata says of the source, as it is written there. */
  static String source(Map<String, String> metadata) {
    return texts(metadata, StoreLayout.SETTINGS_KEY, StoreLayout.SOURCE_NODES_KEY);
  }

  /** The same for the links' ends, apart, since an earlier release checks the others alone. */
  static String linkEnds(Map<String, String> metadata) {
    return texts(metadata, StoreLayout.LINK_ENDS_KEY);
  }

  private static String texts(Map<String, String> metadata, String... keys) {
    CRC32C sum = new CRC32C();
    for (String key : keys) {
      sum.update((metadata.getOrDefault(key, "") + "\n").getBytes(StandardCharsets.UTF_8));
    }
    return Long.toHexString(sum.getValue());
  }

  /** The checksum of the readings' values, by feature, node and step. */
  static String readings(Readings readings) {
    CRC32C sum = new CRC32C();
    SeriesBytes series = new SeriesBytes(readings);
    for (int feature = 0; feature < readings.features().size(); feature++) {
      for (int node = 0; node < readings.nodes().size(); node++) {
        sum.update(series.of(feature, node));
      }
    }
    return Long.toHexString(sum.getValue());
  }
}
