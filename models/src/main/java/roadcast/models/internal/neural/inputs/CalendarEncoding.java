package roadcast.models.internal.neural.inputs;

import java.util.Map;
import roadcast.datasets.Timeline;
import roadcast.datasets.Windows;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/** A window, with each of its steps' place in the calendar as {@link SideInput#CALENDAR}. */
public record CalendarEncoding(WindowEncoding window) implements Encoding {
  /** The channel of the share of the day that has passed. */
  public static final int SHARE = 0;

  public static final int SLOT = 1;
  public static final int WEEKDAY = 2;
  public static final int CHANNELS = 3;

  @Override
  public Shape input() {
    return window.input();
  }

  @Override
  public int history() {
    return window.history();
  }

  @Override
  public boolean anchored() {
    return window.anchored();
  }

  @Override
  public NetworkInputs encode(Windows windows, int first, int count) {
    Timeline timeline = windows.timeline();
    HostTensor calendar = new HostTensor(new Shape(history(), 1, count, CHANNELS));
    for (int step = 0; step < history(); step++) {
      for (int sample = 0; sample < count; sample++) {
        long time = (long) windows.origin(first + sample) - history() + step;
        calendar.set(step, 0, sample, SHARE, (float) timeline.slot(time) / timeline.slotsPerDay());
        calendar.set(step, 0, sample, SLOT, timeline.slot(time));
        calendar.set(step, 0, sample, WEEKDAY, timeline.weekday(time));
      }
    }
    return NetworkInputs.of(
        window.encode(windows, first, count).main(), Map.of(SideInput.CALENDAR, calendar));
  }
}
