package roadcast.datasets.internal.read.series;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.rows.RowTally;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.time.Calendars;
import roadcast.datasets.internal.read.time.GapCheck;
import roadcast.datasets.internal.read.time.IntervalEstimator;
import roadcast.datasets.internal.read.time.KeptPeriod;
import roadcast.datasets.internal.read.time.LocalTimes;
import roadcast.datasets.internal.read.time.TimeGrid;
import roadcast.datasets.internal.read.time.Timestamps;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Collects timestamped readings in any order, and lays them on a regular timeline. */
public final class Observations {
  /** Two lanes or directions under one name would make half of the readings conflict. */
  private static final double MOST_CONFLICTS = 0.4;

  private static final int FEW_CONFLICTS = 2;

  private final DataSettings settings;
  private final List<String> features;

  /** By feature: its own name, and those of the columns that it is read from. */
  private final List<Set<String>> headings;

  private final RowTally tally;
  private final Timestamps stamps;
  private final Map<String, NodeBuffer> buffers = new LinkedHashMap<>();
  private long count;

  public Observations(List<String> features, DataSettings settings, RowTally tally) {
    this.features = features;
    headings =
        features.stream().<Set<String>>map(name -> new LinkedHashSet<>(Set.of(name))).toList();
    this.settings = settings;
    this.tally = tally;
    stamps = new Timestamps(settings);
  }

  public List<String> features() {
    return features;
  }

  /** Takes note of the column of each feature, which must be in the unit of those before it. */
  public void readFrom(Row header, List<Integer> columns) {
    for (int feature = 0; feature < columns.size(); feature++) {
      String heading = header.cell(columns.get(feature));
      for (String earlier : headings.get(feature)) {
        if (Quantity.unitsDiffer(earlier, heading)) {
          throw header.error(
              columns.get(feature),
              Words.quote(heading) + " is in another unit than " + Words.quote(earlier),
              "Give all files in one unit");
        }
      }
      headings.get(feature).add(heading);
    }
  }

  public Timestamps stamps() {
    return stamps;
  }

  /** The nodes, in the order of their first readings. */
  public List<String> nodes() {
    return List.copyOf(buffers.keySet());
  }

  /** A node's buffer, which is begun if the node is new; {@code file} is where it was met. */
  public NodeBuffer buffer(String node, String file) {
    NodeBuffer buffer = buffers.get(node);
    if (buffer == null) {
      if (buffers.size() == ReadingsSize.MOST_NODES) {
        throw new BadInputException(
            file,
            "its nodes are over the limit of " + Words.count(ReadingsSize.MOST_NODES, "node"),
            "Set data.columns.node to the column that names them");
      }
      buffer = new NodeBuffer(features.size());
      buffers.put(node, buffer);
    }
    return buffer;
  }

  /** Hands the readings on as they are, in place of {@link #finish}. */
  public void drain(ReadingSink sink, boolean named, String name, ReadNotes notes) {
    LocalTimes times = new LocalTimes(stamps, settings, name, notes);
    sink.begin(nodes(), features, named);
    int node = 0;
    for (NodeBuffer buffer : buffers.values()) {
      long[] order = buffer.inOrder(times);
      float[][] values = buffer.release();
      for (long reading : order) {
        int rank = NodeBuffer.rank(reading);
        for (int feature = 0; feature < values.length; feature++) {
          float value = values[feature][NodeBuffer.index(reading)];
          sink.add(node, feature, times.seconds(rank), value, () -> times.place(rank));
        }
      }
      node++;
    }
  }

  /** Lays out the readings of these nodes. Each buffer is let go as its series is made. */
  public Readings finish(List<String> nodes, String name, ReadNotes notes) {
    LocalTimes times = new LocalTimes(stamps, settings, name, notes);
    TimeGrid grid = new TimeGrid(times, intervals(times), settings, name);
    Calendars.checkAgreement(grid.timeline(), settings, name);
    notes.tell(name, "its steps are " + grid.timeline());
    boolean[] summed;
    if (grid.resamples()) {
      String own =
          grid.ownInterval().stream()
              .mapToObj(each -> "every " + TimeGrid.describe(each))
              .findAny()
              .orElse("at irregular times");
      notes.tell(
          name, "data.interval resamples " + Words.count(count, "reading") + ", which come " + own);
      summed = Features.summed(features, headings, settings, name, notes);
    } else {
      summed = new boolean[features.size()];
    }
    GapCheck gaps = new GapCheck(times, grid);
    KeptPeriod period = KeptPeriod.of(grid.timeline(), gaps.steps(), settings, name, notes);
    gaps.check(period, name, notes);
    FloatBuffer[][] series =
        new ReadingsSize(Math.toIntExact(period.steps()), nodes.size(), features.size())
            .make(name, () -> merge(nodes, times, grid, period, summed));
    long conflicts = tally.count(RowTally.Event.CONFLICT);
    Require.that(
        conflicts <= Math.max(FEW_CONFLICTS, MOST_CONFLICTS * count),
        name,
        "many of its rows share a node and a time: it would have "
            + tally.describe(RowTally.Event.CONFLICT),
        "Set data.columns.node to the column that tells them apart, or to several, as in station+lane; if one holds the minutes, join it to data.columns.time, as in hour+minute; if the tables hold different quantities, give one for each, as in data.values.flow=FILE");
    return Readings.wrap(grid.timeline().from(period.from()), nodes, features, series);
  }

  private FloatBuffer[][] merge(
      List<String> nodes, LocalTimes times, TimeGrid grid, KeptPeriod period, boolean[] summed) {
    FloatBuffer[][] series = new FloatBuffer[features.size()][nodes.size()];
    MissingMask mask = new MissingMask(settings);
    for (int node = 0; node < nodes.size(); node++) {
      String name = nodes.get(node);
      float[][] merged =
          new SlotMerger(name, requireNonNull(buffers.get(name)), times, grid, mask, tally)
              .series(period, summed);
      for (int feature = 0; feature < merged.length; feature++) {
        series[feature][node] = FloatBuffer.wrap(merged[feature]);
      }
    }
    return series;
  }

  private IntervalEstimator intervals(LocalTimes times) {
    IntervalEstimator estimator = new IntervalEstimator();
    for (NodeBuffer buffer : buffers.values()) {
      long[] order = buffer.inOrder(times);
      count += order.length;
      // Equal gaps are added together, since nearly all are equal.
      long gap = 0;
      long run = 0;
      for (int i = 1; i < order.length; i++) {
        long next =
            times.seconds(NodeBuffer.rank(order[i])) - times.seconds(NodeBuffer.rank(order[i - 1]));
        if (next > 0 && next != gap) {
          estimator.add(gap, run);
          gap = next;
          run = 0;
        }
        run += next > 0 ? 1 : 0;
      }
      estimator.add(gap, run);
    }
    return estimator;
  }
}
