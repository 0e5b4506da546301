package roadcast.serving.internal.feed;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.series.ReadingSink;
import roadcast.datasets.internal.read.time.LocalTimes;
import roadcast.datasets.internal.support.Words;

/** The readings of one request, as they were sent. They name their own nodes and features. */
public final class FeedRows implements ReadingSink {
  /** Beyond any speed or count, and enough to overflow a neural model. */
  private static final float LARGEST = 1e9f;

  private List<String> nodes = List.of();
  private List<String> features = List.of();
  private boolean named = true;
  private int size;

  /** Each row's node times the number of features, plus its feature. */
  private int[] series = new int[64];

  /** Each row's time and value, as a {@link RawSeries} packs them. */
  private long[] readings = new long[64];

  /** Where each time first stands. */
  private final Map<Long, Supplier<String>> places = new HashMap<>();

  @Override
  public void begin(List<String> nodeNames, List<String> featureNames, boolean areNamed) {
    nodes = List.copyOf(nodeNames);
    features = List.copyOf(featureNames);
    named = areNamed;
  }

  @Override
  public void add(int node, int feature, long seconds, float value, Supplier<String> place) {
    if (!RawSeries.holds(seconds)) {
      throw new BadInputException(
          place.get(), LocalTimes.at(seconds) + " is not from 1970 to 2105", "Correct its date");
    }
    if (Math.abs(value) > LARGEST) {
      throw new BadInputException(
          place.get(),
          value + " at " + Words.quote(nodes.get(node)) + " is too large for a reading",
          "Correct it, or leave it out");
    }
    places.putIfAbsent(seconds, place);
    if (size == series.length) {
      series = Arrays.copyOf(series, 2 * size);
      readings = Arrays.copyOf(readings, 2 * size);
    }
    series[size] = node * features.size() + feature;
    readings[size++] = RawSeries.pack(seconds, value);
  }

  public int size() {
    return size;
  }

  /** The steps from the earliest of them to the latest. */
  public long span(Timeline grid) {
    LongSummaryStatistics times =
        places.keySet().stream().mapToLong(time -> time).summaryStatistics();
    return size == 0 ? 0 : (times.getMax() - times.getMin()) / grid.interval().toSeconds() + 1;
  }

  List<String> nodes() {
    return nodes;
  }

  List<String> features() {
    return features;
  }

  boolean named() {
    return named;
  }

  int node(int row) {
    return series[row] / features.size();
  }

  int feature(int row) {
    return series[row] % features.size();
  }

  long reading(int row) {
    return readings[row];
  }

  long seconds(int row) {
    return RawSeries.seconds(readings[row]);
  }

  /** Where a time first stands in the request. */
  String place(long seconds) {
    return requireNonNull(places.get(seconds)).get();
  }

  /**
   * Drops the rows of other nodes and features than a history's, and returns the history's series
   * for each that is left. The names stay.
   */
  int[] keepThoseOf(ReadingHistory history) {
    int[] known = history.seriesOf(this);
    size = 0;
    for (int row = 0; row < known.length; row++) {
      if (known[row] >= 0) {
        known[size] = known[row];
        series[size] = series[row];
        readings[size++] = readings[row];
      }
    }
    return Arrays.copyOf(known, size);
  }

  /** Changes each value, given its feature. */
  void mask(IntFunction<DoubleUnaryOperator> byFeature) {
    for (int row = 0; row < size; row++) {
      double value = byFeature.apply(feature(row)).applyAsDouble(RawSeries.value(readings[row]));
      readings[row] = RawSeries.pack(seconds(row), (float) value);
    }
  }

  /** Writes all but the places. */
  public void write(DataOutput out) throws IOException {
    for (List<String> names : List.of(nodes, features)) {
      out.writeInt(names.size());
      for (String name : names) {
        byte[] text = name.getBytes(StandardCharsets.UTF_8);
        out.writeInt(text.length);
        out.write(text);
      }
    }
    out.writeInt(size);
    for (int row = 0; row < size; row++) {
      out.writeInt(series[row]);
      out.writeLong(readings[row]);
    }
  }

  /** Reads what {@link #write} wrote. */
  public static FeedRows read(DataInput in) throws IOException {
    FeedRows rows = new FeedRows();
    rows.begin(names(in), names(in), true);
    rows.size = in.readInt();
    rows.series = new int[rows.size];
    rows.readings = new long[rows.size];
    for (int row = 0; row < rows.size; row++) {
      rows.series[row] = in.readInt();
      rows.readings[row] = in.readLong();
    }
    return rows;
  }

  private static List<String> names(DataInput in) throws IOException {
    List<String> names = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      byte[] text = new byte[in.readInt()];
      in.readFully(text);
      names.add(new String(text, StandardCharsets.UTF_8));
    }
    return names;
  }
}
