package roadcast.training.internal.run;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Congestion;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.settings.SourceSettings;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/**
 * What a fit is of. It is written first, and a fit resumes only under an equal one.
 *
 * @param settings each dotted key's value
 * @param readings the digest of their content, as {@code graph} is the graph's
 * @param missing the values that stand for no reading, whether the settings or a store name them
 * @param congestion null where it is not known
 */
public record FitPlan(
    int format,
    SortedMap<String, String> settings,
    String readings,
    String graph,
    List<String> nodes,
    List<String> features,
    LocalDateTime start,
    TimeSpan interval,
    Timeline.Days days,
    List<Double> missing,
    Split split,
    @Nullable Congestion congestion,
    boolean synthetic,
    TrainingSource source) {

  /** The version of a run folder's layout, and of its JSON files. */
  public static final int FORMAT = 1;

  /** The features of readings whose one feature nobody named. */
  public static final List<String> UNNAMED = List.of("value");

  /** In place of the digest of a graph. */
  public static final String NO_GRAPH = "none";

  public FitPlan {
    settings = Collections.unmodifiableSortedMap(new TreeMap<>(settings));
    nodes = List.copyOf(nodes);
    missing = List.copyOf(missing);
    features = List.copyOf(features);
    // The first release did not record it.
    source = Objects.requireNonNullElse(source, TrainingSource.NONE);
  }

  static FitPlan read(Path file) {
    return JsonFile.read(file, FitPlan.class, FORMAT);
  }

  /** The plan of other settings on the same data. */
  public FitPlan withSettings(SortedMap<String, String> other) {
    return new FitPlan(
        format,
        other,
        readings,
        graph,
        nodes,
        features,
        start,
        interval,
        days,
        missing,
        split,
        congestion,
        synthetic,
        source);
  }

  /** The same plan for other nodes, out of {@code all} of their source's. */
  public FitPlan withNodes(List<String> other, List<String> all) {
    return new FitPlan(
        format,
        settings,
        readings,
        graph,
        other,
        features,
        start,
        interval,
        days,
        missing,
        split,
        congestion,
        synthetic,
        new TrainingSource(source.settings(), all, source.faults()));
  }

  /** The nodes of the source, with those that were left out. */
  public List<String> allNodes() {
    return source.nodes().isEmpty() ? nodes : source.nodes();
  }

  /**
   * How a target shows congestion. The settings speak of the ranked one, and any other's name
   * tells.
   */
  public Optional<Congestion> congestion(int target) {
    return target == 0
        ? Optional.ofNullable(congestion)
        : Quantity.named(features.get(target)).flatMap(Quantity::congestion);
  }

  public Timeline timeline() {
    return Timeline.of(start, interval.duration(), days);
  }

  /** What a file of readings can state besides their content. */
  private List<Object> labels() {
    return List.of(features, missing, Optional.ofNullable(congestion), synthetic);
  }

  /** A plan that records no settings of its source may be older than that record. */
  private boolean readsOtherwise(FitPlan other) {
    return !source.settings().equals(SourceSettings.NONE)
        && !source.settings().equals(other.source.settings());
  }

  /** A key that a later release added asks for the same fit while it keeps its default. */
  private boolean isNewAtItsDefault(String key, String value) {
    if (settings.containsKey(key)) {
      return false;
    }
    List<String> kinds = new ArrayList<>(List.of("model.type=" + settings.get("model.type")));
    // A partition's file has no default, and its path is not kept.
    if (!settings.containsKey("partition.file")) {
      kinds.add("partition.method=" + settings.get("partition.method"));
    }
    return value.equals(
        ResolvedSettings.identity(Settings.of(SettingsTree.overrides(kinds))).get(key));
  }

  /** How another plan differs from this one, in words; nothing if it is the same fit. */
  public List<String> differences(FitPlan other) {
    List<String> differences = new ArrayList<>();
    Set<String> keys = new TreeSet<>(settings.keySet());
    keys.addAll(other.settings.keySet());
    // Under another type or method, the keys that only one of the two has say nothing more.
    boolean sameKinds =
        Stream.of("model.type", "partition.method")
            .allMatch(key -> Objects.equals(settings.get(key), other.settings.get(key)));
    for (String key : keys) {
      String before = settings.getOrDefault(key, "unset");
      String after = other.settings.getOrDefault(key, "unset");
      boolean inBoth = settings.containsKey(key) && other.settings.containsKey(key);
      if (!before.equals(after) && (inBoth || (sameKinds && !isNewAtItsDefault(key, after)))) {
        differences.add(key + " was " + before + " and is now " + after);
      }
    }
    if (!readings.equals(other.readings)) {
      differences.add("the content of the readings (data.values) has changed");
    }
    if (!graph.equals(other.graph)) {
      differences.add("the content of the graph has changed");
    }
    if (differences.isEmpty() && (!labels().equals(other.labels()) || readsOtherwise(other))) {
      differences.add("what the data's file says of its features, quantity or origin has changed");
    }
    return differences;
  }
}
