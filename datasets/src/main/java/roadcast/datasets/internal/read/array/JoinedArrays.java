package roadcast.datasets.internal.read.array;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import roadcast.datasets.internal.format.hdf5.PandasFile;
import roadcast.datasets.internal.read.series.RawReadings;
import roadcast.datasets.internal.read.series.ReadingsSize;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * Joins the arrays of several files, such as one for each year. Frames with timestamps are joined
 * by time and by node name. Without timestamps, the files follow one another.
 */
public final class JoinedArrays {
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private record Part(String name, RawReadings raw) {
    int rows() {
      return raw.values().get(0)[0].length;
    }
  }

  private final DataSettings settings;
  private final ReadNotes notes;
  private final List<Part> parts = new ArrayList<>();

  /** The arrays without timestamps, which the settings give no calendar either. */
  private final List<String> untimed = new ArrayList<>();

  public JoinedArrays(DataSettings settings, ReadNotes notes) {
    this.settings = settings;
    this.notes = notes;
  }

  /** Reads one of the files. What holds for all is said of the first. */
  public void add(InputFile source) throws IOException {
    if (settings.start() == null && !source.start().startsWith(PandasFile.SIGNATURE)) {
      untimed.add(source.name());
      return;
    }
    ReadNotes own = new ReadNotes();
    RawReadings raw =
        ArrayFiles.read(source.file(), source.name(), source.start(), settings, own).orElseThrow();
    if (parts.isEmpty()) {
      notes.understood().addAll(own.understood());
    }
    String first = parts.isEmpty() ? source.name() : parts.get(0).name();
    own.warnings().stream()
        .filter(doubt -> !notes.warnings().contains(doubt.replace(source.name(), first)))
        .forEach(notes.warnings()::add);
    parts.add(new Part(source.name(), raw));
  }

  /**
   * The joined readings, or nothing if no file was an array.
   *
   * @param besideTables whether other files were tables of readings
   */
  public Optional<RawReadings> finish(String name, boolean besideTables) {
    if (parts.isEmpty() && untimed.isEmpty()) {
      return Optional.empty();
    }
    Require.that(
        !besideTables,
        parts.isEmpty() ? untimed.get(0) : parts.get(0).name(),
        "it is an array, which is not joined with tables",
        "Give it alone, or a glob that leaves it out");
    Require.that(
        !parts.isEmpty(),
        name,
        "none of its arrays has timestamps",
        "Give one alone, or set data.start and data.interval to join them in the order of their names");
    for (String left : untimed) {
      notes.warn(
          left,
          "it is left out, as an array without timestamps",
          "If it holds readings, give it alone");
    }
    parts.forEach(this::requireLikeFirst);
    boolean timed = parts.get(0).raw().times() instanceof RawReadings.Stamped;
    notes.tell(
        name,
        "joined "
            + Words.count(parts.size(), "array")
            + (timed ? " by time and by node name" : " in the order of their names"));
    return Optional.of(join(name));
  }

  private void requireLikeFirst(Part part) {
    Part first = parts.get(0);
    RawReadings raw = part.raw();
    String alone = "Give it alone, or a glob that matches only the periods of one series";
    Require.that(
        clock(raw).equals(clock(first.raw())),
        part.name(),
        "it has " + clock(raw) + ", but " + first.name() + " has " + clock(first.raw()),
        alone);
    boolean timed = raw.times() instanceof RawReadings.Stamped;
    Require.that(
        raw.features().equals(first.raw().features())
            && ((timed && raw.named() && first.raw().named())
                || raw.nodes().equals(first.raw().nodes())),
        part.name(),
        "its nodes or features are not those of " + first.name(),
        alone);
    // Only a number in their names can put them in order: flow and speed are no two periods.
    Require.that(
        timed || withoutDigits(part).equals(withoutDigits(first)),
        part.name(),
        "it has no timestamps, and its name differs from "
            + first.name()
            + " by more than a number",
        alone);
  }

