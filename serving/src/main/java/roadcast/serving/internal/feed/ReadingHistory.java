package roadcast.serving.internal.feed;

import java.nio.FloatBuffer;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.time.SlotRule;
import roadcast.models.ModelState;

/**
 * The readings so far, on a run's steps. They may come in any order and any number of times, and
 * make the same steps as one file of them all would. One thread calls it at a time.
 *
 * <p>To that end it keeps each node's latest readings as they were sent, and merges a step anew
 * whenever one is added to it. A reading from before those can only fill a gap.
 */
public final class ReadingHistory {
  /** The readings that are kept as they were sent: in all, and the bounds for one series. */
  private static final int RAW_IN_ALL = 2_000_000;

  private static final int FEWEST_RAW = 128;
  private static final int MOST_RAW = 2_048;
  private static final long NEVER = Long.MIN_VALUE;

  /**
   * What became of a request's readings.
   *
   * @param tooLate those from before the history, or that differ from a step that is settled
   * @param atWeekends those on days that the run has no steps on
   * @param unknownNodes the names whose readings were left out
   */
  public record Intake(int accepted, int tooLate, int atWeekends, List<String> unknownNodes) {}

  /** All but the arrays, as a snapshot holds it. Times are seconds on the roads' clock. */
  public record Outline(HistoryLayout layout, SlotRule rule, long oldest, long newest) {}

  private final HistoryLayout layout;
  private final Timeline grid;
  private final int nodes;
  private final Map<String, Integer> positions = new HashMap<>();

  /** Each by feature, and then by node. */
  private final StepSeries steps;

  private final RawSeries[] raw;
  private final long[] lastObserved;
  private SlotRule rule;
  private long oldest = Long.MAX_VALUE;
  private long newest = NEVER;

  /** An empty one. */
  public ReadingHistory(HistoryLayout layout) {
    this.layout = layout;
    grid = layout.grid();
    nodes = layout.nodes().size();
    layout.nodes().forEach(name -> positions.put(name, positions.size()));
    raw = new RawSeries[nodes * layout.features().size()];
    lastObserved = new long[raw.length];
    steps = new StepSeries(raw.length, layout.keep());
    rule = FeedRhythm.plain(layout);
    clear();
  }

  void clear() {
    steps.clear();
    Arrays.setAll(raw, series -> new RawSeries());
    Arrays.fill(lastObserved, NEVER);
    oldest = Long.MAX_VALUE;
    newest = NEVER;
  }

  public HistoryLayout layout() {
    return layout;
  }

  /** The timeline on which its steps count. */
  public Timeline grid() {
    return grid;
  }

  public boolean isEmpty() {
    return newest == NEVER;
  }

  /** The last step with a row, unless it is empty. */
  public long latest() {
    return stepOf(newest);
  }

  public Optional<LocalDateTime> latestTime() {
    return isEmpty() ? Optional.empty() : Optional.of(grid.time(latest()));
  }

  /** The first step that it holds. */
  public long first() {
    return Math.max(Math.max(stepOf(oldest), latest() - layout.keep() + 1), steps.start());
  }

  /** The number of steps from the first to the latest. */
  public int size() {
    return isEmpty() ? 0 : (int) (latest() - first() + 1);
  }

  long stepOf(long seconds) {
    return grid.floor(rule.stepTime(seconds));
  }

  /** A node's place, or -1. */
  public int position(String node) {
    return positions.getOrDefault(node, -1);
  }

  /** A reading of the ranked target, or NaN. */
  public float value(int node, long step) {
    return steps.get(node, step);
  }

  /** How many nodes have one at a step. */
  public int observed(long step) {
    return (int) IntStream.range(0, nodes).filter(node -> !Float.isNaN(value(node, step))).count();
  }

  /** The step of a feature's last reading at a node, even if the history no longer holds it. */
  public OptionalLong lastObserved(int feature, int node) {
    long step = lastObserved[feature * nodes + node];
    return step == NEVER ? OptionalLong.empty() : OptionalLong.of(step);
  }

