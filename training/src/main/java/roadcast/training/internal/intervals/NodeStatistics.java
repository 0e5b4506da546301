package roadcast.training.internal.intervals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Congestion;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.SlotMeans;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.models.ModelState;

/** How each node's target behaves in the training part, whatever the model. */
final class NodeStatistics {
  /** The most periods into which the times of day are pooled. */
  private static final int PERIODS = 48;

  /** The rough number of readings from which a median is taken. */
  private static final int MEDIAN_SAMPLE = 2000;

  private final float[] medians;
  private final float[] changes;

  /** [node][period]. */
  private final float[] spreads;

  private final float floor;

  private final @Nullable TravelTimeIndex index;
  private final float usualChange;

  private NodeStatistics(
      float[] medians,
      float[] changes,
      float[] spreads,
      float floor,
      @Nullable TravelTimeIndex index) {
    this.index = index;
    this.usualChange =
        (float)
            IntStream.range(0, changes.length)
                .mapToDouble(node -> changes[node])
                .average()
                .orElse(0);
    this.floor = floor;
    this.medians = medians;
    this.changes = changes;
    this.spreads = spreads;
  }

  /** A node without readings takes the means of the others. */
  static NodeStatistics of(
      Readings training, DailyProfile profile, float floor, Optional<Congestion> congestion) {
    int nodes = training.nodes().size();
    Timeline timeline = training.timeline();
    int periods = Math.min(PERIODS, timeline.slotsPerDay());
    int[] slotOf = IntStream.range(0, training.steps()).map(timeline::slot).toArray();
    int[] periodOf =
        Arrays.stream(slotOf).map(slot -> slot * periods / timeline.slotsPerDay()).toArray();
    float[] medians = new float[nodes];
    float[] changes = new float[nodes];
    float[] spreads = new float[nodes * periods];
    SlotMeans allSpreads = new SlotMeans(periods);
    List<Integer> silent = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      float[] series = training.series(0, node);
      medians[node] = median(series, profile.mean(0, node, 0));
      changes[node] = meanChange(series);
      for (int step = 0; step < series.length; step++) {
        series[step] = Math.abs(series[step] - profile.mean(0, node, slotOf[step]));
      }
      SlotMeans spread = new SlotMeans(periods);
      spread.add(series, periodOf);
      spread.writeTo(spreads, node * periods);
      allSpreads.add(spread);
      if (spread.isEmpty()) {
        silent.add(node);
      }
    }
    double usualChange =
        IntStream.range(0, nodes).mapToDouble(node -> changes[node]).sum()
            / Math.max(1, nodes - silent.size());
    for (int node : silent) {
      changes[node] = (float) usualChange;
      allSpreads.writeTo(spreads, node * periods);
    }
    return new NodeStatistics(
        medians,
        changes,
        spreads,
        floor,
        congestion.map(way -> TravelTimeIndex.of(training, way)).orElse(null));
  }

  private static float median(float[] series, float otherwise) {
    float[] observed = new float[series.length];
    int count = 0;
    for (float value : series) {
      if (!Float.isNaN(value)) {
        observed[count++] = value;
      }
    }
    float[] sample = new float[Math.min(MEDIAN_SAMPLE, count)];
    for (int i = 0; i < sample.length; i++) {
      sample[i] = observed[(int) ((long) i * count / sample.length)];
    }
    Arrays.sort(sample);
    return count == 0 ? otherwise : sample[sample.length / 2];
  }

  private static float meanChange(float[] series) {
    double sum = 0;
    int count = 0;
    for (int step = 1; step < series.length; step++) {
      float change = Math.abs(series[step] - series[step - 1]);
      if (!Float.isNaN(change)) {
        sum += change;
        count++;
      }
    }
    return (float) (sum / Math.max(1, count));
  }

  static NodeStatistics load(ModelState state) {
    return new NodeStatistics(
        state.floats("medians"),
        state.floats("changes"),
        state.floats("spreads"),
        state.floats("floor")[0],
        state.floatNames().contains("free_flow")
            ? TravelTimeIndex.of(
                state.floats("free_flow"),
                state.ints("rises")[0] == 1 ? Congestion.RISES : Congestion.FALLS)
            : null);
  }

  void save(ModelState state) {
    state
        .putFloats("medians", medians)
        .putFloats("changes", changes)
        .putFloats("spreads", spreads)
        .putFloats("floor", floor);
    if (index != null) {
      state
          .putFloats("free_flow", index.freeFlow())
          .putInts("rises", index.congestion() == Congestion.RISES ? 1 : 0);
    }
  }

  int nodes() {
    return medians.length;
  }

  /** Null for a target that does not show congestion, and in a run of the first release. */
  @Nullable TravelTimeIndex index() {
    return index;
  }

  /** The mean of all nodes' {@link #change}. */
  float usualChange() {
    return usualChange;
  }

  /** The least value that makes sense: 0, unless the training part has negative readings. */
  float floor() {
    return floor;
  }

  float median(int node) {
    return medians[node];
  }

  /** The mean absolute change from one step to the next. */
  float change(int node) {
    return changes[node];
  }

  /** The mean absolute departure from the daily profile, in a {@link #period} of the day. */
  float spread(int node, int period) {
    return spreads[node * periods() + period];
  }

  int period(Timeline timeline, long step) {
    return timeline.slot(step) * periods() / timeline.slotsPerDay();
  }

  private int periods() {
    return spreads.length / medians.length;
  }
}
