package roadcast.models.internal.statistical.median;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roadcast.datasets.internal.covariates.Covariate;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.Predictions;

@SuppressWarnings("UnnecessaryLambda")
class MedianArTest {
  private static final int DAY = CountedTown.DAY;
  private static final int TRAINING = CountedTown.TRAINING;
  private static final BiPredicate<Integer, Integer> ALL = (node, step) -> true;

  /** Not far above the error of the town's noise. */
  private static final double CLOSE = 0.04;

  /** Bouts of three hours, in a tenth of the time. */
  private static boolean[] bouts(long seed) {
    boolean[] on = new boolean[CountedTown.STEPS];
    SplittableRandom random = new SplittableRandom(seed);
    for (int step = 0; step < on.length; step += 3) {
      Arrays.fill(on, step, step + 3, random.nextInt(10) == 0);
    }
    return on;
  }

  private static List<Covariate> covariate(int nodes, CountedTown.Series series) {
    return List.of(new Covariate("x", nodes > 1, CountedTown.table(nodes, series)));
  }

  private static Covariates holidays(Set<Integer> days) {
    return new Covariates(date -> days.contains(date.getDayOfYear() - 1), List.of(), List.of());
  }

  @Test
  void incidentsDoNotMoveTheForecastsOfOtherHours() {
    boolean[] incident = bouts(1);
    CountedTown town =
        CountedTown.of((node, step) -> CountedTown.usual(node, step) * (incident[step] ? 0.2 : 1));
    assertThat(town.error(3, (node, step) -> !incident[step])).isLessThan(0.03);
  }

  @Test
  void theRecentDaysFollowANewRushAndOneWindowStillForecasts() {
    // Each fortnight, the hour from 18:00 has another level.
    double[] levels = {1, 4, 2, 5, 8};
    CountedTown town =
        CountedTown.of(
            (node, step) ->
                CountedTown.usual(node, step) * (step % DAY == 18 ? levels[step / DAY / 14] : 1));
    Forecaster fitted = MedianAr.DEFAULTS.fit(town);
    Predictions whole = town.forecast(fitted, town.origins());
    Predictions alone = new Predictions(CountedTown.NODES, whole.windows(), town.horizon());
    fitted.forecast(town.windows(town.origins(), fitted.history()), alone);
    BiPredicate<Integer, Integer> rush = (node, step) -> step % DAY == 18;
    assertThat(town.error(whole, 2, rush)).isLessThan(town.error(alone, 2, rush) / 2);
    assertThat(town.error(alone, 2, rush.negate())).isLessThan(CLOSE);
  }

  @Test
  void aHolidayTakesTheProfileOfEarlierOnesOrElseSundays() {
    Set<Integer> days = Set.of(9, 17, 30, 43, 59);
    BiPredicate<Integer, Integer> holiday = (node, step) -> days.contains(step / DAY);
    CountedTown parades =
        CountedTown.of(
            (node, step) ->
                holiday.test(node, step)
                    ? CountedTown.usual(node, 6 * DAY + (step + 4) % DAY)
                    : CountedTown.usual(node, step));
    assertThat(parades.error(3, holiday)).isGreaterThan(0.3);
    assertThat(parades.with(holidays(days)).error(3, holiday)).isLessThan(CLOSE);

    CountedTown first =
        CountedTown.of(
            (node, step) ->
                CountedTown.usual(node, step / DAY == 59 ? 6 * DAY + step % DAY : step));
    assertThat(first.with(holidays(Set.of(59))).error(3, holiday)).isLessThan(CLOSE);
  }

  @Test
  void anEventActsOnTheNodesThatFeltItBefore() {
    boolean[] event = bouts(2);
    CountedTown town =
        CountedTown.of(
            (node, step) -> CountedTown.usual(node, step) + (event[step] && node == 0 ? 100 : 0));
    CountedTown told =
        town.with(
            new Covariates(null, covariate(1, (node, step) -> event[step] ? 1 : 0), List.of()));
    assertThat(town.error(3, (node, step) -> event[step] && node == 0)).isGreaterThan(0.4);
    assertThat(told.error(3, (node, step) -> event[step])).isLessThan(CLOSE);
  }

