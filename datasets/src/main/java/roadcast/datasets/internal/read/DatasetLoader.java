package roadcast.datasets.internal.read;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Checkup;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.DataSettings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.GraphSettings;
import roadcast.datasets.internal.Quantity;
import roadcast.datasets.internal.ReadFailure;
import roadcast.datasets.internal.Require;
import roadcast.datasets.internal.Words;
import roadcast.datasets.internal.store.ArrowStore;

/** Reads the readings and the graph that the settings name. */
public final class DatasetLoader {
  private final DataSettings settings;
  private final Notes notes = new Notes();
  private boolean named = true;

  /**
   * A dataset, with sentences on how its files were understood and on what looks wrong. The
   * warnings include those of {@link Checkup}.
   *
   * @param named false if the nodes are only numbered by their columns
   */
  public record Loaded(
      Dataset dataset, List<String> understood, List<String> warnings, boolean named) {
    public Loaded {
      understood = List.copyOf(understood);
      warnings = List.copyOf(warnings);
    }
  }

  private DatasetLoader(DataSettings settings) {
    this.settings = settings;
  }

  /** Loads a dataset. Its graph is null if none is given, or if it is to be learned. */
  public static Loaded load(DataSettings data, GraphSettings graph) {
    NamedDatasets.Effective effective = NamedDatasets.resolve(data, graph);
    return loadFiles(effective.data(), effective.graph());
  }

  private static Loaded loadFiles(DataSettings data, GraphSettings graph) {
    Path file = data.values();
    if (file == null) {
      throw new BadInputException(
          "data.values", "it is not set", "Give a CSV or .arrow file of readings");
    }
    DatasetLoader loader = new DatasetLoader(data);
    Dataset readings = loader.readings(file);
    Dataset dataset = loader.withGraph(readings, graph);
    loader.notes.warnings().addAll(Checkup.warnings(dataset));
    return new Loaded(dataset, loader.notes.understood(), loader.notes.warnings(), loader.named);
  }

  private Dataset readings(Path file) {
    if (Files.isDirectory(file)) {
      Optional<ArrayFiles.Found> arrays = arrays(file, "");
      if (arrays.isPresent()) {
        return fromArrays(arrays.get(), file.toString());
      }
    }
    return Source.read(
        file,
        source -> {
          if (source.isArrow()) {
            return fromStore(file, source.name());
          }
          Optional<ArrayFiles.Found> arrays =
              Files.isRegularFile(file) ? arrays(file, source.start()) : Optional.empty();
          return arrays.isPresent()
              ? fromArrays(arrays.get(), source.name())
              : fromTable(source.rows());
        });
  }

  private Optional<ArrayFiles.Found> arrays(Path file, String start) {
    try {
      return ArrayFiles.read(file, file.toString(), start, settings, notes);
    } catch (IOException e) {
      throw ReadFailure.of(file, e);
    }
  }

  private Dataset fromArrays(ArrayFiles.Found found, String file) {
    if (!(found.times() instanceof ArrayFiles.Regular regular)) {
      throw new BadInputException(file, "its timestamps are not read", "Export it as CSV");
    }
    named = found.named();
    int target =
        settings.target() == null || found.names().size() == 1
            ? 0
            : found.names().indexOf(settings.target());
    Require.that(
        target >= 0,
        "data.target",
        "it is none of the features " + Words.some(found.names()),
        "Name one of them");
    List<String> names = new ArrayList<>(found.names());
    List<Series> features = new ArrayList<>();
    found.values().forEach(one -> features.add(new Series(regular.timeline(), found.nodes(), one)));
    names.add(0, names.remove(target));
    features.add(0, features.remove(target));
    Readings all = masked(features, names, file);
    Period period = Period.of(all.timeline(), all.steps(), settings, file, notes);
    return new Dataset(
        all.slice((int) period.from(), (int) period.to()),
        null,
        List.of(),
        requireNonNullElse(settings.quantity(), Quantity.SPEED),
        false,
        settings.missing());
  }

