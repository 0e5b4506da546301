package roadcast.datasets.internal.format.parquet;

import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import roadcast.datasets.internal.format.TypedCells;
import roadcast.datasets.internal.format.arrow.ArrowFile;
import roadcast.datasets.internal.support.DateTimes;

/**
 * The zones of a file's times. Parquet keeps only instants, and writers note the zone beside them:
 * polars, pyarrow and R in an Arrow schema, and pandas in JSON.
 */
final class ParquetZones {
  private static final Pattern PANDAS_ZONE = Pattern.compile("\"timezone\": ?\"([^\"]+)\"");

  private final Map<String, ZoneId> byColumn;
  private final ZoneId otherwise;

  ParquetZones(Map<String, String> metadata) {
    Matcher noted = PANDAS_ZONE.matcher(metadata.getOrDefault("pandas", ""));
    otherwise = noted.find() ? TypedCells.zone(noted.group(1)) : ZoneOffset.UTC;
    String schema = metadata.get("ARROW:schema");
    byColumn = schema == null ? Map.of() : inSchema(schema);
  }

  ZoneId of(String column) {
    return byColumn.getOrDefault(column, otherwise);
  }

  private static Map<String, ZoneId> inSchema(String encoded) {
    Map<String, ZoneId> zones = new HashMap<>();
    try {
      ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(encoded));
      if (bytes.getInt() == ArrowFile.CONTINUATION) {
        bytes.getInt();
      }
      Schema schema = (Schema) Message.getRootAsMessage(bytes.slice()).header(new Schema());
      for (int i = 0; i < schema.fieldsLength(); i++) {
        Field field = schema.fields(i);
        if (field.typeType() == Type.Timestamp) {
          Optional.ofNullable(((Timestamp) field.type(new Timestamp())).timezone())
              .flatMap(DateTimes::zone)
              .ifPresent(zone -> zones.put(field.name(), zone));
        }
      }
      return zones;
    } catch (RuntimeException damaged) {
      // The instants are whole without it. They stay in UTC, of which the user is warned.
      return Map.of();
    }
  }
}
