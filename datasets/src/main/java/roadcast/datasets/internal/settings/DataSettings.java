package roadcast.datasets.internal.settings;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Congestion;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;

/**
 * The {@code data} section. A null leaves the matter to the file.
 *
 * @param values the file, folder or glob of readings
 * @param featureFiles the key {@code values} too, where it gives each feature its own readings
 * @param ignore files, folders and globs that lie among the readings, but hold none
 * @param name a public dataset, in place of {@code values}
 * @param url the JDBC address of a database, in place of {@code values}
 * @param query the SQL that gives the database's readings
 * @param names a file with the names of an array's nodes
 * @param key the sheet of a workbook, or the array of an .npz or HDF5 file
 * @param start the time of the first row of a file without timestamps
 * @param interval the time between such rows; timestamped readings are resampled to it
 * @param from earlier rows are ignored
 * @param end later rows are ignored
 * @param last the length of the newest data that is kept
 * @param timezone the roads' zone, to which times with an offset and epoch times are converted
 * @param sourceTimezone the zone of times that state none, from which they are converted too
 * @param dates how to read 01/02/2024
 * @param decimal how to read 1,234
 * @param header whether a table's first row names its columns
 * @param nodes the only nodes to keep
 * @param exclude nodes to leave out
 * @param features the columns to read, or names for an array's last axis
 * @param target the name of the feature to forecast
 * @param targets the features to forecast in one run, of which {@code target} or else the first is
 *     ranked
 * @param counts the features that resampling sums; the others are averaged
 * @param unit the target's, which only labels it
 * @param congestion how the target shows congestion, where its quantity does not tell
 * @param missing values of the target, and words, that stand for no reading
 * @param missingWhen a row has no reading of the target if one of these columns has its value
 * @param range the least and the greatest reading of the target; any other is missing
 * @param carryForward how long a reading is carried forward into a gap
 * @param outages how a benchmark's made-up outages reach the models; null for as missing readings
 */
