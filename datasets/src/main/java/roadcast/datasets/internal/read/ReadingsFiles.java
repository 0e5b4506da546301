package roadcast.datasets.internal.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.format.Records;
import roadcast.datasets.internal.format.excel.Workbook;
import roadcast.datasets.internal.format.jdbc.JdbcRecords;
import roadcast.datasets.internal.format.jdbc.Login;
import roadcast.datasets.internal.format.npy.Npz;
import roadcast.datasets.internal.read.array.ArrayFiles;
import roadcast.datasets.internal.read.array.JoinedArrays;
import roadcast.datasets.internal.read.series.Features;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.series.ProcessedReadings;
import roadcast.datasets.internal.read.series.RawReadings;
import roadcast.datasets.internal.read.source.FileFormat;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.read.source.InputPaths;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.source.ZipArchive;
import roadcast.datasets.internal.read.table.InheritedSettings;
import roadcast.datasets.internal.read.table.SiteNames;
import roadcast.datasets.internal.read.table.TableReader;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.settings.SourceSettings;
import roadcast.datasets.internal.support.HeapGuard;
import roadcast.datasets.internal.support.ReadFailure;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Follows {@code data.values} through folders and archives, and gives each file to its reader. */
final class ReadingsFiles {
  private final DataSettings settings;
  private final InheritedSettings inherited;
  private final ReadNotes notes;
  private final TableReader tables;
  private final JoinedArrays joined;
  private boolean hasSheets;

  /** The first path that names each quantity, among those that are read as one feature. */
  private final Map<Quantity, String> named = new EnumMap<>(Quantity.class);

  record Result(Dataset dataset, NodeNaming naming) {}

  /** Gives a reader a path of a folder or an archive, or a sheet, as {@link #one} takes it. */
  private interface Opener {
    Optional<Result> read(ReadingsFiles reader, String path, @Nullable String site)
        throws IOException;
  }

  private ReadingsFiles(DataSettings settings, InheritedSettings inherited, ReadNotes notes) {
    this.settings = settings;
    this.inherited = inherited;
    this.notes = notes;
    tables = new TableReader(settings, inherited, notes);
    joined = new JoinedArrays(settings, notes);
  }

  /** Reads the readings; the graph's file is none of them, though it may lie in their folder. */
  static Result read(
      Path values,
      @Nullable Path graph,
      DataSettings settings,
      InheritedSettings inherited,
      ReadNotes notes) {
    String name = values.toString().equals("-") ? "standard input" : values.toString();
    try {
      return new ReadingsFiles(settings, inherited, notes).all(values, graph, name);
    } catch (IOException e) {
      throw ReadFailure.of(values, e);
    } catch (OutOfMemoryError e) {
      throw HeapGuard.exhausted(name, "its contents are", "Give a part of it", e);
    }
  }

