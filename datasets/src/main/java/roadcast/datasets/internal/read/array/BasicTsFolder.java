package roadcast.datasets.internal.read.array;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.format.npy.Npy;
import roadcast.datasets.internal.format.npy.NumberArray;
import roadcast.datasets.internal.read.series.Features;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.series.RawReadings;
import roadcast.datasets.internal.read.series.ReadingsSize;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.time.Calendars;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * A dataset of <a href="https://arxiv.org/abs/2310.06119">BasicTS</a>. Before its version 1.0,
 * desc.json describes data.dat, which is bare floats of [step][node][feature]. From 1.0 on,
 * meta.json describes three arrays of [step][node] in a row, each with its calendar beside it.
 */
record BasicTsFolder(Path file, JsonNode description) {
  private static final String BARE = "data.dat";
  private static final List<String> PARTS =
      List.of("train_data.npy", "val_data.npy", "test_data.npy");
  private static final String FEATURES = "feature_description";
  private static final String FREQUENCY = "frequency (minutes)";
  private static final String STAMPS = "timestamps_description";
  private static final Pattern CALENDAR = Pattern.compile("time of day|day of (week|month|year)");
  private static final int LONGEST_DESCRIPTION = 1 << 20;

  /** The dataset that a folder, a description or a data.dat belongs to, if there is one. */
  static Optional<BasicTsFolder> find(Path path, String start) throws IOException {
    // Bare floats can start with any byte.
    if (!path.endsWith(BARE) && start.strip().startsWith("{")) {
      return described(path);
    }
    Path folder = path.endsWith(BARE) ? path.resolveSibling("") : path;
    for (String name : List.of("desc.json", "meta.json")) {
      if (Files.isRegularFile(folder.resolve(name))) {
        Optional<BasicTsFolder> found = described(folder.resolve(name));
        if (found.isPresent()) {
          return found;
        }
        Require.that(
            Stream.of(BARE, PARTS.get(0)).map(folder::resolve).noneMatch(Files::exists),
            folder.resolve(name).toString(),
            "it is damaged, or lacks BasicTS's 'shape' and '" + FREQUENCY + "'",
            "Download it again, or correct it");
      }
    }
    return Optional.empty();
  }

  private static Optional<BasicTsFolder> described(Path file) throws IOException {
    if (Files.size(file) > LONGEST_DESCRIPTION) {
      return Optional.empty();
    }
    try {
      JsonNode description =
          JsonMapper.builder()
              .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
              .build()
              .readTree(Files.readAllBytes(file));
      return description.has("shape") && description.has(FREQUENCY)
          ? Optional.of(new BasicTsFolder(file, description))
          : Optional.empty();
    } catch (JsonProcessingException notJson) {
      return Optional.empty();
    }
  }

  RawReadings read(DataSettings settings, ReadNotes notes) throws IOException {
    String name = file.toString();
    boolean bare = description.has(FEATURES);
    for (String part : bare ? List.of(BARE) : PARTS) {
      Require.that(
          Files.isRegularFile(file.resolveSibling(part)),
          name,
          "it describes a dataset of BasicTS, but "
              + part
              + ", with the readings, is not beside it",
          "Give the whole folder");
    }
    List<String> all =
        bare
            ? description.path(FEATURES).valueStream().map(one -> one.asText().strip()).toList()
            : List.of(description.path("domain").asText("value"));
    ReadingsSize size = new ReadingsSize(length(0), length(1), bare ? length(2) : 1);
    if (all.size() != size.features()) {
      throw wrong(FEATURES);
    }
    Timeline timeline = timeline(settings);
    List<float[][]> values = bare ? readBare(size) : readParts(size);
    notes.tell(name, "it describes a dataset of BasicTS, of " + size + ", " + timeline);
    BasicTsCalendar calendar = new BasicTsCalendar(name, timeline, notes);
    if (bare) {
      calendar.check(all, feature -> values.get(feature)[0]);
    } else {
      checkStamps(calendar, size.steps(), notes);
    }
    advise(settings, notes);
    int[] kept =
        IntStream.range(0, all.size())
            .filter(i -> !CALENDAR.matcher(all.get(i)).matches())
            .toArray();
    List<String> own = IntStream.of(kept).mapToObj(all::get).toList();
    if (own.isEmpty() || own.stream().distinct().count() < own.size()) {
      throw wrong(FEATURES);
    }
    if (kept.length < all.size()) {
      notes.tell(
          name, "its features of the calendar are left out, which leaves " + Words.some(own));
    }
    boolean renamed = settings.features() != null || (own.size() == 1 && settings.target() != null);
    return new RawReadings(
        new RawReadings.Regular(timeline),
        NodeNaming.numbered(size.nodes()),
        renamed ? Features.names(own.size(), settings, name, notes) : own,
        IntStream.of(kept).mapToObj(values::get).toList(),
        false);
  }

