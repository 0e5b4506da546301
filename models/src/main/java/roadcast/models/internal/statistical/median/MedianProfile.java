package roadcast.models.internal.statistical.median;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import roadcast.models.ModelState;
import roadcast.models.internal.statistical.linear.DayKinds;
import roadcast.models.internal.statistical.linear.ProfileFit;

/** What is usual at one node: its profile, and how far readings lie from it. */
final class MedianProfile {
  /** Keeps a division by the level finite. */
  private static final float LEAST = 1e-6f;

  /** From this many spreads on, a deviation is large. */
  private static final float LARGE = 2;

  /** [row][slot], with a row for all days or for each of the week, and then one for holidays. */
  private final float[] values;

  private final int slots;
  private final float level;
  private final float spread;

  private MedianProfile(float[] values, int slots, float spread) {
    this.values = values;
    this.slots = slots;
    double mean =
        IntStream.range(0, values.length).mapToDouble(i -> Math.abs(values[i])).average().orElse(0);
    this.level = Math.max(LEAST, Math.max((float) mean, spread));
    this.spread = spread;
  }

  /**
   * That of a fit to a series.
   *
   * @param otherwise by time of day, for a node without readings
   */
  static MedianProfile of(
      ProfileFit fit, float[] series, int slots, boolean weekly, IntToDoubleFunction otherwise) {
    int[] kinds =
        weekly
            ? IntStream.rangeClosed(0, DayKinds.HOLIDAY).toArray()
            : new int[] {0, DayKinds.HOLIDAY};
    float[] values = new float[kinds.length * slots];
    for (int i = 0; i < values.length; i++) {
      float value = fit.at(kinds[i / slots], i % slots);
      values[i] = Float.isNaN(value) ? (float) otherwise.applyAsDouble(i % slots) : value;
    }
    long count =
        IntStream.range(0, series.length).filter(step -> !Float.isNaN(series[step])).count();
    return new MedianProfile(values, slots, (float) (fit.heldOutLoss() / Math.max(1, count)));
  }

  /** The profile at each of a calendar's first steps. */
  float[] along(DayKinds calendar, int steps) {
    int last = values.length / slots - 1;
    float[] usual = new float[steps];
    for (int step = 0; step < steps; step++) {
      int kind = calendar.kind(calendar.day(step));
      int row = last == DayKinds.HOLIDAY ? kind : kind == DayKinds.HOLIDAY ? last : 0;
      usual[step] = values[row * slots + calendar.slot(step)];
    }
    return usual;
  }

  /** The profile's mean size, which is positive. */
  float level() {
    return level;
  }

  /** The mean size of a deviation. */
  float spread() {
    return spread;
  }

  /** The size from which a deviation is unusual. At a node that never had one, it is the level. */
  float large() {
    return spread > 0 ? LARGE * spread : level;
  }

  int parameters() {
    return values.length;
  }

  static void save(List<MedianProfile> profiles, ModelState state) {
    FloatBuffer values =
        FloatBuffer.allocate(Math.multiplyExact(profiles.size(), profiles.get(0).values.length));
    FloatBuffer spreads = FloatBuffer.allocate(profiles.size());
    for (MedianProfile profile : profiles) {
      values.put(profile.values);
      spreads.put(profile.spread);
    }
    state.putFloats("profile", values.array()).putFloats("spread", spreads.array());
    state.putInts("slots", profiles.get(0).slots);
  }

  static List<MedianProfile> load(ModelState state) {
    float[] values = state.floats("profile");
    float[] spreads = state.floats("spread");
    int each = values.length / spreads.length;
    int slots = state.ints("slots")[0];
    return IntStream.range(0, spreads.length)
        .mapToObj(
            node ->
                new MedianProfile(
                    Arrays.copyOfRange(values, node * each, (node + 1) * each),
                    slots,
                    spreads[node]))
        .toList();
  }
}
