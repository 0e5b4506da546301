package roadcast.serving.internal.feed;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.series.Features;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.training.internal.run.FitPlan;

/**
 * What a history holds.
 *
 * @param phase the seconds by which steps lie after whole intervals since a Monday's midnight
 * @param summed the features that are summed where readings come more often than steps
 * @param keep the number of steps
 */
public record HistoryLayout(
    long intervalSeconds,
    long phase,
    Timeline.Days days,
    List<String> nodes,
    List<String> features,
    List<String> summed,
    int keep) {
  private static final LocalDateTime A_MONDAY = LocalDateTime.of(2001, 1, 1, 0, 0);

  /** For a run that reads {@code reach} steps. It keeps a day more, for the page and for slips. */
  public static HistoryLayout of(FitPlan plan, DataSettings settings, int reach) {
    List<String> features = plan.features();
    boolean[] sums =
        Features.summed(
            features, features.stream().map(Set::of).toList(), settings, "", new ReadNotes());
    long interval = plan.interval().duration().toSeconds();
    return new HistoryLayout(
        interval,
        Math.floorMod(ChronoUnit.SECONDS.between(A_MONDAY, plan.start()), interval),
        plan.days(),
        plan.nodes(),
        features,
        IntStream.range(0, sums.length).filter(i -> sums[i]).mapToObj(features::get).toList(),
        reach + slack(plan.timeline()));
  }

  /** A day's steps, and a few at the least. */
  static int slack(Timeline timeline) {
    return Math.max(3, timeline.slotsPerDay());
  }

  /** The same for all runs whose steps fall on the same times. */
  public Timeline grid() {
    return Timeline.of(A_MONDAY.plusSeconds(phase), Duration.ofSeconds(intervalSeconds), days);
  }

  /** The same, with no more than a number of steps. */
  public HistoryLayout upTo(long steps) {
    return new HistoryLayout(
        intervalSeconds, phase, days, nodes, features, summed, (int) Math.min(keep, steps));
  }

  /** The same, with enough steps for a length of time. */
  public HistoryLayout holding(Duration time) {
    int steps = Math.max(keep, Math.toIntExact(time.toSeconds() / intervalSeconds));
    return new HistoryLayout(intervalSeconds, phase, days, nodes, features, summed, steps);
  }

  /** The place of the feature that a name means, or -1. An unnamed one is the target. */
  int feature(String name) {
    if (features.contains(name)) {
      return features.indexOf(name);
    }
    return features.equals(FitPlan.UNNAMED) || FitPlan.UNNAMED.contains(name)
        ? 0
        : IntStream.range(0, features.size())
            .filter(i -> Quantity.alike(name, features.get(i)))
            .findFirst()
            .orElse(-1);
  }
}