  private List<float[][]> readBare(ReadingsSize size) throws IOException {
    Path data = file.resolveSibling(BARE);
    List<Long> shape = List.of((long) length(0), (long) length(1), (long) length(2));
    try (InputStream bytes = Files.newInputStream(data)) {
      NumberArray array =
          NumberArray.ofFloats(data.toString(), shape, bytes).requireBytes(Files.size(data));
      List<float[][]> values = size.allocate(data.toString());
      NumpyReadings.copy(array, values, 0);
      return values;
    }
  }

  private List<float[][]> readParts(ReadingsSize size) throws IOException {
    List<float[][]> values = size.allocate(file.toString());
    List<Path> files = PARTS.stream().map(file::resolveSibling).toList();
    if (append(files, values, () -> misfit(size)) < size.steps()) {
      throw misfit(size);
    }
    return values;
  }

  /** Copies arrays of [step][column] one after another, and gives the number of their steps. */
  private static int append(
      List<Path> files, List<float[][]> values, Supplier<BadInputException> misfit)
      throws IOException {
    float[][] columns = values.get(0);
    int steps = 0;
    for (Path data : files) {
      try (InputStream bytes = Files.newInputStream(data)) {
        NumberArray array = Npy.open(data.toString(), bytes, OptionalLong.of(Files.size(data)));
        ReadingsSize own = NumpyReadings.sizeOf(array);
        if (own.nodes() != columns.length
            || own.features() != 1
            || own.steps() > columns[0].length - steps) {
          throw misfit.get();
        }
        NumpyReadings.copy(array, values, steps);
        steps += own.steps();
      }
    }
    return steps;
  }

  private Timeline timeline(DataSettings settings) {
    JsonNode minutes = description.path(FREQUENCY);
    if (!minutes.isInt() || minutes.intValue() < 1) {
      throw wrong(FREQUENCY);
    }
    LocalDateTime start = settings.start();
    if (start == null) {
      throw new BadInputException(
          file.toString(),
          "BasicTS does not record the time of the first step",
          "Set data.start, as in data.start=2012-03-01T00:00");
    }
    return Timeline.of(start, Duration.ofMinutes(minutes.intValue()), Calendars.days(settings));
  }

  /** The readings stand without their calendar, so a fault there is only a warning. */
  private void checkStamps(BasicTsCalendar calendar, int steps, ReadNotes notes)
      throws IOException {
    List<Path> files =
        PARTS.stream()
            .map(part -> file.resolveSibling(part.replace("data", "timestamps")))
            .takeWhile(Files::isRegularFile)
            .toList();
    List<String> names =
        description.path(STAMPS).valueStream().map(one -> one.asText().strip()).toList();
    if (files.isEmpty() || names.isEmpty()) {
      notes.tell(file.toString(), "it has no calendar against which to check data.start");
      return;
    }
    try {
      List<float[][]> stamps = new ReadingsSize(steps, names.size(), 1).allocate(file.toString());
      int known = append(files, stamps, () -> wrong(STAMPS));
      calendar.check(names, column -> Arrays.copyOf(stamps.get(0)[column], known));
    } catch (BadInputException e) {
      notes.warn(e.place(), e.problem() + ", so data.start is not checked", e.remedy());
    }
  }

  /** What BasicTS would do with this dataset, and the settings must ask for. */
  private void advise(DataSettings settings, ReadNotes notes) {
    JsonNode regular = description.path("regular_settings");
    JsonNode marker = regular.has("NULL_VAL") ? regular.path("NULL_VAL") : regular.path("null_val");
    if (marker.isNumber()
        && Double.isFinite(marker.doubleValue())
        && !settings.missingNumbers().contains(marker.doubleValue())) {
      String value = Words.number(marker.doubleValue());
      notes.warn(
          file.toString(),
          "BasicTS takes " + value + " for no reading",
          "To do the same, set data.missing=[" + value + "]");
    }
    if (Files.exists(file.resolveSibling("adj_mx.pkl"))) {
      notes.tell(file.toString(), "adj_mx.pkl, beside it, can be given as graph.file");
    }
  }

  private int length(int axis) {
    JsonNode length = description.path("shape").path(axis);
    if (!length.isInt()) {
      throw wrong("shape");
    }
    return length.intValue();
  }

  private BadInputException misfit(ReadingsSize size) {
    return new BadInputException(
        file.toString(),
        "its three arrays do not add up to its shape of " + size,
        "Give the periods of one series, without overlap");
  }

  private BadInputException wrong(String key) {
    return new BadInputException(
        file.toString(), "its '" + key + "' is not as BasicTS writes it", "Correct it");
  }
}