  /** The steps before an origin. They share the history's values, so they hold until it changes. */
  public Readings before(long origin) {
    long first = first();
    FloatBuffer[][] series = new FloatBuffer[layout.features().size()][nodes];
    for (int i = 0; i < raw.length; i++) {
      series[i / nodes][i % nodes] = steps.view(i, first, (int) (origin - first));
    }
    return Readings.wrap(grid.from(first), layout.nodes(), layout.features(), series);
  }

  /** Each row's series, or -1 if it has none. */
  int[] seriesOf(FeedRows rows) {
    int[] node = rows.nodes().stream().mapToInt(this::position).toArray();
    int[] feature = rows.features().stream().mapToInt(layout::feature).toArray();
    return IntStream.range(0, rows.size())
        .map(
            row ->
                node[rows.node(row)] < 0 || feature[rows.feature(row)] < 0
                    ? -1
                    : feature[rows.feature(row)] * nodes + node[rows.node(row)])
        .toArray();
  }

  /** Takes rows that were admitted earlier, perhaps under another run. */
  public Intake add(FeedRows rows) {
    return add(rows, rows.keepThoseOf(this));
  }

  /** Takes rows with the series that {@link TimeGuard#admit} gave them, and uses that array up. */
  public Intake add(FeedRows rows, int[] series) {
    if (TimeGuard.showsFalseStart(this, rows)) {
      clear();
    }
    long[] from = new long[raw.length];
    Arrays.fill(from, Long.MAX_VALUE);
    boolean offGrid = rule.resamples();
    for (int row = 0; row < series.length; row++) {
      long time = rows.seconds(row);
      raw[series[row]].add(rows.reading(row));
      from[series[row]] = Math.min(from[series[row]], time);
      offGrid |= rule.slot(time) != time;
    }
    Arrays.stream(raw).forEach(RawSeries::sort);
    SlotRule before = rule;
    rule = offGrid ? FeedRhythm.of(raw, layout) : rule;
    int atWeekends = 0;
    for (int row = 0; row < series.length; row++) {
      long time = rows.seconds(row);
      if (hasStep(time)) {
        oldest = Math.min(oldest, time);
        newest = Math.max(newest, time);
      } else {
        atWeekends++;
        series[row] = -1;
      }
    }
    int tooLate = 0;
    if (!isEmpty()) {
      steps.reach(latest());
      tooLate = countTooLate(rows, series);
      mergeAll(from, !rule.equals(before));
    }
    int most = Math.max(FEWEST_RAW, Math.min(MOST_RAW, RAW_IN_ALL / raw.length));
    Arrays.stream(raw).forEach(own -> own.trim(most, this::stepOf));
    return new Intake(
        series.length - atWeekends - tooLate,
        tooLate,
        atWeekends,
        rows.nodes().stream().filter(name -> position(name) < 0).toList());
  }

  private boolean hasStep(long seconds) {
    return layout.days() == Timeline.Days.ALL || layout.days().include(rule.stepTime(seconds));
  }

  private int countTooLate(FeedRows rows, int[] series) {
    long first = first();
    int count = 0;
    for (int row = 0; row < series.length; row++) {
      if (series[row] >= 0) {
        long step = stepOf(rows.seconds(row));
        float held = steps.get(series[row], step);
        boolean differs = Math.abs(held - RawSeries.value(rows.reading(row))) > 0;
        count += step < first || (step <= raw[series[row]].settled() && differs) ? 1 : 0;
      }
    }
    return count;
  }

