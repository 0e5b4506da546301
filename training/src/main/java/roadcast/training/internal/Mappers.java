package roadcast.training.internal;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.EnumNamingStrategies;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Optional;
import java.util.function.Function;
import roadcast.datasets.internal.settings.HolidaySource;
import roadcast.datasets.internal.settings.MissingMarker;
import roadcast.datasets.internal.support.DateTimes;
import roadcast.datasets.internal.support.TimeSpan;

/**
 * How records become JSON or YAML: snake_case keys, kebab-case constants, ISO times, and null for a
 * number that does not exist.
 */
public final class Mappers {
  public static final ObjectMapper JSON =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enumNamingStrategy(EnumNamingStrategies.KEBAB_CASE)
          .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .addModule(values())
          .build();

  private Mappers() {}

  /** On one line. */
  public static String line(Object value) {
    return JSON.valueToTree(value).toString();
  }

  /** Indented, and ending in a line break. */
  public static String page(Object value) {
    return JSON.valueToTree(value).toPrettyString() + "\n";
  }

  private static SimpleModule values() {
    return new SimpleModule()
        .addSerializer(Path.class, ToStringSerializer.instance)
        .addSerializer(TimeSpan.class, ToStringSerializer.instance)
        .addSerializer(LocalDateTime.class, ToStringSerializer.instance)
        .addSerializer(ZoneId.class, ToStringSerializer.instance)
        .addDeserializer(ZoneId.class, fromText(ZoneId.class, DateTimes::zone))
        .addDeserializer(TimeSpan.class, fromText(TimeSpan.class, TimeSpan::parse))
        .addDeserializer(LocalDateTime.class, fromText(LocalDateTime.class, DateTimes::parse))
        .addDeserializer(MissingMarker.class, fromText(MissingMarker.class, MissingMarker::parse))
        .addSerializer(
            MissingMarker.class,
            new JsonSerializer<MissingMarker>() {
              @Override
              public void serialize(
                  MissingMarker marker, JsonGenerator out, SerializerProvider provider)
                  throws IOException {
                if (marker instanceof MissingMarker.Numeric number) {
                  out.writeNumber(number.value());
                } else if (marker instanceof MissingMarker.Word word) {
                  out.writeString(word.text());
                }
              }
            })
        .addSerializer(
            HolidaySource.class,
            new JsonSerializer<HolidaySource>() {
              @Override
              public void serialize(
                  HolidaySource source, JsonGenerator out, SerializerProvider provider)
                  throws IOException {
                if (source instanceof HolidaySource.Region region) {
                  out.writeString(region.code());
                } else if (source instanceof HolidaySource.Listed listed) {
                  provider.defaultSerializeValue(listed.file(), out);
                }
              }
            })
        .addSerializer(
            double.class,
            new JsonSerializer<Double>() {
              @Override
              public void serialize(Double value, JsonGenerator out, SerializerProvider provider)
                  throws IOException {
                if (Double.isFinite(value)) {
                  out.writeNumber(value);
                } else {
                  out.writeNull();
                }
              }
            })
        .addDeserializer(
            double.class,
            new JsonDeserializer<Double>() {
              @Override
              public Double deserialize(JsonParser in, DeserializationContext context)
                  throws IOException {
                return in.currentToken().isNumeric()
                    ? in.getDoubleValue()
                    : context.<Double>reportInputMismatch(double.class, "not a number");
              }

              @Override
              public Double getNullValue(DeserializationContext context) {
                return Double.NaN;
              }
            });
  }

  /** Reads a value from its text, which {@code parse} may refuse. */
  public static <T> JsonDeserializer<T> fromText(
      Class<T> type, Function<String, Optional<T>> parse) {
    return new JsonDeserializer<>() {
      @Override
      public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
        Optional<T> value =
            in.currentToken().isScalarValue() ? parse.apply(in.getText()) : Optional.empty();
        return value.isPresent() ? value.get() : context.reportInputMismatch(type, "unreadable");
      }
    };
  }
}
