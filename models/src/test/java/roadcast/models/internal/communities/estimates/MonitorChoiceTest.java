package roadcast.models.internal.communities.estimates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import roadcast.models.internal.communities.InfomapSpec;
import roadcast.models.internal.communities.Planted;

class MonitorChoiceTest {
  private static final int[] ALL = IntStream.range(0, Planted.LINKS).toArray();
  private final float[][] speeds = Planted.speeds(10, link -> 0);

  private LinkRows training() {
    return HistoricalProfile.learn(
        Planted.readings(speeds).slice(0, 5 * Planted.DAY), InfomapSpec.DEFAULTS.schedule());
  }

  private LinkRows day(LinkRows training, int day) {
    int[] steps = IntStream.range(day * Planted.DAY + 72, day * Planted.DAY + 240).toArray();
    return training.profile().rows(Planted.readings(speeds), steps);
  }

  private static RealMatrix covariance(LinkRows rows, double shrinkage) {
    RealMatrix all = MatrixUtils.createRealMatrix(ALL.length, ALL.length);
    for (int one : ALL) {
      for (int other : ALL) {
        double mean =
            IntStream.range(0, rows.count())
                .mapToDouble(row -> rows.departure(one, row) * rows.departure(other, row))
                .average()
                .orElseThrow();
        all.setEntry(one, other, one == other ? mean : (1 - shrinkage) * mean);
      }
    }
    return all;
  }

  private static RealMatrix weights(RealMatrix all, int[] known) {
    return all.getSubMatrix(ALL, known)
        .multiply(MatrixUtils.inverse(all.getSubMatrix(known, known)));
  }

  private static RealMatrix left(RealMatrix all, int[] known) {
    return known.length == 0
        ? all
        : all.subtract(weights(all, known).multiply(all.getSubMatrix(known, ALL)));
  }

  @Test
  void eachChoiceAndEstimateIsThatOfTheTextbookFormula() {
    LinkRows training = training();
    RealMatrix all = covariance(training, 0.2);
    ResidualCovariance covariance = new ResidualCovariance(training);
    int[] chosen = covariance.choose(4, 0.2);
    for (int rank = 0; rank < chosen.length; rank++) {
      int[] before = Arrays.copyOf(chosen, rank);
      RealMatrix now = left(all, before);
      assertThat(
              Arrays.stream(ArrayUtils.removeElements(ALL, before))
                  .boxed()
                  .min(
                      Comparator.comparingDouble(
                          link ->
                              left(all, ArrayUtils.add(before, (int) link)).getTrace()
                                  + now.getEntry(link, link))))
          .contains(chosen[rank]);
    }

    LinkRows rows = day(training, 7);
    rows.values()[chosen[1]][0] = Float.NaN;
    int[] present = ArrayUtils.remove(chosen, 1);
    double[] departures =
        weights(all, present)
            .operate(Arrays.stream(present).mapToDouble(link -> rows.departure(link, 0)).toArray());
    RealMatrix left = left(all, present);
    List<Estimate> estimates = covariance.given(chosen, 0.2).estimate(rows);
    for (int link : ArrayUtils.removeElements(ALL, chosen)) {
      assertThat(estimates.get(link).at(0, 1))
          .isCloseTo(
              (float)
                  (rows.usual()[link][0] + departures[link] + Math.sqrt(left.getEntry(link, link))),
              within(1e-3f));
    }

    int[] first = Arrays.copyOf(chosen, 3);
    List<Estimate> fewer = covariance.given(first, 0.2).estimate(rows);
    assertThat(covariance.given(chosen, 0.2).errorsByBudget(rows).get(2).rmse())
        .isCloseTo(pooled(fewer, rows, ArrayUtils.removeElements(ALL, first)).rmse(), within(1e-4));
  }

  private static EstimateErrors pooled(List<Estimate> estimates, LinkRows rows, int[] links) {
    return Arrays.stream(links)
        .mapToObj(link -> EstimateErrors.of(estimates.get(link), rows.values()[link]))
        .reduce(EstimateErrors.NONE, EstimateErrors::plus);
  }

  @Test
  void everyGroupGetsAMonitorAndIntervalsWidenWithValidationsErrors() {
    SplittableRandom random = new SplittableRandom(2);
    for (int step = 0; step < speeds.length; step++) {
      for (int link = 0; link < Planted.LINKS && step >= 5 * Planted.DAY; link++) {
        speeds[step][link] += (float) (2.5 * random.nextGaussian());
      }
      speeds[step][0] = Float.NaN;
      speeds[step][1] = 30;
    }
    LinkRows training = training();
    MonitorChoice choice = new MonitorChoice(training, day(training, 7), 8);
    Monitoring monitoring = Monitoring.load(choice.monitoring().save());
    assertThat(Arrays.stream(monitoring.inputs()).map(Planted::group))
        .doesNotHaveDuplicates()
        .hasSize(8);
    assertThat(monitoring.estimates(0)).isFalse();
    assertThat(monitoring.informed(1, link -> true)).isFalse();
    int[] others = IntStream.range(2, Planted.LINKS).filter(monitoring::estimates).toArray();
    assertThat(Arrays.stream(others))
        .allMatch(link -> Planted.group(monitoring.monitorOf(link)) == Planted.group(link));

    LinkRows test = day(training, 8);
    List<Estimate> estimates = monitoring.estimate(test, 1);
    assertThat(estimates.get(1).reach().at(90)).isGreaterThan(2);
    assertThat(pooled(estimates, test, others).coverage()).isBetween(88.0, 92.0);
    BudgetCurve.Point point = choice.curve(test, 0, 1).atBudget();
    assertThat(point.test().gain()).isGreaterThan(point.random().gain() + 5);
  }
}
