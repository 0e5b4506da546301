package roadcast.datasets.internal.store;

import static java.util.Objects.requireNonNull;
import static roadcast.datasets.internal.format.arrow.ArrowFile.check;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.channels.FileChannel;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Schema;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.format.arrow.ArrowFile;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Reads one store. It reports damage as {@link ArrowFile} does. */
final class StoreReader {
  private final String name;
  private final ArrowFile file;
  private final Map<String, String> metadata;
  private final Map<String, String> checksums;

  private final List<String> nodes = new ArrayList<>();
  private final List<Coordinates> coordinates = new ArrayList<>();
  private final List<IntBuffer> targets = new ArrayList<>();
  private final List<IntBuffer> weights = new ArrayList<>();

  StoreReader(String name, FileChannel channel) throws IOException {
    Require.that(
        ArrowFile.hasMagic(channel, 0),
        name,
        channel.size() == 0 ? "it is empty" : "it is not an Arrow IPC file",
        "Give a file that import or simulate wrote");
    this.name = name;
    file = new ArrowFile(channel);
    metadata = file.schemaMetadata();
    checksums = file.footerMetadata();
  }

  Dataset read() throws IOException {
    checkVersion();
    int steps = Integer.parseInt(setting(StoreLayout.STEPS_KEY));
    check(steps >= 0 && steps <= StoreLayout.MOST_STEPS, "its number of steps is impossible");
    List<String> features = features(steps);
    FloatBuffer[][] series = readBatches(features.size(), steps);
    Dataset dataset;
    try {
      dataset =
          new Dataset(
              Readings.wrap(timeline(), nodes, features, series),
              flag(StoreLayout.GRAPH_KEY) ? graph() : null,
              places(),
              constant(StoreLayout.QUANTITY_KEY, Quantity.values()),
              flag(StoreLayout.SYNTHETIC_KEY),
              missing(),
              SourceMetadata.settings(metadata),
              SourceMetadata.sourceNodes(metadata));
    } catch (BadInputException e) {
      throw new StreamCorruptedException(e.place() + ": " + e.problem());
    }
    String sum = checksums.get(StoreLayout.NETWORK_CHECKSUM_KEY);
    check(
        sum == null || sum.equals(Checksums.network(dataset)),
        "its calendar, nodes or graph do not match their checksum");
    String source = checksums.get(StoreLayout.SOURCE_CHECKSUM_KEY);
    check(
        source == null || source.equals(Checksums.source(metadata)),
        "the settings that it was imported under do not match their checksum");
    String ends = checksums.get(StoreLayout.LINK_ENDS_CHECKSUM_KEY);
    check(
        ends == null || ends.equals(Checksums.linkEnds(metadata)),
        "its links' ends do not match their checksum");
    return dataset;
  }

  private List<Double> missing() throws IOException {
    String values = setting(StoreLayout.MISSING_KEY);
    return values.isEmpty()
        ? List.of()
        : Stream.of(values.split(",", -1)).map(Double::valueOf).toList();
  }

  /** Reads every value, to find damage among them. */
  void verify(Readings readings) throws IOException {
    String sum = checksums.get(StoreLayout.READINGS_CHECKSUM_KEY);
    if (sum != null) {
      check(sum.equals(Checksums.readings(readings)), "its readings do not match their checksum");
      return;
    }
    // Another tool wrote it, and may have let through what our readers refuse.
    for (int feature = 0; feature < readings.features().size(); feature++) {
      for (int node = 0; node < nodes.size(); node++) {
        for (float value : readings.series(feature, node)) {
          if (Float.isInfinite(value)) {
            throw new BadInputException(
                name,
                "node " + Words.quote(nodes.get(node)) + " has an infinite reading",
                "Save it with NaN where a reading is missing");
          }
        }
      }
    }
  }

  private void checkVersion() throws IOException {
    if (!metadata.containsKey(StoreLayout.VERSION_KEY)) {
      throw new BadInputException(
          name,
          "it is an Arrow file, but not a Roadcast dataset",
          "Export its table as CSV, with a row per time and a column per node");
    }
    int version = Integer.parseInt(setting(StoreLayout.VERSION_KEY));
    if (version > StoreLayout.VERSION) {
      throw new BadInputException(
          name,
          "it has the newer format " + version + ", and this Roadcast reads " + StoreLayout.VERSION,
          "Upgrade Roadcast, or import the data again");
    }
    check(version == StoreLayout.VERSION, "its format version is impossible");
  }

