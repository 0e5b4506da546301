package roadcast.models.internal.statistical;

import java.util.Arrays;
import java.util.stream.IntStream;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.SlotMeans;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
import roadcast.models.internal.NamedModel;

/**
 * Forecasts each node's training mean at the time of day.
 *
 * @param byWeekday keeps a mean for each day of the week; one without readings takes that of all
 */
public record HistoricalAverage(boolean byWeekday) implements StatisticalSpec {
  private static final String MEANS = "means";

  @Override
  public Forecaster fit(FitContext context) {
    return fit(context.training(), context.profile());
  }

  /** The same outside a run, from the training part and its profile. */
  public Forecaster fit(Readings training, DailyProfile profile) {
    Timeline timeline = training.timeline();
    int slots = slots(timeline);
    int[] slotOf = IntStream.range(0, training.steps()).map(step -> slot(timeline, step)).toArray();
    float[] means = new float[Math.multiplyExact(training.nodes().size(), slots)];
    for (int node = 0; node < training.nodes().size(); node++) {
      SlotMeans own = new SlotMeans(slots);
      own.add(training.series(0, node), slotOf);
      for (int slot = 0; slot < slots; slot++) {
        float anyDay = profile.mean(0, node, slot % timeline.slotsPerDay());
        means[node * slots + slot] = own.mean(slot, anyDay);
      }
    }
    return new Fitted(means);
  }

  @Override
  public Forecaster load(ModelState state, Compute compute) {
    return new Fitted(state.floats(MEANS));
  }

  @Override
  public boolean ignoresWeekday() {
    return !byWeekday;
  }

  private int slots(Timeline timeline) {
    return (byWeekday ? 7 : 1) * timeline.slotsPerDay();
  }

  private int slot(Timeline timeline, long step) {
    return (byWeekday ? timeline.weekday(step) * timeline.slotsPerDay() : 0) + timeline.slot(step);
  }

  private final class Fitted implements Forecaster {
    /** [node][slot]. */
    private final float[] means;

    Fitted(float[] means) {
      this.means = means;
    }

    @Override
    public int history() {
      return 0;
    }

    @Override
    public long parameters() {
      return means.length;
    }

    @Override
    public void forecast(Windows windows, Predictions into) {
      int slots = slots(windows.timeline());
      int horizon = into.horizon();
      int[] slotOf = new int[into.windows() * horizon];
      Arrays.setAll(
          slotOf, i -> slot(windows.timeline(), (long) windows.origin(i / horizon) + i % horizon));
      for (int node = 0; node < into.nodes(); node++) {
        for (int window = 0; window < into.windows(); window++) {
          for (int step = 0; step < horizon; step++) {
            into.set(node, window, step, means[node * slots + slotOf[window * horizon + step]]);
          }
        }
      }
    }

    @Override
    public void save(ModelState state) {
      state.putFloats(MEANS, means);
    }
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("historical-average", new HistoricalAverage(false));
    }
  }
}
