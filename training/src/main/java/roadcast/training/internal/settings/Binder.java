package roadcast.training.internal.settings;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.ValueInstantiationException;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ClassUtils;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.settings.HolidaySource;
import roadcast.datasets.internal.settings.MissingMarker;
import roadcast.datasets.internal.settings.NodeList;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Suggestions;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.Mappers;

/**
 * Binds sections of written settings onto records, over their defaults, and words what is wrong.
 */
final class Binder {
  private static final ObjectMapper MAPPER =
      Mappers.JSON
          .copy()
          .registerModule(
              new SimpleModule("settings")
                  .addDeserializer(Path.class, new PathReader())
                  .addDeserializer(HolidaySource.class, new HolidayReader())
                  .addDeserializer(
                      StepCount.class, Mappers.fromText(StepCount.class, StepCount::parse))
                  .addDeserializer(NodeList.class, new NodeListReader())
                  .addDeserializer(double.class, new NumberReader())
                  .addDeserializer(Double.class, new NumberReader()));

  private static final String LOGIN = "Set the variables ROADCAST_DB_USER and ROADCAST_DB_PASSWORD";

  /** The remedy for a key that is often guessed, and that no spelling leads away from. */
  private static final Map<String, String> ELSEWHERE =
      Map.of("data.user", LOGIN, "data.password", LOGIN, "data.to", "Did you mean data.end?");

  /** The remedy for a value that is not of its key's type. */
  private static final Map<Class<?>, String> EXPECTED =
      Map.ofEntries(
          Map.entry(Integer.class, "Give a whole number of up to nine plain digits"),
          Map.entry(Long.class, "Give a whole number of up to 18 plain digits"),
          Map.entry(Double.class, "Give a number such as 0.5 or 1e-3"),
          Map.entry(
              MissingMarker.class, "Give numbers or words, as in [-1, ERR]; NaN is always missing"),
          Map.entry(Boolean.class, "Give true or false"),
          Map.entry(TimeSpan.class, "Give a whole number and a unit (s, m, h, d or w), such as 5m"),
          Map.entry(LocalDateTime.class, "Give a local time such as 2012-05-01T00:00"),
          Map.entry(ZoneId.class, "Give a zone such as America/Los_Angeles, Europe/London or UTC"),
          Map.entry(
              StepCount.class,
              "Give a whole number of up to nine plain digits, for steps, or a length of time such as 1h or 1d"),
          Map.entry(
              NodeList.class,
              "Give names in brackets, such as [a, b], or a file with a name to a line"),
          Map.entry(Path.class, "Name one file"));

  static {
    MAPPER
        .coercionConfigDefaults()
        .setCoercion(CoercionInputShape.EmptyString, CoercionAction.Fail);
  }

  private record Section(SettingsTree written, String prefix) {}

  private final SettingsTree written;

  Binder(SettingsTree written) {
    this.written = written;
  }

