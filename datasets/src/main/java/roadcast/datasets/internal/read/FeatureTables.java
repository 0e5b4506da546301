package roadcast.datasets.internal.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.read.series.Features;
import roadcast.datasets.internal.read.series.FurtherTargets;
import roadcast.datasets.internal.read.series.MissingMask;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.series.ProcessedReadings;
import roadcast.datasets.internal.read.series.RawReadings;
import roadcast.datasets.internal.read.series.ReadingsSize;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.MissingMarker;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.settings.SourceSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Reads each feature from its own files, and joins them at the target's nodes and steps. */
final class FeatureTables {
  /** Reads one feature's files under settings of their own. */
  interface Reader {
    ReadingsFiles.Result read(String feature, DataSettings settings) throws IOException;
  }

  private final List<String> offered;
  private final DataSettings settings;
  private final String name;
  private final ReadNotes notes;

  /** Of these features, the first is the target unless the settings choose another. */
  FeatureTables(List<String> offered, DataSettings settings, String name, ReadNotes notes) {
    this.offered = offered;
    this.settings = settings;
    this.name = name;
    this.notes = notes;
  }

  ReadingsFiles.Result read(Reader reader) throws IOException {
    List<String> kept = kept();
    Features.checkCounts(offered, settings);
    // A condition on another feature can be tested only on the joined readings, before resampling.
    Map<String, String> across = new TreeMap<>();
    Map<String, String> own = new TreeMap<>();
    MissingMask.conditions(settings)
        .forEach(
            (column, value) ->
                (find(column).isPresent() ? across : own).put(find(column).orElse(column), value));
    List<String> features =
        Stream.concat(kept.stream(), across.keySet().stream()).distinct().toList();
    ReadingsFiles.Result target =
        reader.read(kept.get(0), forFile(kept.get(0), own, !across.isEmpty()));
    Readings first = target.dataset().readings();
    List<float[][]> values = new ArrayList<>();
    for (String feature : features) {
      values.add(
          values.isEmpty()
              ? aligned(feature, target, first)
              : aligned(
                  feature, reader.read(feature, forFile(feature, null, !across.isEmpty())), first));
    }
    RawReadings raw =
        new RawReadings(
            new RawReadings.Regular(first.timeline()), first.nodes(), features, values, true);
    Readings joined = ProcessedReadings.of(raw, afterJoining(across), name, notes).only(kept);
    notes.tell(
        name,
        "its features "
            + Words.some(kept)
            + " have files of their own, and the target is "
            + Words.quote(kept.get(0)));
    SourceSettings source =
        SourceSettings.of(
            settings.with(
                draft -> {
                  draft.features = kept;
                  draft.target = kept.get(0);
                  draft.counts = counts(kept);
                }));
    return new ReadingsFiles.Result(
        new Dataset(
            joined,
            null,
            List.of(),
            target.dataset().quantity(),
            target.dataset().synthetic(),
            settings.missingNumbers(),
            source,
            List.of()),
        target.naming());
  }

  /** Those that the settings ask for, the target first; by default, all. */
  private List<String> kept() {
    String target = settings.target();
    List<String> stated = settings.features();
    Stream<String> first =
        target != null
            ? Stream.of(require("data.target", target))
            : offered.stream()
                .filter(
                    each ->
                        stated == null
                            && settings.quantity() != null
                            && Quantity.named(each).equals(Optional.of(settings.quantity())))
                .limit(1);
    Stream<String> targets =
        settings.namedTargets().stream().skip(1).map(each -> require(FurtherTargets.KEY, each));
    return Stream.concat(
            Stream.concat(first, targets),
            stated == null
                ? offered.stream()
                : stated.stream().map(each -> require("data.features", each)))
        .distinct()
        .toList();
  }

  private Optional<String> find(String feature) {
    return offered.stream()
        .filter(feature::equalsIgnoreCase)
        .findFirst()
        .or(() -> offered.stream().filter(each -> Quantity.alike(each, feature)).findFirst());
  }

  private String require(String key, String feature) {
    return find(feature)
        .orElseThrow(
            () ->
                new BadInputException(
                    key,
                    Words.quote(feature)
                        + " is none of the features of "
                        + name
                        + ", "
                        + Words.some(offered),
                    "Name one of them, or give it a table, as in data.values.flow=FILE"));
  }

  private @Nullable List<String> counts(List<String> among) {
    List<String> counts = settings.counts();
    return counts == null
        ? null
        : among.stream().filter(each -> counts.stream().anyMatch(each::equalsIgnoreCase)).toList();
  }