  private Dataset fromTable(CsvRows rows) throws IOException {
    WideTable.Result table = WideTable.read(rows, settings, notes);
    named = table.named();
    Readings readings =
        masked(
            List.of(table.series()),
            List.of(requireNonNullElse(settings.target(), "value")),
            rows.file());
    return new Dataset(
        readings,
        null,
        List.of(),
        requireNonNullElse(settings.quantity(), Quantity.SPEED),
        false,
        settings.missing());
  }

  private Dataset fromStore(Path file, String name) {
    Require.that(
        Files.isRegularFile(file),
        name,
        "an Arrow file cannot be read from a pipe",
        "Save it, and give its path");
    Dataset stored = ArrowStore.readVerified(file);
    Readings all = stored.readings();
    Calendars.checkAgreement(all.timeline(), settings, name);
    String target = all.features().get(0);
    Require.that(
        settings.target() == null || target.equals(settings.target()),
        "data.target",
        "it is '"
            + settings.target()
            + "', but the target of "
            + name
            + " is "
            + Words.quote(target),
        "Leave data.target out");
    notes.tell(
        name,
        "it is a "
            + (stored.synthetic() ? "synthetic " : "")
            + "Roadcast dataset, "
            + all.timeline());
    Period period = Period.of(all.timeline(), all.steps(), settings, name, notes);
    Readings kept = all.slice((int) period.from(), (int) period.to());
    List<String> features = kept.features();
    Readings readings =
        settings.missing().isEmpty()
            ? kept
            : masked(
                IntStream.range(0, features.size())
                    .mapToObj(feature -> Series.copyOf(kept, feature))
                    .toList(),
                features,
                name);
    Quantity quantity = requireNonNullElse(settings.quantity(), stored.quantity());
    if (quantity != stored.quantity()) {
      notes.tell(name, "data.quantity replaces its own, " + Words.of(stored.quantity()));
    }
    return new Dataset(
        readings,
        stored.graph(),
        stored.coordinates(),
        quantity,
        stored.synthetic(),
        Stream.concat(stored.missing().stream(), settings.missing().stream()).toList());
  }

  /** The features as readings, with {@code data.missing} applied to the first, the target. */
  private Readings masked(List<Series> features, List<String> names, String file) {
    Series target = features.get(0);
    if (!settings.missing().isEmpty()) {
      notes.tell(
          file, "data.missing hides " + Words.count(target.mask(settings.missing()), "reading"));
    }
    return Readings.wrap(
        target.timeline(),
        target.nodes(),
        names,
        features.stream().map(Series::buffers).toArray(FloatBuffer[][]::new));
  }

  private Dataset withGraph(Dataset dataset, GraphSettings graph) {
    Path file = graph.file();
    if (graph.kind() == GraphSettings.Kind.CORRELATION) {
      if (file != null) {
        notes.warn(
            file.toString(),
            "it is not used, since graph.kind is correlation",
            "Leave one of the two out");
      }
      return dataset.withGraph(null);
    }
    if (file == null) {
      Require.that(
          graph.kind() == null && graph.sigma() == null,
          "graph.file",
          "it is not set, though graph.kind or graph.sigma describes one",
          "Give the graph's file, or leave those out");
      Require.that(
          dataset.graph() == null || (graph.threshold() == null && graph.neighbours() == null),
          "graph.threshold",
          "it and graph.neighbours do not change a graph that is stored with the readings",
          "Leave them out, or give graph.file or graph.kind=correlation");
      return dataset;
    }
    GraphFile.Result given = GraphFile.read(file, graph, dataset.readings().nodes(), notes);
    if (dataset.graph() != null) {
      notes.tell(file.toString(), "it replaces the graph that is stored with the readings");
    }
    List<Coordinates> coordinates =
        given.coordinates().isEmpty() ? dataset.coordinates() : given.coordinates();
    return new Dataset(
        dataset.readings(),
        given.graph(),
        coordinates,
        dataset.quantity(),
        dataset.synthetic(),
        dataset.missing());
  }
}