public record DataSettings(
    @Nullable Path values,
    @JsonIgnore @Nullable Map<String, Path> featureFiles,
    @Nullable List<Path> ignore,
    @Nullable String name,
    @Nullable String url,
    @Nullable String query,
    @Nullable Path names,
    @Nullable String key,
    @Nullable LocalDateTime start,
    @Nullable TimeSpan interval,
    Timeline.@Nullable Days days,
    @Nullable LocalDateTime from,
    @Nullable LocalDateTime end,
    @Nullable TimeSpan last,
    @Nullable ZoneId timezone,
    @Nullable ZoneId sourceTimezone,
    @Nullable DateOrder dates,
    @Nullable DecimalMark decimal,
    @Nullable Boolean header,
    @Nullable NodeList nodes,
    @Nullable NodeList exclude,
    Columns columns,
    @Nullable List<String> features,
    @Nullable String target,
    @Nullable List<String> targets,
    @Nullable List<String> counts,
    @Nullable Quantity quantity,
    @Nullable String unit,
    @Nullable Congestion congestion,
    List<MissingMarker> missing,
    @Nullable Map<String, String> missingWhen,
    @Nullable List<Double> range,
    TimeSpan carryForward,
    @Nullable OutageFill outages) {
  public static final DataSettings DEFAULTS = new Draft().toSettings();

  /** Which of a date's first two numbers is the day, where the year comes last. */
  public enum DateOrder {
    DAY_FIRST,
    MONTH_FIRST
  }

  /** What a sensor reports during an outage. */
  public enum OutageFill {
    MISSING,
    ZERO
  }

  /** The sign between a number's whole part and its fraction. */
  public enum DecimalMark {
    POINT,
    COMMA
  }

  /**
   * A table's columns, where their names do not tell.
   *
   * @param date the column of days, where {@code time} holds only the time of day
   */
  public record Columns(@Nullable String time, @Nullable String date, @Nullable String node) {
    public static final Columns NONE = new Columns(null, null, null);
  }

  public DataSettings {
    // Stating the default leaves a run the same run.
    outages = outages == OutageFill.MISSING ? null : outages;
    DatabaseSettings.check(url, query);
    Require.that(
        url == null || (values == null && featureFiles == null && name == null),
        "url",
        "data.values or data.name is set too",
        "Leave one of the two out");
    Require.that(
        !String.valueOf(values).matches("(.*/)?(jdbc:\\w+:|(postgres(ql)?|mysql|mariadb):/).*"),
        "values",
        "it is the address of a database",
        "Give it as data.url, with a data.query");
    featureFiles =
        featureFiles == null
            ? null
            : Collections.unmodifiableMap(new LinkedHashMap<>(featureFiles));
    ignore = ignore == null || ignore.isEmpty() ? null : List.copyOf(ignore);
    missing = List.copyOf(missing);
    features = features == null ? null : List.copyOf(features);
    targets = targets == null ? null : List.copyOf(targets);
    Require.that(
        targets == null || (!targets.isEmpty() && Set.copyOf(targets).size() == targets.size()),
        "targets",
        "it is empty, or names a feature twice",
        "Name each target once, as in [flow, speed]");
    counts = counts == null ? null : List.copyOf(counts);
    missingWhen =
        missingWhen == null ? null : Collections.unmodifiableMap(new TreeMap<>(missingWhen));
    range = range == null ? null : List.copyOf(range);
    Require.that(
        range == null || (range.size() == 2 && range.get(0) < range.get(1)),
        "range",
        "it is not two numbers, of which the first is the smaller",
        "Give the least and the greatest possible reading, as in [0, 200]");
    Require.that(
        unit == null || (!unit.isBlank() && unit.chars().noneMatch(Character::isISOControl)),
        "unit",
        "it is not one line of text",
        "Give a unit such as km/h");
    Require.that(
        !(nodes instanceof NodeList.Listed listed && listed.names().isEmpty()),
        "nodes",
        "it is empty, which would keep no node",
        "Name some, or give null for all");
    Require.that(
        interval == null || interval.amount() > 0, "interval", "it is 0", "Give one such as 5m");
    Require.that(last == null || last.amount() > 0, "last", "it is 0", "Give a length such as 8w");
    Require.that(
        features == null || (!features.isEmpty() && Set.copyOf(features).size() == features.size()),
        "features",
        "it is empty, or names a feature twice",
        "Name each feature once, as in [flow, speed]");
  }

  /** The readings, as messages name them. */
  public String place() {
    if (featureFiles != null) {
      return "data.values";
    }
    return url != null ? "data.query" : String.valueOf(values == null ? name : values);
  }

  /** The files, folders and globs that {@code data.values} names. */
  public List<Path> readingsPaths() {
    return featureFiles == null
        ? Stream.ofNullable(values).toList()
        : List.copyOf(featureFiles.values());
  }

  /** What {@code data.ignore} names. */
  public List<Path> ignored() {
    return ignore == null ? List.of() : ignore;
  }

  /** The files that list nodes. */
  public List<Path> listsOfNodes() {
    return Stream.concat(
            Stream.ofNullable(names),
            Stream.of(nodes, exclude)
                .flatMap(
                    list ->
                        list instanceof NodeList.InFile named
                            ? Stream.of(named.file())
                            : Stream.empty()))
        .toList();
  }

  /** What {@code target} and {@code targets} name, the ranked one first. */
  public List<String> namedTargets() {
    Stream<String> listed = targets == null ? Stream.of() : targets.stream();
    return Stream.concat(
            Stream.ofNullable(target), listed.filter(name -> !name.equalsIgnoreCase(target)))
        .toList();
  }

  /** How many features are forecast. They are the first of the readings. */
  public int targetCount() {
    return Math.max(1, namedTargets().size());
  }

  /** The numbers in {@code missing}. */
  public List<Double> missingNumbers() {
    return missing.stream()
        .flatMap(
            each ->
                each instanceof MissingMarker.Numeric number
                    ? Stream.of(number.value())
                    : Stream.empty())
        .toList();
  }

  /** The words in {@code missing}. */
  public List<String> missingWords() {
    return missing.stream()
        .flatMap(
            each ->
                each instanceof MissingMarker.Word word ? Stream.of(word.text()) : Stream.empty())
        .toList();
  }

  /** Tells the cells that hold one of the words in {@code missing}. */
  public Predicate<String> missingCells() {
    Set<String> words = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    words.addAll(missingWords());
    return words::contains;
  }

  /** A copy with changes, as in {@code with(draft -> draft.interval = null)}. */
  public DataSettings with(Consumer<Draft> changes) {
    Draft draft = new Draft();
    draft.values = values;
    draft.featureFiles = featureFiles;
    draft.ignore = ignore;
    draft.name = name;
    draft.url = url;
    draft.query = query;
    draft.names = names;
    draft.key = key;
    draft.start = start;
    draft.interval = interval;
    draft.days = days;
    draft.from = from;
    draft.end = end;
    draft.last = last;
    draft.timezone = timezone;
    draft.sourceTimezone = sourceTimezone;
    draft.dates = dates;
    draft.decimal = decimal;
    draft.header = header;
    draft.nodes = nodes;
    draft.exclude = exclude;
    draft.columns = columns;
    draft.features = features;
    draft.target = target;
    draft.targets = targets;
    draft.counts = counts;
    draft.quantity = quantity;
    draft.unit = unit;
    draft.congestion = congestion;
    draft.missing = missing;
    draft.missingWhen = missingWhen;
    draft.range = range;
    draft.carryForward = carryForward;
    draft.outages = outages;
    changes.accept(draft);
    return draft.toSettings();
  }

  /** The settings while they are being changed. A new draft holds the defaults. */
  public static final class Draft {
    public @Nullable Path values;
    public @Nullable Map<String, Path> featureFiles;
    public @Nullable List<Path> ignore;
    public @Nullable String name;
    public @Nullable String url;
    public @Nullable String query;
    public @Nullable Path names;
    public @Nullable String key;
    public @Nullable LocalDateTime start;
    public @Nullable TimeSpan interval;
    public Timeline.@Nullable Days days;
    public @Nullable LocalDateTime from;
    public @Nullable LocalDateTime end;
    public @Nullable TimeSpan last;
    public @Nullable ZoneId timezone;
    public @Nullable ZoneId sourceTimezone;
    public @Nullable DateOrder dates;
    public @Nullable DecimalMark decimal;
    public @Nullable Boolean header;
    public @Nullable NodeList nodes;
    public @Nullable NodeList exclude;
    public Columns columns = Columns.NONE;
    public @Nullable List<String> features;
    public @Nullable String target;
    public @Nullable List<String> targets;
    public @Nullable List<String> counts;
    public @Nullable Quantity quantity;
    public @Nullable String unit;
    public @Nullable Congestion congestion;
    public List<MissingMarker> missing = List.of();
    public @Nullable Map<String, String> missingWhen;
    public @Nullable List<Double> range;
    public TimeSpan carryForward = new TimeSpan(3, TimeSpan.Unit.HOURS);
    public @Nullable OutageFill outages;

    private Draft() {}

    private DataSettings toSettings() {
      return new DataSettings(
          values,
          featureFiles,
          ignore,
          name,
          url,
          query,
          names,
          key,
          start,
          interval,
          days,
          from,
          end,
          last,
          timezone,
          sourceTimezone,
          dates,
          decimal,
          header,
          nodes,
          exclude,
          columns,
          features,
          target,
          targets,
          counts,
          quantity,
          unit,
          congestion,
          missing,
          missingWhen,
          range,
          carryForward,
          outages);
    }
  }
}
