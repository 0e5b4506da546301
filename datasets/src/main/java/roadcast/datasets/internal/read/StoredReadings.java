package roadcast.datasets.internal.read;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.DataSettings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.Quantity;
import roadcast.datasets.internal.Require;
import roadcast.datasets.internal.Words;
import roadcast.datasets.internal.store.ArrowStore;

/** Opens Roadcast's own store under the settings. Unless they change readings, none is copied. */
final class StoredReadings {
  private StoredReadings() {}

  /** Whether a source is a store. An Arrow file that is too damaged to tell is taken for one. */
  static boolean recognises(Source source) throws IOException {
    try {
      return source.format() == Format.ARROW && source.arrow().hasMetadata(ArrowStore.MARK);
    } catch (BadInputException e) {
      if (source.isOnDisk()) {
        return true;
      }
      throw e;
    }
  }

  static Dataset read(Path file, DataSettings stated, Inherited inherited, Notes notes) {
    String name = file.toString();
    Dataset stored = ArrowStore.readVerified(file);
    Readings all = stored.readings();
    DataSettings settings = inherited.forColumns(all.features()::contains, name, stated, notes);
    Calendars.checkAgreement(all.timeline(), settings.toBuilder().interval(null).build(), name);
    String target = all.features().get(0);
    String wanted = settings.target();
    Require.that(
        wanted == null || Quantity.alike(target, wanted),
        "data.target",
        "it is '" + wanted + "', but the target of " + name + " is " + Words.quote(target),
        "Leave data.target out");
    List<String> features = settings.features();
    Require.that(
        features == null || all.features().containsAll(features),
        "data.features",
        "it names others than those of " + name + ", " + Words.some(all.features()),
        "Leave data.features out");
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
    return new Dataset(
        shape(all, settings.toBuilder().target(null).quantity(quantity).build(), name, notes),
        stored.graph(),
        stored.coordinates(),
        quantity,
        stored.synthetic(),
        Stream.concat(stored.missing().stream(), settings.missing().stream()).toList());
  }

  private static Readings shape(Readings all, DataSettings settings, String name, Notes notes) {
    if (Shaped.resamples(all.timeline(), settings)) {
      return Shaped.of(copy(all), settings, name, notes).readings();
    }
    Readings kept = Shaped.inPeriod(all, settings, name, notes);
    return new Mask(settings).isEmpty()
        ? kept
        : Shaped.of(copy(kept), settings.toBuilder().end(null).last(null).build(), name, notes)
            .readings();
  }

  private static ArrayFiles.Found copy(Readings readings) {
    return new ArrayFiles.Found(
        new ArrayFiles.Regular(readings.timeline()),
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