  /** Reads the files that {@code data.values} gives for each feature. */
  static Result read(
      Map<String, Path> files,
      @Nullable Path graph,
      DataSettings settings,
      InheritedSettings inherited,
      ReadNotes notes) {
    try {
      return new FeatureTables(List.copyOf(files.keySet()), settings, settings.place(), notes)
          .read(
              (feature, own) ->
                  read(requireNonNull(files.get(feature)), graph, own, inherited, notes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads the result of {@code data.query} as one table. */
  static Result query(DataSettings settings, InheritedSettings inherited, ReadNotes notes) {
    ReadingsFiles reader = new ReadingsFiles(settings, inherited, notes);
    String url = requireNonNull(settings.url());
    try (JdbcRecords rows =
        new JdbcRecords(url, requireNonNull(settings.query()), Login.fromEnvironment())) {
      reader.tables.add(rows, null);
      return reader.result(reader.tables.finish(rows.name()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (OutOfMemoryError e) {
      throw HeapGuard.exhausted(settings.place(), "its rows are", "Select fewer", e);
    }
  }

  private Result all(Path values, @Nullable Path graph, String name) throws IOException {
    SizeOutlook outlook = new SizeOutlook(name, HeapGuard.room());
    tables.watch(outlook::check);
    Optional<Result> whole;
    if (InputPaths.areSeveral(values)) {
      whole = several(values, graph, outlook);
    } else {
      outlook.expect(List.of(values), settings);
      whole = file(values, null, outlook);
    }
    // A run's own settings may be for the files that it was trained on.
    if (tables.hasReadings() && !hasSheets && inherited.equals(InheritedSettings.NONE)) {
      FormatSettings.checkTables(settings, name, notes);
    }
    return finish(whole, name);
  }

  /** What was read whole, or else the arrays or the tables that were added. */
  private Result finish(Optional<Result> whole, String name) {
    Optional<RawReadings> arrays = joined.finish(name, tables.hasReadings());
    if (arrays.isPresent()) {
      tables.reportLeftOut(name, arrays.get().times() instanceof RawReadings.Stamped);
      return result(arrays.get(), name);
    }
    if (whole.isPresent()) {
      return whole.get();
    }
    Result result = result(tables.finish(name));
    Require.that(
        named.size() < 2 || !tables.shareSeries(),
        name,
        "its files "
            + Words.some(named.values())
            + " are named for different quantities, but would make one feature",
        "Give each feature's file, as in data.values.flow=FILE data.values.speed=FILE");
    return result;
  }

  private Optional<Result> several(Path values, @Nullable Path graph, SizeOutlook outlook)
      throws IOException {
    boolean folder = Files.isDirectory(values);
    Optional<Result> whole = folder ? arrays(values, values.toString(), "") : Optional.empty();
    if (whole.isPresent()) {
      return whole;
    }
    InputPaths inputs = InputPaths.of(values).without(settings.ignored(), values.toString(), notes);
    List<Path> apart =
        Stream.concat(Stream.ofNullable(graph), settings.listsOfNodes().stream())
            .map(ReadingsFiles::absolute)
            .toList();
    List<String> paths =
        inputs.paths().stream()
            .filter(path -> !apart.contains(absolute(inputs.base().resolve(path))))
            .toList();
    if (folder || paths.isEmpty()) {
      paths = InputPaths.worthReading(paths, values.toString(), notes);
    }
    outlook.expect(paths.stream().map(inputs.base()::resolve).toList(), settings);
    Opener opener = (reader, path, site) -> reader.file(inputs.base().resolve(path), site, outlook);
    return each(paths, opener, values.toString(), null);
  }

  /**
   * Reads some paths; {@code site} is the short name of their archive, if that is one of several.
   */
  private Optional<Result> each(
      List<String> paths, Opener opener, String name, @Nullable String site) throws IOException {
    Optional<QuantityPaths> quantities = QuantityPaths.of(paths);
    if (quantities.isPresent()) {
      Require.that(
          site == null,
          name,
          "it holds a table for each of "
              + Words.some(quantities.get().features().keySet())
              + ", and so is not joined with other files",
          "Give it alone, or save its tables in one folder with the others");
      return Optional.of(byFeature(quantities.get(), opener, name));
    }
    paths.forEach(
        path -> QuantityPaths.quantity(path).ifPresent(told -> named.putIfAbsent(told, path)));
    Optional<Result> whole = Optional.empty();
    SiteNames sites = new SiteNames(paths);
    for (String path : paths) {
      whole = opener.read(this, path, paths.size() == 1 ? site : sites.name(path));
    }
    return whole;
  }

  private Result byFeature(QuantityPaths paths, Opener opener, String name) throws IOException {
    if (!paths.others().isEmpty()) {
      notes.warn(
          name,
          "its files are named for quantities, so it leaves out " + Words.some(paths.others()),
          "To read any such as a feature, give each feature's file, as in data.values.flow=FILE");
    }
    return new FeatureTables(List.copyOf(paths.features().keySet()), settings, name, notes)
        .read(
            (feature, own) -> {
              Map<String, String> sites = requireNonNull(paths.features().get(feature));
              ReadingsFiles reader = new ReadingsFiles(own, inherited, notes);
              Optional<Result> whole = Optional.empty();
              for (Map.Entry<String, String> file : sites.entrySet()) {
                String site = sites.size() == 1 ? null : file.getValue();
                whole = opener.read(reader, file.getKey(), site);
              }
              return reader.finish(whole, name + ", " + feature);
            });
  }

  private Optional<Result> file(Path path, @Nullable String site, SizeOutlook outlook) {
    return InputFile.read(
        path,
        source -> {
          outlook.begin(path, source::share);
          return one(source, site);
        });
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }

  /**
   * Gives a store or a lone array, which is complete, or else adds the source to the others.
   *
   * @param site its short name if it is one of several
   */
  private Optional<Result> one(InputFile source, @Nullable String site) throws IOException {
    boolean store = StoredReadings.recognises(source);
    boolean array =
        source.format() == FileFormat.ARRAY || Npz.recognises(source.start(), source.name());
    Require.that(
        site == null || !store,
        source.name(),
        "it is a store or a damaged Arrow file, which is not joined with other files",
        "Give it alone, or a glob that leaves it out");
    if (store) {
      Require.that(
          source.isOnDisk(),
          source.name(),
          "Roadcast's Arrow store cannot be read from a pipe or an archive",
          "Save it unpacked, and give its path");
      return Optional.of(
          new Result(
              StoredReadings.read(source.file(), settings, inherited, notes), NodeNaming.COLUMNS));
    }
    if (array && site != null) {
      joined.add(source);
      return Optional.empty();
    }
    if (array || (site == null && source.isOnDisk())) {
      Optional<Result> whole = arrays(source.file(), source.name(), source.start());
      if (whole.isPresent()) {
        return whole;
      }
    }
    if (source.format() == FileFormat.ZIP) {
      return archive(source, site);
    }
    tables.add(source.records(), site);
    return Optional.empty();
  }

  private Optional<Result> archive(InputFile source, @Nullable String site) throws IOException {
    ZipArchive zip = new ZipArchive(source);
    Optional<Workbook> book = zip.workbook();
    if (book.isPresent()) {
      return workbook(book.get(), source.name(), site);
    }
    if (site != null && zip.members().isEmpty()) {
      tables.leaveOutEmpty(source.name());
      return Optional.empty();
    }
    List<String> members = InputPaths.worthReading(zip.members(), source.name(), notes);
    zip.expect(members);
    Opener opener = (reader, member, own) -> zip.read(member, part -> reader.one(part, own));
    return each(members, opener, source.name(), site);
  }

  private Optional<Result> workbook(Workbook book, String name, @Nullable String site)
      throws IOException {
    hasSheets = true;
    if (!"*".equals(settings.key()) || QuantityPaths.of(book.sheets()).isEmpty()) {
      tables.add(book, name, site);
      return Optional.empty();
    }
    Opener opener =
        (reader, sheet, own) -> {
          try (Records records = book.open(sheet)) {
            reader.tables.add(records, own);
          }
          return Optional.empty();
        };
    return each(book.sheets(), opener, name, site);
  }

  private Optional<Result> arrays(Path file, String name, String start) throws IOException {
    return ArrayFiles.read(file, name, start, settings, notes).map(raw -> result(raw, name));
  }

  private Result result(RawReadings raw, String name) {
    if (inherited.equals(InheritedSettings.NONE)) {
      FormatSettings.checkArrays(settings, name, notes);
    }
    DataSettings fitted = inherited.forColumns(raw.features()::contains, name, settings, notes);
    return result(ProcessedReadings.of(raw, fitted, name, notes));
  }

  private Result result(ProcessedReadings processed) {
    List<String> features = processed.readings().features();
    Features.checkCounts(features, settings);
    return new Result(
        new Dataset(
            processed.readings(),
            null,
            List.of(),
            Features.quantity(features, settings, notes),
            false,
            settings.missingNumbers(),
            SourceSettings.of(settings),
            List.of()),
        processed.naming());
  }
}