  /** Checks the columns, and gives the features' names. */
  private List<String> features(int steps) throws IOException {
    Schema schema = file.schema();
    int fixed = StoreLayout.NODE_COLUMNS.size();
    check(schema.endianness() == Endianness.Little, "it is big-endian");
    check(schema.fieldsLength() > fixed, "columns are missing");
    List<String> features = new ArrayList<>();
    for (int i = 0; i < schema.fieldsLength(); i++) {
      Field field = schema.fields(i);
      StoreLayout.Column expected =
          i < fixed
              ? StoreLayout.NODE_COLUMNS.get(i)
              : new StoreLayout.Column(field.name(), ColumnType.SERIES);
      check(
          expected.name().equals(field.name()) && expected.type().matches(field, steps),
          "column " + (i + 1) + " has the wrong name or type");
      if (i >= fixed) {
        features.add(field.name());
      }
    }
    return features;
  }

  /** Collects the nodes' columns, and gives their series as [feature][node]. */
  private FloatBuffer[][] readBatches(int features, int steps) throws IOException {
    List<List<FloatBuffer>> series =
        Stream.<List<FloatBuffer>>generate(ArrayList::new).limit(features).toList();
    for (long offset : file.offsets()) {
      BatchReader batch = new BatchReader(name, file, offset);
      if (batch.isEmpty()) {
        continue;
      }
      nodes.addAll(batch.texts());
      DoubleBuffer latitudes = batch.doubles();
      DoubleBuffer longitudes = batch.doubles();
      while (latitudes.hasRemaining()) {
        coordinates.add(new Coordinates(latitudes.get(), longitudes.get()));
      }
      targets.addAll(batch.lists());
      weights.addAll(batch.lists());
      for (List<FloatBuffer> feature : series) {
        feature.addAll(batch.series(steps));
      }
    }
    return series.stream()
        .map(all -> all.toArray(FloatBuffer[]::new))
        .toArray(FloatBuffer[][]::new);
  }

  private Timeline timeline() throws IOException {
    return Timeline.of(
        LocalDateTime.parse(setting(StoreLayout.START_KEY)),
        Duration.ofSeconds(Long.parseLong(setting(StoreLayout.INTERVAL_KEY))),
        constant(StoreLayout.DAYS_KEY, Timeline.Days.values()));
  }

  private RoadGraph graph() throws IOException {
    RoadGraph.Builder graph = RoadGraph.builder(nodes.size());
    for (int node = 0; node < nodes.size(); node++) {
      IntBuffer to = targets.get(node);
      IntBuffer bits = weights.get(node);
      check(to.limit() == bits.limit(), "its edges and their weights differ in number");
      while (to.hasRemaining()) {
        int target = to.get();
        check(target >= 0 && target < nodes.size(), "an edge leads to a row that it lacks");
        graph.add(node, target, Float.intBitsToFloat(bits.get()));
      }
    }
    return graph.build();
  }

  private List<Coordinates> places() throws IOException {
    long known =
        coordinates.stream().filter(at -> Double.isFinite(at.latitude() + at.longitude())).count();
    check(known == 0 || known == nodes.size(), "only some of its nodes have coordinates");
    Map<String, Coordinates.Offset> ends = SourceMetadata.linkEnds(metadata);
    List<Coordinates> places = new ArrayList<>();
    for (int node = 0; node < known; node++) {
      Coordinates at = coordinates.get(node);
      places.add(new Coordinates(at.latitude(), at.longitude(), ends.get(nodes.get(node))));
    }
    return places;
  }

  private boolean flag(String key) throws IOException {
    check(Set.of("true", "false").contains(setting(key)), key + " is neither true nor false");
    return Boolean.parseBoolean(setting(key));
  }

  private <E extends Enum<E>> E constant(String key, E[] choices) throws IOException {
    String value = setting(key);
    return Arrays.stream(choices)
        .filter(choice -> Words.of(choice).equals(value))
        .findFirst()
        .orElseThrow(() -> new StreamCorruptedException(key + " has an unknown value"));
  }

  private String setting(String key) throws IOException {
    check(metadata.get(key) != null, key + " is missing");
    return requireNonNull(metadata.get(key));
  }
}
