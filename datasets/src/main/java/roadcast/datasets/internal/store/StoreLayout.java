package roadcast.datasets.internal.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.support.Words;

/**
 * The names and constants that the store's writer and reader share; docs/reference/data.md explains
 * them.
 */
final class StoreLayout {
  static final int VERSION = 1;

  static final String VERSION_KEY = "roadcast.version";
  static final String START_KEY = "roadcast.start";
  static final String INTERVAL_KEY = "roadcast.interval_seconds";
  static final String DAYS_KEY = "roadcast.days";
  static final String STEPS_KEY = "roadcast.steps";
  static final String QUANTITY_KEY = "roadcast.quantity";
  static final String SYNTHETIC_KEY = "roadcast.synthetic";
  static final String MISSING_KEY = "roadcast.missing";
  static final String GRAPH_KEY = "roadcast.graph";

  // A store may lack these three, and a release that does not know them opens it all the same.
  static final String SETTINGS_KEY = "roadcast.settings";
  static final String SOURCE_NODES_KEY = "roadcast.source_nodes";
  static final String LINK_ENDS_KEY = "roadcast.link_ends";

  // In the footer's metadata, which a tool that rewrites the table does not carry over.
  static final String NETWORK_CHECKSUM_KEY = "roadcast.checksum.network";
  static final String READINGS_CHECKSUM_KEY = "roadcast.checksum.readings";
  static final String SOURCE_CHECKSUM_KEY = "roadcast.checksum.source";
  static final String LINK_ENDS_CHECKSUM_KEY = "roadcast.checksum.link_ends";

  /** The columns that come before the features. */
  static final List<Column> NODE_COLUMNS =
      List.of(
          new Column("node", ColumnType.TEXT),
          new Column("latitude", ColumnType.DOUBLE),
          new Column("longitude", ColumnType.DOUBLE),
          new Column("edge_targets", ColumnType.INTS),
          new Column("edge_weights", ColumnType.FLOATS));

  /** The longest series that one mapping holds. */
  static final int MOST_STEPS = Integer.MAX_VALUE / Float.BYTES;

  private StoreLayout() {}

  record Column(String name, ColumnType type) {}

  /** The schema's metadata that every store has. */
  static SortedMap<String, String> metadata(Dataset dataset) {
    Timeline timeline = dataset.readings().timeline();
    return new TreeMap<>(
        Map.of(
            VERSION_KEY,
            String.valueOf(VERSION),
            START_KEY,
            DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(timeline.start()),
            INTERVAL_KEY,
            String.valueOf(timeline.interval().toSeconds()),
            DAYS_KEY,
            Words.of(timeline.days()),
            STEPS_KEY,
            String.valueOf(dataset.readings().steps()),
            QUANTITY_KEY,
            Words.of(dataset.quantity()),
            SYNTHETIC_KEY,
            String.valueOf(dataset.synthetic()),
            MISSING_KEY,
            dataset.missing().stream().map(String::valueOf).collect(Collectors.joining(",")),
            GRAPH_KEY,
            String.valueOf(dataset.graph() != null)));
  }

  /** A little-endian buffer on the heap. */
  static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
