package roadcast.datasets.internal.read;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.read.series.Features;
import roadcast.datasets.internal.read.series.MissingMask;
import roadcast.datasets.internal.read.series.ProcessedReadings;
import roadcast.datasets.internal.read.series.RawReadings;
import roadcast.datasets.internal.read.source.FileFormat;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.table.InheritedSettings;
import roadcast.datasets.internal.read.time.Calendars;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.store.ArrowStore;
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
    DataSettings settings = inherited.forColumns(all.features()::contains, name, stated, notes);
    Calendars.checkAgreement(all.timeline(), settings.with(draft -> draft.interval = null), name);
    List<String> features = features(all.features(), settings, name);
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
    // The mask may test a feature that is not kept.
    Readings processed =
        process(
            all,
            settings.with(
                draft -> {
                  draft.target = null;
                  draft.quantity = quantity;
                }),
            name,
            notes);
    return new Dataset(
        features.equals(all.features()) ? processed : only(features, processed),
        stored.graph(),
        stored.coordinates(),
        quantity,
        stored.synthetic(),
        Stream.concat(stored.missing().stream(), settings.missingNumbers().stream()).toList());
  }

  /** Those that the settings ask for, the target first; by default, all. */
  private static List<String> features(List<String> stored, DataSettings settings, String file) {
    String target = stored.get(0);
    String wanted = settings.target();
    Require.that(
        wanted == null || Quantity.alike(target, wanted),
        "data.target",
        "it is '" + wanted + "', but the target of " + file + " is " + Words.quote(target),
        "Leave data.target out");
    List<String> stated = settings.features();
    if (stated == null) {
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
    return Stream.concat(Stream.of(target), stated.stream()).distinct().toList();
  }

  private static Readings only(List<String> features, Readings all) {
    FloatBuffer[][] series = new FloatBuffer[features.size()][all.nodes().size()];
    for (int i = 0; i < series.length; i++) {
      int feature = all.features().indexOf(features.get(i));
      Arrays.setAll(series[i], node -> FloatBuffer.wrap(all.series(feature, node)));
    }
    return Readings.wrap(all.timeline(), all.nodes(), features, series);
  }

  private static Readings process(
      Readings all, DataSettings settings, String name, ReadNotes notes) {
    if (ProcessedReadings.resamples(all.timeline(), settings)) {
      Features.checkCounts(all.features(), settings);
      return ProcessedReadings.of(copy(all), settings, name, notes).readings();
    }
    Readings kept = ProcessedReadings.inPeriod(all, settings, name, notes);
    return new MissingMask(settings).isEmpty()
        ? kept
        : ProcessedReadings.of(
                copy(kept),
                settings.with(
                    draft -> {
                      draft.end = null;
                      draft.last = null;
                    }),
                name,
                notes)
            .readings();
  }

  private static RawReadings copy(Readings readings) {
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