  /**
   * The settings of one feature's files.
   *
   * @param conditions those on the target's own columns; null for any other feature
   * @param deferred whether masks and resampling wait for the other features
   */
  private DataSettings forFile(
      String feature, @Nullable Map<String, String> conditions, boolean deferred) {
    return settings.with(
        draft -> {
          draft.target = feature;
          draft.features = null;
          draft.targets = null;
          draft.counts = counts(List.of(feature));
          draft.missingWhen = conditions;
          if (conditions == null) {
            draft.quantity = null;
            draft.unit = null;
          }
          if (conditions == null || deferred) {
            draft.last = null;
            draft.range = null;
            draft.missing =
                draft.missing.stream().filter(MissingMarker.Word.class::isInstance).toList();
          }
          if (conditions == null && !deferred) {
            draft.missing =
                Stream.concat(
                        draft.missing.stream(),
                        FurtherTargets.markers(feature, settings).stream()
                            .map(MissingMarker.Numeric::new))
                    .toList();
          }
          if (deferred && draft.start == null) {
            draft.interval = null;
            draft.end = null;
          }
        });
  }

  /** What is left to apply to the joined readings. */
  private DataSettings afterJoining(Map<String, String> across) {
    return across.isEmpty()
        ? DataSettings.DEFAULTS
        : settings.with(
            draft -> {
              draft.target = null;
              draft.missingWhen = across;
              draft.timezone = null;
              draft.sourceTimezone = null;
            });
  }

  /** A feature's [node][step] at the target's nodes and steps, and NaN where it has none. */
  private float[][] aligned(String feature, ReadingsFiles.Result read, Readings target) {
    Readings own = read.dataset().readings();
    int[] nodes = nodes(feature, own, read.naming(), target);
    Timeline timeline = target.timeline();
    long shift = timeline.floor(own.timeline().start());
    Require.that(
        timeline.from(shift).equals(own.timeline()),
        name,
        Words.quote(feature) + " comes " + own.timeline() + ", but the target " + timeline,
        "Set data.interval to one that suits all features");
    int from = (int) Math.min(target.steps(), Math.max(0, shift));
    int to = (int) Math.max(from, Math.min(target.steps(), shift + own.steps()));
    if (to - from < target.steps()) {
      String problem =
          Words.quote(feature)
              + " covers "
              + (to - from)
              + " of the target's "
              + Words.count(target.steps(), "step");
      Require.that(to > from, name, problem, "Give all features for one period");
      notes.warn(
          name, problem, "It is missing in the rest; data.from and data.end choose a period");
    }
    float[][] series = new ReadingsSize(target.steps(), nodes.length, 1).allocate(name).get(0);
    for (int node = 0; node < nodes.length; node++) {
      Arrays.fill(series[node], Float.NaN);
      if (nodes[node] >= 0) {
        own.copy(0, nodes[node], (int) (from - shift), to - from, series[node], from);
      }
    }
    return series;
  }

  /** Where each of the target's nodes is among a feature's; -1 if it is not. */
  private int[] nodes(String feature, Readings own, NodeNaming naming, Readings target) {
    List<String> wanted = target.nodes();
    if (isUnnamedSite(own) && isUnnamedSite(target)) {
      return new int[] {0};
    }
    Map<String, Integer> positions = new HashMap<>();
    own.nodes().forEach(node -> positions.put(node, positions.size()));
    List<String> absent = wanted.stream().filter(node -> !positions.containsKey(node)).toList();
    Require.that(
        absent.size() < wanted.size()
            && (naming != NodeNaming.NUMBERED || own.nodes().equals(wanted)),
        name,
        Words.quote(feature)
            + " has "
            + Words.listed(own.nodes(), "node")
            + ", but the target has "
            + Words.listed(wanted, "node"),
        "Give all features the same nodes, under the same names");
    if (!absent.isEmpty()) {
      notes.warn(
          name,
          Words.quote(feature) + " lacks " + Words.listed(absent, "node"),
          "It is missing there; data.exclude leaves nodes out");
    }
    Set<String> known = new HashSet<>(wanted);
    List<String> extra = own.nodes().stream().filter(node -> !known.contains(node)).toList();
    if (!extra.isEmpty()) {
      notes.warn(
          name,
          "left out "
              + Words.listed(extra, "node")
              + " that "
              + Words.quote(feature)
              + " has and the target lacks",
          "Spell the names alike if they are the same nodes");
    }
    return wanted.stream().mapToInt(node -> positions.getOrDefault(node, -1)).toArray();
  }

  /** One site's table may head its only column with the quantity. */
  private static boolean isUnnamedSite(Readings readings) {
    List<String> nodes = readings.nodes();
    return nodes.size() == 1
        && (NodeNaming.areNumbered(nodes) || Quantity.named(nodes.get(0)).isPresent());
  }
}