  private static String clock(RawReadings raw) {
    if (raw.times() instanceof RawReadings.Stamped stamped) {
      return stamped.zone() == null ? "local timestamps" : "timestamps with a zone";
    }
    return "no timestamps";
  }

  private static String withoutDigits(Part part) {
    return DIGITS.matcher(part.name()).replaceAll("0");
  }

  /** Each series is let go as it is copied, so the readings are never held twice. */
  private RawReadings join(String name) {
    Map<String, Integer> nodes = new LinkedHashMap<>();
    for (Part part : parts) {
      Require.that(
          Set.copyOf(part.raw().nodes()).size() == part.raw().nodes().size(),
          part.name(),
          "two of its nodes have one name",
          "Give each its own");
      part.raw().nodes().forEach(node -> nodes.putIfAbsent(node, nodes.size()));
    }
    RawReadings first = parts.get(0).raw();
    List<Part> periods = new ArrayList<>();
    int[] offsets = offsets(periods);
    long allRows = periods.stream().mapToLong(Part::rows).sum();
    ReadingsSize size =
        new ReadingsSize(
                (int) Math.min(allRows, Integer.MAX_VALUE), nodes.size(), first.features().size())
            .checked(name);
    List<float[][]> values = new ArrayList<>();
    for (int feature = 0; feature < size.features(); feature++) {
      values.add(series(feature, nodes, offsets, size.steps()));
    }
    RawReadings.RowTimes times =
        first.times() instanceof RawReadings.Stamped stamped
            ? new RawReadings.Stamped(
                periods.stream().flatMapToLong(part -> Arrays.stream(seconds(part))).toArray(),
                stamped.zone())
            : first.times();
    return new RawReadings(
        times, List.copyOf(nodes.keySet()), first.features(), values, first.named());
  }

  /** Each part's first row. Parts of other nodes at the same times share a period's rows. */
  private int[] offsets(List<Part> periods) {
    int[] offsets = new int[parts.size()];
    int rows = 0;
    for (int i = 0; i < offsets.length; i++) {
      Part part = parts.get(i);
      offsets[i] = rows;
      for (int earlier = 0; earlier < i && seconds(part).length > 0; earlier++) {
        Part other = parts.get(earlier);
        if (Arrays.equals(seconds(part), seconds(other))) {
          Require.that(
              Collections.disjoint(Set.copyOf(other.raw().nodes()), part.raw().nodes()),
              part.name(),
              "it has the times and nodes of "
                  + other.name()
                  + ", so it is a copy or another quantity",
              "Give one of them, or a glob that leaves the other out");
          offsets[i] = offsets[earlier];
        }
      }
      if (offsets[i] == rows) {
        periods.add(part);
        rows += part.rows();
      }
    }
    return offsets;
  }

  private static long[] seconds(Part part) {
    return part.raw().times() instanceof RawReadings.Stamped stamped
        ? stamped.seconds()
        : new long[0];
  }

  private float[][] series(int feature, Map<String, Integer> nodes, int[] offsets, int rows) {
    // The column of each node in each part, or -1.
    int[][] columns = new int[parts.size()][nodes.size()];
    for (int i = 0; i < columns.length; i++) {
      Arrays.fill(columns[i], -1);
      List<String> own = parts.get(i).raw().nodes();
      for (int column = 0; column < own.size(); column++) {
        columns[i][requireNonNull(nodes.get(own.get(column)))] = column;
      }
    }
    float[][] series = new float[nodes.size()][];
    for (int node = 0; node < series.length; node++) {
      series[node] = new float[rows];
      Arrays.fill(series[node], Float.NaN);
      for (int i = 0; i < columns.length; i++) {
        int column = columns[i][node];
        if (column >= 0) {
          float[][] own = parts.get(i).raw().values().get(feature);
          System.arraycopy(own[column], 0, series[node], offsets[i], own[column].length);
          own[column] = new float[0];
        }
      }
    }
    return series;
  }
}
