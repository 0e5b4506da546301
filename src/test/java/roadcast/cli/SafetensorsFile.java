package roadcast.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import roadcast.training.internal.Mappers;

/** Reads the float arrays of a safetensors file, in the order of their bytes. */
record SafetensorsFile(JsonNode header, Map<String, float[]> floats) {
  static SafetensorsFile read(Path file) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    int length = (int) bytes.getLong();
    JsonNode header = Mappers.JSON.readTree(bytes.array(), Long.BYTES, length);
    Map<String, float[]> floats = new LinkedHashMap<>();
    header.properties().stream()
        .filter(entry -> entry.getValue().path("dtype").asText().equals("F32"))
        .sorted(Comparator.comparingInt(entry -> entry.getValue().at("/data_offsets/0").asInt()))
        .forEach(
            entry -> {
              int start = entry.getValue().at("/data_offsets/0").asInt();
              float[] values =
                  new float[(entry.getValue().at("/data_offsets/1").asInt() - start) / Float.BYTES];
              bytes.position(Long.BYTES + length + start).asFloatBuffer().get(values);
              floats.put(entry.getKey(), values);
            });
    return new SafetensorsFile(header, floats);
  }

  /** The value of a key of the metadata, which is JSON. */
  JsonNode about(String key) {
    return CommandTestBase.parse(header.get("__metadata__").get(key).asText());
  }

  /** All but what the network prepared from the data. */
  Map<String, float[]> weights() {
    Map<String, float[]> weights = new LinkedHashMap<>(floats);
    weights.keySet().removeIf(name -> name.contains("prepared."));
    return weights;
  }
}
