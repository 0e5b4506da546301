package roadcast.training.internal.fill;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.models.internal.lookback.RecentDays;
import roadcast.training.internal.update.Splice;

/** What a fill learns from: the given readings, and the nearest weeks of the run's own. */
final class FillPeriods {
  private static final int WEEKS = 8;

  private FillPeriods() {}

  /**
   * The given period comes first. A node that has no reading in it takes any of the run's own
   * there, to learn from.
   */
  static List<Readings> of(Readings given, Optional<Readings> own, List<String> absent) {
    if (own.isEmpty()) {
      return List.of(given);
    }
    Readings earlier = own.get();
    Timeline timeline = earlier.timeline();
    List<Readings> periods = new ArrayList<>(List.of(given));
    int from = within(earlier, timeline.ceiling(given.timeline().start()));
    int to = within(earlier, timeline.ceiling(given.timeline().time(given.steps())));
    Set<String> lacking = new HashSet<>(absent);
    int[] present =
        IntStream.range(0, given.nodes().size())
            .filter(node -> !lacking.contains(given.nodes().get(node)))
            .toArray();
    if (from < to && !absent.isEmpty() && present.length > 0) {
      periods.set(0, on(given, given, List.of(earlier, given.select(present))));
    }
    // Long readings teach all that is needed, unless a node is absent from them.
    int room = WEEKS * RecentDays.week(timeline) - (absent.isEmpty() ? given.steps() : 0);
    int before = Math.max(0, Math.min(from, room));
    int after = Math.max(0, Math.min(earlier.steps() - to, room - before));
    for (Readings more :
        List.of(earlier.slice(from - before, from), earlier.slice(to, to + after))) {
      if (more.steps() > 0) {
        periods.add(on(more, given, List.of(more)));
      }
    }
    return List.copyOf(periods);
  }

  private static int within(Readings readings, long step) {
    return (int) Math.max(0, Math.min(readings.steps(), step));
  }

  private static Readings on(Readings period, Readings named, List<Readings> pieces) {
    return Splice.of(period.timeline(), period.steps(), named.nodes(), named.features(), pieces);
  }
}
