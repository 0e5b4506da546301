package roadcast.datasets.internal.store;

import com.google.flatbuffers.FlatBufferBuilder;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.format.arrow.ArrowOutput;

/** Writes a dataset as an Arrow IPC file, with a row per node. */
final class StoreWriter {
  private final Dataset dataset;
  private final FileChannel channel;

  StoreWriter(Dataset dataset, FileChannel channel) {
    this.dataset = dataset;
    this.channel = channel;
  }

  /** Writes the file, with about {@code batchBytes} of readings in a batch. */
  void write(long batchBytes) throws IOException {
    Readings readings = dataset.readings();
    int nodes = readings.nodes().size();
    long rowBytes = (long) Float.BYTES * readings.steps() * readings.features().size();
    int rows = (int) Math.min(nodes, Math.max(1, batchBytes / Math.max(1, rowBytes)));
    SortedMap<String, String> source = SourceMetadata.of(dataset);
    SortedMap<String, String> metadata = StoreLayout.metadata(dataset);
    metadata.putAll(source);
    ArrowOutput out = new ArrowOutput(channel, this::addFields, metadata);
    for (int from = 0; from < nodes; from += rows) {
      out.write(new BatchBody(dataset, from, Math.min(nodes, from + rows)).body());
    }
    SortedMap<String, String> checksums = new TreeMap<>();
    checksums.put(StoreLayout.NETWORK_CHECKSUM_KEY, Checksums.network(dataset));
    checksums.put(StoreLayout.READINGS_CHECKSUM_KEY, Checksums.readings(dataset.readings()));
    if (!source.isEmpty()) {
      checksums.put(StoreLayout.SOURCE_CHECKSUM_KEY, Checksums.source(source));
      checksums.put(StoreLayout.LINK_ENDS_CHECKSUM_KEY, Checksums.linkEnds(source));
    }
    out.finish(checksums);
  }

  private int[] addFields(FlatBufferBuilder builder) {
    Readings readings = dataset.readings();
    return Stream.concat(
            StoreLayout.NODE_COLUMNS.stream(),
            readings.features().stream()
                .map(name -> new StoreLayout.Column(name, ColumnType.SERIES)))
        .mapToInt(column -> column.type().addField(builder, column.name(), readings.steps()))
        .toArray();
  }
}
