package roadcast.datasets.internal.read;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.read.series.Features;
import roadcast.datasets.internal.read.series.FurtherTargets;
import roadcast.datasets.internal.read.series.MissingMask;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.series.ProcessedReadings;
import roadcast.datasets.internal.read.series.RawReadings;
import roadcast.datasets.internal.read.series.ReadingsSize;
import roadcast.datasets.internal.read.source.FileFormat;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.table.InheritedSettings;
import roadcast.datasets.internal.read.time.Calendars;
import roadcast.datasets.internal.read.time.PlainTimes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.MissingMarker;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.settings.SourceSettings;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.datasets.internal.support.DateTimes;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Opens Roadcast's own store under the settings. Unless they change it, no reading is copied. */
final class StoredReadings {
  private StoredReadings() {}

  /** Whether a source is a store. An Arrow file that is too damaged to tell is taken for one. */
  static boolean recognises(InputFile source) throws IOException {
    try {
      return source.format() == FileFormat.ARROW && source.arrow().hasMetadata(ArrowStore.MARK);
    } catch (BadInputException e) {
      if (source.isOnDisk()) {
        return true;
      }
      throw e;
    }
  }

  static Dataset read(
      Path file, DataSettings stated, InheritedSettings inherited, ReadNotes notes) {
    String name = file.toString();
    Dataset stored = ArrowStore.readVerified(file);
    Readings all = stored.readings();
    DataSettings settings =
        inherited.forColumns(
            all.features()::contains, name, stillToApply(stated, stored, name, notes), notes);
    Calendars.checkAgreement(all.timeline(), settings.with(draft -> draft.interval = null), name);
    List<String> features = features(all.features(), settings, inherited, name);
    notes.tell(
        name,
        "it is a "
            + (stored.synthetic() ? "synthetic " : "")
            + "Roadcast dataset, "
            + all.timeline());
    Quantity quantity = requireNonNullElse(settings.quantity(), stored.quantity());
    if (quantity != stored.quantity()) {
      notes.tell(name, "data.quantity replaces its own, " + Words.of(stored.quantity()));
    }
    SourceSettings source = SourceSettings.of(stated).over(stored.source(), features);
    if (stored.unit() != null && !stored.unit().equals(source.unit())) {
      notes.warn(
          name,
          "it is in "
              + Words.quote(stored.unit())
              + ", and data.unit only renames that to "
              + Words.quote(String.valueOf(source.unit())),
          "Give readings in that unit, or leave data.unit out");
    }
    // The mask may test a feature that is not kept.
    DataSettings applied =
        settings.with(
            draft -> {
              draft.target = null;
              draft.quantity = quantity;
              draft.counts = draft.counts == null ? stored.source().counts() : draft.counts;
            });
    Readings processed = process(withCodesHidden(stored, settings), applied, name, notes);
    if (!processed.timeline().interval().equals(all.timeline().interval())
        && hidesCountsOfZero(stored, applied)) {
      notes.warn(
          name,
          "the zeros that it was imported without cannot be told from gaps, so sums that lack them are scaled up",
          "If they meant no vehicles, import the data again with this data.interval");
    }
    return new Dataset(
        new ProcessedReadings(processed, NodeNaming.COLUMNS).only(features),
        stored.graph(),
        stored.coordinates(),
        quantity,
        stored.synthetic(),
        Stream.concat(stored.missing().stream(), settings.missingNumbers().stream()).toList(),
        source,
        stored.sourceNodes());
  }

  /**
   * The settings less the masks and the change of zone that the import has applied, so that one
   * file of settings serves both the source and its store. Its sums may well exceed the range.
   */
  private static DataSettings stillToApply(
      DataSettings stated, Dataset stored, String name, ReadNotes notes) {
    SourceSettings imported = stored.source();
    SourceSettings asked = SourceSettings.of(stated);
    if (imported.isConverted()
        && asked.sourceTimezone() != null
        && !asked.sourceTimezone().equals(imported.sourceTimezone())
        && !asked.sourceTimezone().equals(imported.timezone())) {
      notes.warn(
          name,
          "data.source_timezone has no effect, since its steps were converted to "
              + imported.timezone(),
          "Leave it out, or import the data again");
    }
    Map<String, String> conditions = new HashMap<>(MissingMask.conditions(stated));
    conditions
        .entrySet()
        .removeAll(requireNonNullElse(imported.missingWhen(), Map.<String, String>of()).entrySet());
    return stated.with(
        draft -> {
          draft.missing =
              stated.missing().stream()
                  .filter(
                      marker ->
                          !(marker instanceof MissingMarker.Numeric number
                              && stored.missing().contains(number.value())))
                  .toList();
          draft.missingWhen = conditions;
          draft.range = Objects.equals(asked.range(), imported.range()) ? null : asked.range();
          if (imported.isConverted()) {
            draft.sourceTimezone =
                asked.timezone() == null
                    ? null
                    : DateTimes.zone(requireNonNull(imported.timezone())).orElse(null);
          } else if (asked.sourceTimezone() == null
              && Objects.equals(asked.timezone(), imported.timezone())) {
            draft.timezone = null;
          }
        });
  }

