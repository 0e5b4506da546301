package roadcast.serving.internal.http;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.eclipse.jetty.util.MultiMap;
import org.eclipse.jetty.util.UrlEncoded;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Suggestions;
import roadcast.datasets.internal.support.Words;
import roadcast.serving.internal.feed.FeedReader;
import roadcast.serving.internal.feed.FeedRows;
import roadcast.serving.internal.service.CurrentForecast;
import roadcast.serving.internal.service.ServedRun;
import roadcast.training.PointForecast;
import roadcast.training.internal.Mappers;

/** A request's parameters and body, with refusals for those that a route does not take. */
record ApiRequest(Context context, MultiMap<String> parameters) {
  static final int LARGEST_BODY = 32 << 20;
  private static final int MOST_LEVELS = 8;
  private static final String JSON = "application/json";
  private static final String CSV = "text/csv";

  /** The settings that say how one table is read. None of them names a file. */
  static final List<String> TABLE_KEYS =
      List.of(
          "feature",
          "data.start",
          "data.header",
          "data.dates",
          "data.decimal",
          "data.source_timezone",
          "data.columns.time",
          "data.columns.date",
          "data.columns.node");

  static final List<String> QUERY_KEYS = List.of("nodes", "level", "point");

  /** Javalin would decode the query by the body's charset, and drop what it cannot decode. */
  ApiRequest(Context context) {
    this(context, new MultiMap<>());
    String query = Objects.requireNonNullElse(context.queryString(), "");
    try {
      UrlEncoded.decodeUtf8To(query, 0, query.length(), parameters::add);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "query", "it is not percent-encoded UTF-8", "Encode its values, with %25 for %", e);
    }
  }

  private List<String> all(String key) {
    return parameters.getOrDefault(key, List.of());
  }

  /** Refuses any other parameter. */
  ApiRequest taking(List<String> keys) {
    for (String key : parameters.keySet()) {
      Require.that(
          keys.contains(key),
          Words.quote(key),
          context.path() + " has no such parameter",
          keys.isEmpty() ? "Leave it out" : Suggestions.choose(key, keys));
    }
    return this;
  }

  /** A parameter that is given once at most. */
  @Nullable String one(String key) {
    List<String> values = all(key);
    Require.that(values.size() < 2, key, "it is given twice", "Give it once");
    return values.isEmpty() ? null : values.get(0);
  }

  /** The constant that a parameter names. */
  <T extends Enum<T>> Optional<T> choice(String key, List<T> constants) {
    String given = one(key);
    List<String> names = constants.stream().map(Words::of).toList();
    if (given != null && !names.contains(given)) {
      throw new BadInputException(
          key, Words.quote(given) + " is not possible here", Suggestions.choose(given, names));
    }
    return Optional.ofNullable(given).map(name -> constants.get(names.indexOf(name)));
  }

  /** A value of {@code nodes} is one name, if a node has it, and otherwise a list. */
  CurrentForecast.Query query(CurrentForecast forecast) {
    List<String> nodes =
        all("nodes").stream()
            .flatMap(name -> forecast.has(name) ? Stream.of(name) : Stream.of(name.split(",", -1)))
            .toList();
    List<Double> levels =
        all("level").stream()
            .flatMap(list -> Stream.of(list.split(",", -1)))
            .map(ApiRequest::level)
            .distinct()
            .toList();
    Require.that(
        levels.size() <= MOST_LEVELS,
        "level",
        "it is over the limit of " + MOST_LEVELS + " levels",
        "Give fewer");
    Optional<PointForecast> point = choice("point", List.of(PointForecast.values()));
    if (point.isPresent() && !forecast.ranked().hasMean()) {
      warn("point has no effect, since this model has only one point forecast.");
    }
    return new CurrentForecast.Query(nodes, levels, point.orElse(PointForecast.MEDIAN));
  }

  private static double level(String text) {
    double level = Cells.value(text);
    Require.that(
        level >= 1 && level <= 99.9,
        "level",
        Words.quote(text) + " is no level",
        "Give a percentage from 1 to 99.9, such as 90");
    return level;
  }

  /** Adds a header, for an answer whose body has no room for a warning. */
  void warn(String warning) {
    context
        .res()
        .addHeader("Roadcast-Warning", StringUtils.left(warning, 400).replaceAll("[^ -~]", "?"));
  }

  /** The body's readings. */
  FeedRows readings(ServedRun run, ReadNotes notes) {
    boolean json = type(JSON, CSV).equals(JSON);
    List<String> given = TABLE_KEYS.stream().filter(key -> one(key) != null).toList();
    for (String key : given) {
      Require.that(
          !json || key.equals("data.dates") || key.equals("data.source_timezone"),
          key,
          "it applies only to text/csv",
          "Leave it out");
    }
    FeedReader reader =
        run.reader(
            given.stream()
                .filter(key -> key.startsWith("data."))
                .map(key -> key + "=" + scalar(key))
                .toList());
    byte[] text = body(LARGEST_BODY);
    return json ? reader.json(text, notes) : reader.csv(text, one("feature"), notes);
  }

  /** A value as YAML, in which no text can be more than text. */
  private String scalar(String key) {
    String value = String.valueOf(one(key));
    return value.matches("true|false") ? value : Mappers.line(value);
  }

  /** The body, which must be a table. */
  byte[] table() {
    type(CSV);
    return body(LARGEST_BODY);
  }

  /** A form on another site can send none of these types. */
  private String type(String... allowed) {
    String type =
        StringUtils.substringBefore(
                Objects.requireNonNullElse(context.header("Content-Type"), ""), ';')
            .strip()
            .toLowerCase(Locale.ROOT);
    String encoding = context.header("Content-Encoding");
    if (!List.of(allowed).contains(type) || (encoding != null && !encoding.equals("identity"))) {
      throw new HttpProblem(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "Content-Type",
          Words.quote(encoding == null ? type : type + " in " + encoding) + " is not taken here",
          "Send " + String.join(" or ", allowed) + ", without compression");
    }
    return type;
  }

  byte[] body(int limit) {
    if (context.req().getContentLengthLong() <= limit) {
      try {
        byte[] bytes = context.req().getInputStream().readNBytes(limit + 1);
        if (bytes.length <= limit) {
          return bytes;
        }
      } catch (IOException e) {
        throw new BadInputException(FeedReader.BODY, "it did not arrive whole", "Send it again", e);
      }
    }
    throw new HttpProblem(
        HttpStatus.CONTENT_TOO_LARGE,
        FeedReader.BODY,
        "it is over the limit of " + Words.count(limit, "byte"),
        "Send it in pieces");
  }
}
