package roadcast.models.internal.communities.estimates;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Seeds;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.Parallel;

/**
 * Chooses a budget of monitors on the training part. The validation part settles the shrinkage and
 * the intervals' reach.
 */
final class MonitorChoice {
  /** The first stands where validation cannot tell them apart. */
  private static final double[] SHRINKAGES = {0.1, 0.01, 0.03, 0.3, 0.6};

  private final ResidualCovariance covariance;
  private final LinkRows validation;
  private final int budget;
  private final double shrinkage;
  private final Kriging kriging;
  private final IntervalReach reach;

  MonitorChoice(LinkRows training, LinkRows validation, int budget) {
    this.validation = validation;
    this.budget = budget;
    covariance = new ResidualCovariance(training);
    int[] candidates = covariance.candidates();
    Require.that(
        budget < candidates.length,
        "communities.monitors",
        budget
            + " leaves no link to estimate: the training period has "
            + Words.count(candidates.length, "link")
            + " whose readings vary from day to day",
        candidates.length > 1
            ? "Give at most " + (candidates.length - 1)
            : "Choose other communities.days or hours, or give more data");
    double best = SHRINKAGES[0];
    double most = Double.NEGATIVE_INFINITY;
    for (double each : SHRINKAGES) {
      double gain = greedy(budget, each).errorsByBudget(validation).get(budget - 1).gain();
      if (gain > most) {
        most = gain;
        best = each;
      }
    }
    shrinkage = best;
    kriging = greedy(budget, shrinkage);
    int[] others = ArrayUtils.removeElements(candidates, kriging.monitors());
    reach = IntervalReach.learn(kriging.estimate(validation), validation, others);
  }

  private Kriging greedy(int count, double share) {
    return covariance.given(covariance.choose(count, share), share);
  }

  Monitoring monitoring() {
    return new ChosenMonitoring(validation.profile(), kriging, reach);
  }

  /** Scores every budget up to twice the given one, and as many random links. */
  BudgetCurve curve(LinkRows test, long seed, int threads) {
    int[] candidates = covariance.candidates();
    int most = Math.min(2 * budget, candidates.length - 1);
    Kriging longer = greedy(most, shrinkage);
    List<BudgetErrors> validated = longer.errorsByBudget(validation);
    List<BudgetErrors> tested = longer.errorsByBudget(test);
    List<List<BudgetErrors>> draws =
        Parallel.map(
            threads,
            BudgetCurve.DRAWS,
            draw -> {
              SplittableRandom random = new SplittableRandom(Seeds.derive(seed, draw));
              int[] order = Seeds.permutation(candidates.length, random);
              int[] drawn = Arrays.stream(order, 0, most).map(at -> candidates[at]).toArray();
              return covariance.given(drawn, shrinkage).errorsByBudget(test);
            });
    return new BudgetCurve(
        budget,
        shrinkage,
        reach.calibrated(),
        IntStream.range(0, most)
            .mapToObj(
                rank ->
                    new BudgetCurve.Point(
                        rank + 1,
                        longer.monitors()[rank],
                        validated.get(rank),
                        tested.get(rank),
                        draws.stream().map(draw -> draw.get(rank)).toList()))
            .toList());
  }
}
