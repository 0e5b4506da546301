package roadcast.datasets.internal.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.EnumNamingStrategies;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.StreamCorruptedException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.settings.SourceSettings;

/** The schema's metadata on how a store's source was read, and on its links' ends, as JSON. */
final class SourceMetadata {
  private SourceMetadata() {}

  /** Most stores say nothing of their source, and need not wait for a mapper to start. */
  private static final class Json {
    static final ObjectMapper MAPPER =
        JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .enumNamingStrategy(EnumNamingStrategies.KEBAB_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();
  }

  /** Only the keys that say something. */
  static SortedMap<String, String> of(Dataset dataset) {
    SortedMap<String, String> metadata = new TreeMap<>();
    if (!dataset.source().equals(SourceSettings.NONE)) {
      metadata.put(StoreLayout.SETTINGS_KEY, Json.MAPPER.valueToTree(dataset.source()).toString());
    }
    if (!dataset.sourceNodes().isEmpty()) {
      metadata.put(
          StoreLayout.SOURCE_NODES_KEY, Json.MAPPER.valueToTree(dataset.sourceNodes()).toString());
    }
    Map<String, Coordinates.Offset> ends = new LinkedHashMap<>();
    for (int node = 0; node < dataset.coordinates().size(); node++) {
      Coordinates.Offset toEnd = dataset.coordinates().get(node).toEnd();
      if (toEnd != null) {
        ends.put(dataset.readings().nodes().get(node), toEnd);
      }
    }
    if (!ends.isEmpty()) {
      metadata.put(
          StoreLayout.LINK_ENDS_KEY, Json.MAPPER.valueToTree(new LinkEnds(ends)).toString());
    }
    return metadata;
  }

  /** By name, so that they stay right if another tool sorts or filters the rows. */
  record LinkEnds(Map<String, Coordinates.Offset> byNode) {}

  static Map<String, Coordinates.Offset> linkEnds(Map<String, String> metadata) throws IOException {
    return read(metadata, StoreLayout.LINK_ENDS_KEY, LinkEnds.class)
        .map(LinkEnds::byNode)
        .orElse(Map.of());
  }

  static SourceSettings settings(Map<String, String> metadata) throws IOException {
    return read(metadata, StoreLayout.SETTINGS_KEY, SourceSettings.class)
        .orElse(SourceSettings.NONE);
  }

  static List<String> sourceNodes(Map<String, String> metadata) throws IOException {
    return read(metadata, StoreLayout.SOURCE_NODES_KEY, String[].class)
        .map(Arrays::asList)
        .orElse(List.of());
  }

  private static <T> Optional<T> read(Map<String, String> metadata, String key, Class<T> type)
      throws IOException {
    String text = metadata.get(key);
    try {
      return text == null
          ? Optional.empty()
          : Optional.ofNullable(Json.MAPPER.readValue(text, type));
    } catch (JsonProcessingException e) {
      throw new StreamCorruptedException(key + " is not the JSON that was written");
    }
  }
}
