package roadcast.compatibility;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import roadcast.datasets.internal.settings.HolidaySource;
import roadcast.datasets.internal.settings.MissingMarker;
import roadcast.datasets.internal.settings.NodeList;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.internal.ensemble.Ensemble;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.settings.StepCount;

/**
 * The keys of JSON or YAML: {@code a.b[]: number} for a list of numbers, {@code a.*} for any key of
 * a map, and {@code a = word} for each value of an enum.
 */
final class JsonShape {
  private static final Map<String, List<Class<?>>> VALUES =
      Map.of(
          "whole number", List.of(int.class, Integer.class, long.class, Long.class),
          "number", List.of(float.class, Float.class, double.class, Double.class),
          "boolean", List.of(boolean.class, Boolean.class),
          "string", List.of(String.class),
          "path", List.of(Path.class),
          "time", List.of(LocalDateTime.class),
          "length of time", List.of(TimeSpan.class),
          "zone", List.of(ZoneId.class));

  private JsonShape() {}

  /**
   * Of a type as Roadcast's mapper sees it, which shows what a null or an empty list would hide.
   */
  static Stream<String> of(Class<?> type, String path) {
    return of(Mappers.JSON.constructType(type), path);
  }

  static Stream<String> of(JavaType type, String path) {
    Class<?> raw = type.getRawClass();
    for (Map.Entry<String, List<Class<?>>> value : VALUES.entrySet()) {
      if (value.getValue().contains(raw)) {
        return Stream.of(path + ": " + value.getKey());
      }
    }
    if (raw == NodeList.class) {
      return Stream.of(path + ": path", path + "[]: string");
    }
    if (raw == StepCount.class) {
      return Stream.of(path + ": whole number", path + ": length of time");
    }
    if (raw == HolidaySource.class) {
      return Stream.of(path + ": string", path + ": path");
    }
    if (raw == Ensemble.Member.class) {
      return Stream.of(path + ": string", path + ": model section");
    }
    if (raw == MissingMarker.class) {
      return Stream.of(path + ": number", path + ": string");
    }
    if (raw.isEnum()) {
      return Stream.of(raw.getEnumConstants())
          .map(constant -> path + " = " + Mappers.JSON.valueToTree(constant).asText());
    }
    if (type.isContainerType()) {
      return of(type.getContentType(), type.isMapLikeType() ? path + ".*" : path + "[]");
    }
    if (!raw.isRecord()) {
      throw new IllegalArgumentException("Shape does not know " + raw + ", the type of " + path);
    }
    return properties(raw)
        .flatMap(
            each ->
                type.equals(each.getPrimaryType().getContentType())
                    ? Stream.of(join(path, each.getName()) + ".*: the same again")
                    : of(
                        each.getPrimaryType(),
                        each.getPrimaryMember().hasAnnotation(JsonUnwrapped.class)
                            ? path
                            : join(path, each.getName())));
  }

  /** Of a file's content. */
  static Stream<String> of(JsonNode node, String path) {
    if (node.isObject()) {
      return node.propertyStream().flatMap(each -> of(each.getValue(), join(path, each.getKey())));
    }
    if (node.isArray()) {
      return node.valueStream().flatMap(each -> of(each, path + "[]"));
    }
    return Stream.of(path + ": " + node.getNodeType().name().toLowerCase(Locale.ROOT));
  }

  static Stream<BeanPropertyDefinition> properties(Class<?> type) {
    return Mappers.JSON
        .getSerializationConfig()
        .introspect(Mappers.JSON.constructType(type))
        .findProperties()
        .stream();
  }

  static String join(String path, String key) {
    return path.isEmpty() ? key : path + "." + key;
  }
}
