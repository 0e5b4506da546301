package roadcast.serving.internal.feed;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.series.FurtherTargets;
import roadcast.datasets.internal.read.series.MissingMask;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.time.LocalTimes;
import roadcast.datasets.internal.read.time.TimeConventions;
import roadcast.datasets.internal.read.time.Timestamps;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.Mappers;

/** Reads {@code [{"time", "node", "value", "feature"}]}, with the masks of the run's settings. */
final class JsonReadings {
  private static final String FORM =
      "Send a list such as [{\"time\": \"2024-01-31T08:05\", \"node\": \"a\", \"value\": 61.5}]";
  private static final List<String> KEYS = List.of("time", "node", "value", "feature");
  private static final int MOST_STRAY_KEYS = 10;

  private record Entry(int node, int feature, int stamp, float value) {}

  private final FeedReader reader;
  private final DataSettings settings;
  private final ReadNotes notes;
  private final Timestamps stamps;
  private final MissingMask mask;
  private final FurtherTargets further;
  private final Predicate<String> isMissing;
  private final Map<String, String> conditions;
  private final Map<String, Integer> nodes = new LinkedHashMap<>();
  private final Set<String> strayKeys = new TreeSet<>();
  private final Set<String> untested = new TreeSet<>();
  private final List<Entry> entries = new ArrayList<>();

  JsonReadings(FeedReader reader, ReadNotes notes) {
    this.reader = reader;
    this.notes = notes;
    settings = reader.data().settings();
    stamps = new Timestamps(settings);
    mask = new MissingMask(settings);
    further = new FurtherTargets(reader.plan().features(), settings);
    isMissing = settings.missingCells();
    conditions = MissingMask.conditions(settings);
    stamps.start(row(), -1, TimeConventions.NONE);
  }

  private Row row() {
    return new Row(FeedReader.BODY, "row", entries.size() + 1L, List.of());
  }

  FeedRows read(byte[] text) {
    try (JsonParser in = Mappers.JSON.createParser(text)) {
      in.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
      Require.that(in.nextToken() == JsonToken.START_ARRAY, FeedReader.BODY, "it is no list", FORM);
      while (in.nextToken() != JsonToken.END_ARRAY) {
        if (in.currentToken() != JsonToken.START_OBJECT) {
          throw row().error("it is no object", FORM);
        }
        entries.add(entry(in.readValueAsTree()));
      }
      Require.that(in.nextToken() == null, FeedReader.BODY, "it goes on after its list", FORM);
    } catch (JsonProcessingException e) {
      throw row().error("it is not valid JSON, or gives a key twice", FORM);
    } catch (IOException e) {
      throw row().error("it is not text in UTF-8", FORM);
    }
    warn();
    FeedRows rows = new FeedRows();
    rows.begin(List.copyOf(nodes.keySet()), reader.plan().features(), true);
    if (!entries.isEmpty()) {
      LocalTimes times = new LocalTimes(stamps, settings, FeedReader.BODY, notes);
      for (Entry entry : entries) {
        int row = rows.size() + 1;
        long seconds = times.seconds(times.rank(entry.stamp()));
        rows.add(
            entry.node(),
            entry.feature(),
            seconds,
            entry.value(),
            () -> FeedReader.BODY + ", row " + row);
      }
    }
    return rows;
  }

  private void warn() {
    if (!strayKeys.isEmpty()) {
      notes.warn(FeedReader.BODY, "it ignores the keys " + Words.some(strayKeys), "Leave them out");
    }
    if (!untested.isEmpty()) {
      notes.warn(
          FeedReader.BODY,
          "its rows lack "
              + Words.some(untested)
              + ", by which "
              + MissingMask.WHEN
              + " hid stale readings in training",
          "Add that key, or send null for those readings");
    }
  }

  private Entry entry(JsonNode given) {
    Row row = row();
    given.fieldNames().forEachRemaining(this::noteKey);
    String time = text(given, "time", row);
    int known = stamps.known(time);
    int stamp;
    try {
      stamp = known >= 0 ? known : stamps.add(time, time, 0, row, 0);
    } catch (BadInputException e) {
      // An object has no columns.
      throw new BadInputException(row.place(), e.problem(), e.remedy(), e);
    }
    int node = nodes.computeIfAbsent(text(given, "node", row), name -> nodes.size());
    int feature =
        given.hasNonNull("feature") ? reader.feature(text(given, "feature", row), row.place()) : 0;
    float value = value(given.path("value"), row);
    return new Entry(
        node,
        feature,
        stamp,
        feature == 0 ? mask.apply(value, isStale(given)) : further.apply(feature, value));
  }

  private void noteKey(String key) {
    if (!KEYS.contains(key) && !conditions.containsKey(key) && strayKeys.size() < MOST_STRAY_KEYS) {
      strayKeys.add(key);
    }
  }

  private static String text(JsonNode given, String key, Row row) {
    JsonNode value = given.path(key);
    if (!(value.isTextual() || value.isIntegralNumber()) || value.asText().isBlank()) {
      throw row.error("it has no text as its " + Words.quote(key), FORM);
    }
    return value.asText();
  }

  private float value(JsonNode given, Row row) {
    if (given.isMissingNode()) {
      throw row.error("it has no 'value'", "Give a number, or null where a reading is missing");
    }
    if (given.isNull() || (given.isTextual() && isMissing.test(given.asText()))) {
      return Float.NaN;
    }
    double value =
        given.isNumber()
            ? given.doubleValue()
            : given.isTextual() ? Cells.value(given.asText().strip()) : Cells.TEXT;
    if (value == Cells.TEXT || Double.isInfinite(value)) {
      throw row.error(
          "its value "
              + Words.quote(given.isTextual() ? given.asText() : given.toString())
              + " is not a number",
          "Give a number, or null where a reading is missing");
    }
    return (float) value;
  }

  private boolean isStale(JsonNode given) {
    boolean stale = false;
    for (Map.Entry<String, String> condition : conditions.entrySet()) {
      JsonNode cell = given.path(condition.getKey());
      if (cell.isMissingNode()) {
        untested.add(condition.getKey());
      } else {
        stale |= MissingMask.staleCells(condition.getValue()).test(cell.asText());
      }
    }
    return stale;
  }
}