  @Test
  void aNodesFirstRoadworksActAsTheyDidElsewhere() {
    boolean[] bouts = bouts(3);
    BiPredicate<Integer, Integer> works =
        (node, step) -> bouts[step] && (node < 2 || step >= TRAINING);
    CountedTown town =
        CountedTown.of(
                (node, step) -> CountedTown.usual(node, step) * (works.test(node, step) ? 0.5 : 1))
            .with(
                new Covariates(
                    null, covariate(3, (node, step) -> works.test(node, step) ? 1 : 0), List.of()));
    assertThat(town.error(3, works.and((node, step) -> node == 2))).isLessThan(0.08);
  }

  @Test
  void aPastCovariateIsReadOnlyBeforeTheOrigin() {
    // Rain thins the traffic two hours later, so it foretells two steps and no more.
    double[] rain = new SplittableRandom(4).doubles(CountedTown.STEPS).toArray();
    CountedTown dry =
        CountedTown.of(
            (node, step) ->
                CountedTown.usual(node, step) * (1 - 0.5 * rain[Math.max(0, step - 2)]));
    CountedTown town =
        dry.with(new Covariates(null, List.of(), covariate(1, (node, step) -> rain[step])));
    Forecaster fitted = MedianAr.DEFAULTS.fit(town);
    Predictions forecasts = town.forecast(fitted, town.origins());
    double unforeseen = town.error(forecasts, 2, ALL);
    assertThat(unforeseen).isGreaterThan(0.15);
    assertThat(town.error(forecasts, 0, ALL)).isLessThan(unforeseen / 2);
    assertThat(town.error(forecasts, 1, ALL)).isLessThan(unforeseen / 2);

    CountedTown flooded =
        dry.with(
            new Covariates(
                null, List.of(), covariate(1, (node, step) -> step >= TRAINING ? 1 : rain[step])));
    Predictions other = flooded.forecast(MedianAr.DEFAULTS.fit(flooded), town.origins());
    for (int ahead = 0; ahead < town.horizon(); ahead++) {
      assertThat(other.get(1, 0, ahead)).isEqualTo(forecasts.get(1, 0, ahead));
    }
  }

  @Test
  void dependsNeitherOnThreadsNorBatchNorStorage() {
    boolean[] gap = bouts(5);
    List<Covariate> hour = covariate(1, (node, step) -> gap[step] ? Double.NaN : step % 5);
    CountedTown town =
        CountedTown.of((node, step) -> gap[step] ? Double.NaN : CountedTown.usual(node, step))
            .with(new Covariates(holidays(Set.of(9, 59)).holidays(), hour, hour));
    Predictions batch = town.forecast(MedianAr.DEFAULTS.fit(town), town.origins());
    ModelState state = new ModelState();
    MedianAr.DEFAULTS.fit(town.with(town.horizon(), 3)).save(state);
    Forecaster loaded = MedianAr.DEFAULTS.load(state, town.compute());
    for (int window = 0; window < batch.windows(); window += 11) {
      assertThat(town.forecast(loaded, TRAINING + window).get(2, 0, 3))
          .isEqualTo(batch.get(2, window, 3));
    }
  }

  @Test
  void aNodeThatWasSilentInTrainingFollowsItsOwnReadings() {
    CountedTown town =
        CountedTown.of(
            (node, step) ->
                node == 1 && step < TRAINING
                    ? Double.NaN
                    : 100 + 50 * node * node + 30 * Math.sin(step / 50.0));
    // The network's profile, which stands in for the node's own, is a third too high.
    assertThat(town.error(0, (node, step) -> node == 1)).isLessThan(0.06);
    assertThat(town.notes()).anyMatch(note -> note.startsWith("At node n1: few training readings"));
  }

  @Test
  void aLongHorizonIsInterpolatedBetweenFittedSteps() {
    int[] fitted = StepCoefficients.fittedSteps(40);
    assertThat(fitted).startsWith(0, 1, 2).endsWith(23, 24, 30, 37, 39);
    float[] values = new float[fitted.length];
    IntStream.range(0, values.length).forEach(i -> values[i] = fitted[i]);
    for (int step = 0; step < 40; step++) {
      assertThat(new StepCoefficients(40, 1, values).at(0, step)[0]).isCloseTo(step, within(1e-4f));
    }
    assertThat(CountedTown.of(CountedTown::usual).with(40, 1).error(33, ALL)).isLessThan(0.03);
  }
}
