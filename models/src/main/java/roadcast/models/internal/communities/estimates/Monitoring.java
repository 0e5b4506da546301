package roadcast.models.internal.communities.estimates;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.models.ModelState;

/** Estimates links from the monitored ones. It is immutable. */
public abstract sealed class Monitoring permits CommunityMonitoring, ChosenMonitoring {
  private final HistoricalProfile profile;

  Monitoring(HistoricalProfile profile) {
    this.profile = profile;
  }

  final HistoricalProfile profile() {
    return profile;
  }

  /** The monitored link that counts most for a link; itself, if it is monitored. */
  public abstract int monitorOf(int link);

  /** False for a monitored link, and for one of which nothing is known. */
  public abstract boolean estimates(int link);

  /** The monitored links whose readings are used. */
  public abstract int[] inputs();

  /** Whether a link's estimate rests on a reading, given which links have one. */
  public abstract boolean informed(int link, IntPredicate hasReading);

  /** Every link at every step; the historical average for those that are not fitted. */
  public final List<Estimate> estimate(Readings readings, int threads) {
    return estimate(
        profile.rows(readings, IntStream.range(0, readings.steps()).toArray()), threads);
  }

  abstract List<Estimate> estimate(LinkRows rows, int threads);

  public abstract ModelState save();

  public static Monitoring load(ModelState state) {
    return state.intNames().contains(ChosenMonitoring.CHOSEN)
        ? ChosenMonitoring.restore(state)
        : CommunityMonitoring.restore(state);
  }
}