  /**
   * Binds a section, which is "" for the top level.
   *
   * @param others keys of the section that the record does not hold
   */
  <T> T bind(String section, Class<? extends T> type, T defaults, List<String> others) {
    String prefix = section.isEmpty() ? "" : section + ".";
    ObjectNode merged = MAPPER.valueToTree(defaults);
    overlay(merged, section, others);
    if (type.isRecord()) {
      refuseAbsentSections(type, MAPPER.valueToTree(defaults), prefix);
    }
    try {
      return MAPPER
          .readerFor(type)
          .withAttribute(Section.class, new Section(written, prefix))
          .readValue(merged);
    } catch (JsonMappingException e) {
      throw explain(e, prefix);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Binds the top-level keys that a record has, and passes over all others. */
  <T extends Record> T pick(Class<T> type, T defaults) {
    JsonNode own = MAPPER.valueToTree(defaults);
    return bind("", type, defaults, written.keys().stream().filter(key -> !own.has(key)).toList());
  }

  /** Types that share a record, as the clustered CNNs do, differ by the sections that they have. */
  private void refuseAbsentSections(Class<?> type, ObjectNode defaults, String prefix) {
    for (RecordComponent component : type.getRecordComponents()) {
      String name = component.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
      Require.that(
          !(component.getType().isRecord()
              && !component.getType().equals(TimeSpan.class)
              && defaults.path(name).isNull()
              && written.get(prefix + name).isObject()),
          written.locate(prefix + name),
          "this type has no such section",
          "Remove it, or choose the type that has it");
    }
  }

  /** A null leaves the default. */
  private void overlay(ObjectNode defaults, String section, List<String> others) {
    JsonNode given = written.get(section);
    if (given.isMissingNode() || given.isNull()) {
      return;
    }
    String prefix = section.isEmpty() ? "" : section + ".";
    List<String> known = new ArrayList<>(others);
    defaults.fieldNames().forEachRemaining(known::add);
    Require.that(
        given.isObject(),
        written.locate(section),
        "it is a section, not a single value",
        "Set a key within it, such as " + prefix + known.get(0));
    for (Map.Entry<String, JsonNode> entry : given.properties()) {
      String name = entry.getKey();
      JsonNode value = entry.getValue();
      if (!known.contains(name)) {
        throw unknown(prefix, name, known);
      } else if (defaults.get(name) instanceof ObjectNode nested) {
        overlay(nested, prefix + name, List.of());
      } else if (!others.contains(name) && !value.isNull()) {
        for (JsonNode element : value) {
          Require.that(
              !element.isNull(),
              written.locate(prefix + name),
              "it has an empty entry",
              "Remove that entry");
        }
        defaults.set(name, value);
      }
    }
  }

  private BadInputException unknown(String prefix, String name, List<String> known) {
    String remedy;
    if (name.contains(".")) {
      remedy =
          "In a file, write each part of a dotted key on its own line, indented under the last";
    } else if (ELSEWHERE.containsKey(prefix + name)) {
      remedy = Objects.requireNonNull(ELSEWHERE.get(prefix + name));
    } else {
      String meant =
          Settings.commonKeys().stream()
              .filter(key -> key.endsWith("." + name) || key.equals(name))
              // Not every method has partition.parts.
              .filter(key -> !key.equals(prefix + name))
              .findFirst()
              .filter(
                  key ->
                      Suggestions.of(name, known)
                          .filter(near -> Suggestions.distance(name, near) < 2)
                          .isEmpty())
              .or(() -> Suggestions.of(name, known).map(near -> prefix + near))
              .map(key -> "Did you mean " + key + "? ")
              .orElse("");
      remedy = meant + "The keys here are " + String.join(", ", known);
    }
    return new BadInputException(written.locate(prefix + name), "there is no such setting", remedy);
  }

  private BadInputException explain(JsonMappingException e, String prefix) {
    String path =
        e.getPath().stream()
            .map(step -> Objects.toString(step.getFieldName(), String.valueOf(step.getIndex())))
            .collect(Collectors.joining("."));
    if (e.getCause() instanceof BadInputException refusal) {
      if (e instanceof ValueInstantiationException) {
        String key = prefix + (path.isEmpty() ? "" : path + ".") + refusal.place();
        return new BadInputException(written.locate(key), refusal.problem(), refusal.remedy(), e);
      }
      return refusal;
    }
    String key = prefix + path;
    JsonNode value = written.get(key);
    String text = value.isValueNode() ? value.asText() : value.toString();
    String remedy =
        e instanceof MismatchedInputException mismatch && mismatch.getTargetType() != null
            ? expected(mismatch.getTargetType(), text)
            : "Give a value in range ("
                + e.getOriginalMessage().lines().findFirst().orElse("")
                + ")";
    return new BadInputException(
        written.locate(key.replaceFirst("\\.\\d+$", "")),
        Words.quote(text) + " is not a possible value",
        remedy,
        e);
  }

  private static String expected(Class<?> type, String given) {
    if (type.isEnum()) {
      return Suggestions.choose(
          given,
          Arrays.stream(type.getEnumConstants())
              .map(constant -> Words.of((Enum<?>) constant))
              .toList());
    }
    if (Map.class.isAssignableFrom(type)) {
      return "Give names and values in braces, such as {vehicleCount: 0}";
    }
    if (Collection.class.isAssignableFrom(type)) {
      return "Give a list in brackets, such as [" + given + "]";
    }
    return EXPECTED.getOrDefault(ClassUtils.primitiveToWrapper(type), "Give one plain value");
  }

  /** Reads a finite decimal number, where Java's own parser would also take NaN, 5d and 0x1p3. */
  private static final class NumberReader extends JsonDeserializer<Double> {
    @Override
    public Double deserialize(JsonParser in, DeserializationContext context) throws IOException {
      try {
        double value = new BigDecimal(in.getText()).doubleValue();
        return Double.isFinite(value)
            ? value
            : context.<Double>reportInputMismatch(double.class, "too large");
      } catch (NumberFormatException e) {
        return context.reportInputMismatch(double.class, "not a number");
      }
    }
  }

  /** What is no file, and is not spelt as one, is a region. */
  private static final class HolidayReader extends JsonDeserializer<HolidaySource> {
    @Override
    public HolidaySource deserialize(JsonParser in, DeserializationContext context)
        throws IOException {
      if (!in.currentToken().isScalarValue() || in.getText().isBlank()) {
        return context.reportInputMismatch(HolidaySource.class, "neither a region nor a path");
      }
      Path file = new PathReader().deserialize(in, context);
      return in.getText().matches("[\\p{L}\\d _-]+") && !Files.isRegularFile(file)
          ? new HolidaySource.Region(in.getText())
          : new HolidaySource.Listed(file);
    }
  }

  /** Reads a list of names, or the path of a file of them. */
  private static final class NodeListReader extends JsonDeserializer<NodeList> {
    @Override
    public NodeList deserialize(JsonParser in, DeserializationContext context) throws IOException {
      if (in.isExpectedStartArrayToken()) {
        return new NodeList.Listed(List.of(context.readValue(in, String[].class)));
      }
      return in.currentToken().isScalarValue()
          ? new NodeList.InFile(context.readValue(in, Path.class))
          : context.reportInputMismatch(NodeList.class, "no list");
    }
  }

  /** Resolves a path against the folder of the file that names it. */
  private static final class PathReader extends JsonDeserializer<Path> {
    @Override
    public Path deserialize(JsonParser in, DeserializationContext context) throws IOException {
      if (!in.currentToken().isScalarValue() || in.getText().isEmpty()) {
        return context.reportInputMismatch(Path.class, "not a path");
      }
      Section section = (Section) context.getAttribute(Section.class);
      return section.written().resolve(section.prefix() + YamlText.key(in), in.getText());
    }
  }
}
