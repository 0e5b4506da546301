package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.settings.MissingMarker;
import roadcast.datasets.internal.settings.NodeList;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.DateTimes;
import roadcast.datasets.internal.support.TimeSpan;

/** Loads files with settings written as key=value, without their section. */
final class Loading {
  static final String CALENDAR = "start=2024-01-01 interval=5m";

  private Loading() {}

  static DatasetLoader.Loaded load(Path values, Path graph, String settings) {
    Map<String, String> given = new HashMap<>();
    Pattern.compile("(\\w+)=(\\S+)")
        .matcher(settings)
        .results()
        .forEach(pair -> given.put(pair.group(1), pair.group(2)));
    Function<String, Optional<String>> text = key -> Optional.ofNullable(given.get(key));
    return DatasetLoader.load(
        DataSettings.DEFAULTS.with(
            draft -> {
              draft.values = values;
              draft.name = given.get("name");
              draft.names = text.apply("names").map(Path::of).orElse(null);
              draft.key = given.get("key");
              draft.start = text.apply("start").flatMap(DateTimes::parse).orElse(null);
              draft.interval = text.apply("interval").flatMap(TimeSpan::parse).orElse(null);
              draft.days = text.apply("days").map(Timeline.Days::valueOf).orElse(null);
              draft.from = text.apply("since").flatMap(DateTimes::parse).orElse(null);
              draft.sourceTimezone =
                  text.apply("source_timezone").flatMap(DateTimes::zone).orElse(null);
              draft.nodes = text.apply("nodes").map(Loading::nodeList).orElse(null);
              draft.exclude = text.apply("exclude").map(Loading::nodeList).orElse(null);
              draft.unit = given.get("unit");
              draft.range =
                  text.apply("range")
                      .map(pair -> Stream.of(pair.split(",")).map(Double::valueOf).toList())
                      .orElse(null);
              draft.end = text.apply("end").flatMap(DateTimes::parse).orElse(null);
              draft.last = text.apply("last").flatMap(TimeSpan::parse).orElse(null);
              draft.timezone = text.apply("timezone").flatMap(DateTimes::zone).orElse(null);
              draft.dates = text.apply("dates").map(DataSettings.DateOrder::valueOf).orElse(null);
              draft.decimal =
                  text.apply("decimal").map(DataSettings.DecimalMark::valueOf).orElse(null);
              draft.header = text.apply("header").map(Boolean::valueOf).orElse(null);
              draft.columns =
                  new DataSettings.Columns(
                      given.get("time_column"), given.get("date_column"), given.get("node_column"));
              draft.features =
                  text.apply("features").map(list -> List.of(list.split(","))).orElse(null);
              draft.target = given.get("target");
              draft.counts =
                  text.apply("counts").map(list -> List.of(list.split(","))).orElse(null);
              draft.quantity = text.apply("quantity").map(Quantity::valueOf).orElse(null);
              draft.missing =
                  text.apply("missing").stream()
                      .flatMap(list -> Stream.of(list.split(",")))
                      .map(each -> MissingMarker.parse(each).orElseThrow())
                      .toList();
              draft.missingWhen =
                  text.apply("missing_when")
                      .map(pair -> pair.split(":"))
                      .map(pair -> Map.of(pair[0], pair[1]))
                      .orElse(null);
            }),
        new GraphSettings(
            graph,
            text.apply("kind").map(GraphSettings.Kind::valueOf).orElse(null),
            text.apply("sigma").map(Double::valueOf).orElse(null),
            text.apply("threshold").map(Double::valueOf).orElse(null),
            text.apply("neighbours").map(Integer::valueOf).orElse(null),
            null,
            new GraphSettings.Columns(
                given.get("node"),
                given.get("from"),
                given.get("to"),
                given.get("value"),
                given.get("latitude"),
                given.get("longitude"))));
  }

  private static NodeList nodeList(String text) {
    return Path.of(text).isAbsolute()
        ? new NodeList.InFile(Path.of(text))
        : new NodeList.Listed(List.of(text.split(",")));
  }

  /** Writes a file whose lines are parted by " / ". */
  static Path write(Path folder, String name, String lines) {
    try {
      return Files.writeString(folder.resolve(name), lines.replace(" / ", "\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void assertRefused(ThrowingCallable loading, String... words) {
    assertThatThrownBy(loading)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }
}