  /** An import has hidden its codes for no reading only in the targets that it knew. */
  private static Readings withCodesHidden(Dataset stored, DataSettings settings) {
    DataSettings left =
        settings.with(
            draft -> {
              draft.missing =
                  stored.missing().stream().<MissingMarker>map(MissingMarker.Numeric::new).toList();
              List<String> unknown =
                  settings.namedTargets().stream()
                      .filter(each -> !FurtherTargets.isListed(each, stored.source().targets()))
                      .toList();
              draft.targets = unknown.isEmpty() ? null : unknown;
            });
    return new FurtherTargets(stored.readings().features(), left).apply(stored.readings());
  }

  private static boolean hidesCountsOfZero(Dataset stored, DataSettings settings) {
    DataSettings imported =
        settings.with(
            draft -> {
              draft.missing =
                  stored.missing().stream().<MissingMarker>map(MissingMarker.Numeric::new).toList();
              draft.missingWhen = stored.source().missingWhen();
              draft.range = stored.source().range();
              draft.target = stored.source().target();
            });
    return Features.isSummed(stored.readings().features().get(0), settings)
        && new MissingMask(imported).hidesEmptyRoads();
  }

  /** Those that the settings ask for, the target first; by default, all. */
  private static List<String> features(
      List<String> stored, DataSettings settings, InheritedSettings inherited, String file) {
    String target = stored.get(0);
    String wanted = settings.target();
    // A run compares the features with its own.
    Require.that(
        wanted == null || Quantity.alike(target, wanted) || inherited.keys().test("data.target"),
        "data.target",
        "it is '" + wanted + "', but the target of " + file + " is " + Words.quote(target),
        settings.targets() == null
            ? "Leave data.target out"
            : "Set data.target=" + target + ", or import the data again with these data.targets");
    List<String> stated = settings.features();
    if (stated == null || (inherited.keys().test("data.features") && areAlike(stated, stored))) {
      return stored;
    }
    Require.that(
        stored.containsAll(stated),
        "data.features",
        "it names others than those of " + file + ", " + Words.some(stored),
        "Leave data.features out");
    Require.that(
        wanted != null || stated.get(0).equals(target),
        "data.features",
        "its first, "
            + Words.quote(stated.get(0))
            + ", would be forecast, but the target of "
            + file
            + " is "
            + Words.quote(target),
        "Name that first, or import the data again with another data.target");
    return Stream.of(
            List.of(target),
            stated,
            stored.stream()
                .filter(each -> FurtherTargets.isListed(each, settings.targets()))
                .toList())
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  private static boolean areAlike(List<String> names, List<String> others) {
    return names.size() == others.size()
        && IntStream.range(0, names.size())
            .allMatch(i -> Quantity.alike(names.get(i), others.get(i)));
  }

  private static Readings process(
      Readings all, DataSettings settings, String name, ReadNotes notes) {
    if (ProcessedReadings.retimes(all.timeline(), settings)) {
      Features.checkCounts(all.features(), settings);
      return ProcessedReadings.of(copy(all, name), settings, name, notes).readings();
    }
    PlainTimes.of(settings).report(name, notes);
    Readings kept = ProcessedReadings.inPeriod(all, settings, name, notes);
    return new MissingMask(settings).isEmpty()
        ? kept
        : ProcessedReadings.of(
                copy(kept, name),
                settings.with(
                    draft -> {
                      draft.timezone = null;
                      draft.sourceTimezone = null;
                      draft.from = null;
                      draft.end = null;
                      draft.last = null;
                    }),
                name,
                notes)
            .readings();
  }

  private static RawReadings copy(Readings readings, String name) {
    new ReadingsSize(readings.steps(), readings.nodes().size(), readings.features().size())
        .requireRoom(
            name, "Leave out the settings that change its readings, which are then not copied");
    return new RawReadings(
        new RawReadings.Regular(readings.timeline()),
        readings.nodes(),
        readings.features(),
        IntStream.range(0, readings.features().size())
            .mapToObj(
                feature ->
                    IntStream.range(0, readings.nodes().size())
                        .mapToObj(node -> readings.series(feature, node))
                        .toArray(float[][]::new))
            .toList(),
        true);
  }
}