  /** Merges each series from a time on; or from its first reading, if times now fall otherwise. */
  private void mergeAll(long[] from, boolean whole) {
    for (int series = 0; series < raw.length; series++) {
      RawSeries own = raw[series];
      if (whole && own.size() > 0) {
        long first = Math.max(stepOf(own.time(0)) - 1, steps.start());
        for (long step = Math.max(first, own.settled() + 1); step < steps.end(); step++) {
          steps.set(series, step, Float.NaN);
        }
        merge(series, first);
        long step = latest();
        while (step >= steps.start() && Float.isNaN(steps.get(series, step))) {
          step--;
        }
        lastObserved[series] = step >= steps.start() ? step : lastObserved[series];
      } else if (from[series] < Long.MAX_VALUE) {
        merge(series, stepOf(from[series]));
      }
    }
  }

  private void merge(int series, long first) {
    RawSeries own = raw[series];
    boolean summed = layout.summed().contains(layout.features().get(series / nodes));
    int next = own.from(grid.time(first).toEpochSecond(ZoneOffset.UTC) - layout.intervalSeconds());
    while (next < own.size()) {
      int start = next++;
      long step = stepOf(own.time(start));
      if (step < first || !hasStep(own.time(start))) {
        continue;
      }
      while (next < own.size() && stepOf(own.time(next)) == step && hasStep(own.time(next))) {
        next++;
      }
      if (step > own.settled() || Float.isNaN(steps.get(series, step))) {
        float value = own.merge(start, next, rule, summed);
        steps.set(series, step, value);
        lastObserved[series] = Math.max(lastObserved[series], Float.isNaN(value) ? NEVER : step);
      }
    }
  }

  /** What it holds, for a run that may have other nodes, steps or features. */
  public ReadingHistory under(HistoryLayout other) {
    return other.equals(layout) ? this : restore(outline(), arrays(), other);
  }

  public Outline outline() {
    return new Outline(layout, rule, oldest, newest);
  }

  /** A copy of all but the {@link #outline}. */
  public ModelState arrays() {
    ModelState state = new ModelState();
    for (int series = 0; series < raw.length && !isEmpty(); series++) {
      float[] values = new float[size()];
      steps.view(series, first(), values.length).get(values);
      state.putFloats("steps." + series, values).putInts("raw." + series, raw[series].toInts());
    }
    return state.putDoubles("observed", Arrays.stream(lastObserved).asDoubleStream().toArray());
  }

  /** On other steps, only the readings that were kept as they were sent carry over. */
  public static ReadingHistory restore(Outline outline, ModelState arrays, HistoryLayout layout) {
    ReadingHistory history = new ReadingHistory(layout);
    HistoryLayout old = outline.layout();
    boolean same = old.grid().equals(layout.grid());
    FeedRows rows = new FeedRows();
    rows.begin(old.nodes(), old.features(), true);
    if (same && outline.newest() != NEVER) {
      history.rule = outline.rule();
      history.newest = outline.newest();
      history.oldest = outline.oldest();
      history.steps.reach(history.latest());
    }
    double[] observed = arrays.doubles("observed");
    for (int series = 0; series < observed.length && outline.newest() != NEVER; series++) {
      int node = series % old.nodes().size();
      int feature = series / old.nodes().size();
      int toNode = history.position(old.nodes().get(node));
      int toFeature = layout.feature(old.features().get(feature));
      RawSeries sent = RawSeries.of(arrays.ints("raw." + series));
      if (!same) {
        for (int i = 0; i < sent.size(); i++) {
          rows.add(node, feature, sent.time(i), sent.valueAt(i), () -> "the history");
        }
      } else if (toNode >= 0 && toFeature >= 0) {
        history.adopt(
            toFeature * history.nodes + toNode,
            sent,
            arrays.floats("steps." + series),
            (long) observed[series]);
      }
    }
    history.add(rows);
    return history;
  }

  private void adopt(int series, RawSeries sent, float[] values, long observed) {
    long first = latest() - values.length + 1;
    raw[series] = sent;
    lastObserved[series] = observed;
    for (int step = 0; step < values.length; step++) {
      steps.set(series, first + step, values[step]);
    }
    // A longer history than the old one knows nothing of the steps before that.
    if (stepOf(oldest) < first) {
      oldest = grid.time(first).toEpochSecond(ZoneOffset.UTC);
    }
  }
}
