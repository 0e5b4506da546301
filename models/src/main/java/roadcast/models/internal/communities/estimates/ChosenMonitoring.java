package roadcast.models.internal.communities.estimates;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import roadcast.models.ModelState;

/** Estimates every link from all the monitors of a budget, with calibrated intervals. */
final class ChosenMonitoring extends Monitoring {
  static final String CHOSEN = "chosen";

  private final Kriging kriging;
  private final IntervalReach reach;
  private final int[] monitorOf;

  ChosenMonitoring(HistoricalProfile profile, Kriging kriging, IntervalReach reach) {
    super(profile);
    this.kriging = kriging;
    this.reach = reach;
    monitorOf = kriging.heaviest();
  }

  @Override
  public int monitorOf(int link) {
    return monitorOf[link];
  }

  @Override
  public boolean estimates(int link) {
    return monitorOf[link] != link && profile().knows(link);
  }

  @Override
  public int[] inputs() {
    return kriging.monitors().clone();
  }

  @Override
  public boolean informed(int link, IntPredicate hasReading) {
    return kriging.variances()[link] > 0 && Arrays.stream(kriging.monitors()).anyMatch(hasReading);
  }

  @Override
  List<Estimate> estimate(LinkRows rows, int threads) {
    return kriging.estimate(rows).stream()
        .map(each -> new Estimate(each.mean(), each.deviation(), each.floor(), reach))
        .toList();
  }

  @Override
  public ModelState save() {
    ModelState state =
        new ModelState()
            .putInts(CHOSEN, kriging.monitors())
            .putDoubles("covariances", kriging.shared())
            .putDoubles("variances", kriging.variances())
            .putFloats("quantiles", reach.quantiles());
    profile().save(state);
    return state;
  }

  static Monitoring restore(ModelState state) {
    return new ChosenMonitoring(
        HistoricalProfile.load(state),
        new Kriging(state.ints(CHOSEN), state.doubles("covariances"), state.doubles("variances")),
        new IntervalReach(state.floats("quantiles")));
  }
}
