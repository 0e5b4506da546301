package roadcast.models.internal.ensemble;

import java.nio.FloatBuffer;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.internal.support.Seeds;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.internal.lookback.LookbackForecaster;

/**
 * The members' weights at each step, fitted on the validation part. An origin within that part gets
 * the weights of its other half, so that no validation score comes from weights that saw its
 * targets.
 */
final class MemberWeights {
  /** About the most pairs of a node and an origin that the weights are fitted on. */
  private static final int MOST_PAIRS = 60_000;

  private static final int ORIGINS_PER_BATCH = 32;
  private static final String BOUNDS = "weights.bounds";
  private static final List<String> NAMES =
      List.of("weights.all", "weights.first-half", "weights.second-half");

  /** Where the validation part begins, has its middle, and ends, in seconds of local time. */
  private final double[] bounds;

  /** For any other origin, for the first half, and for the second: [step][member]. */
  private final List<float[]> weights;

  private MemberWeights(double[] bounds, List<float[]> weights) {
    this.bounds = bounds;
    this.weights = weights;
  }

  static MemberWeights fit(List<Forecaster> members, FitContext context) {
    int horizon = context.horizon();
    int start = context.trainingSteps();
    int end = context.readings().steps();
    int middle = (start + end - horizon + 1) / 2;
    int[] origins = sample(start, end - horizon + 1, context.ownedNodes());
    float[][][] errors = errors(members, origins, context);
    List<float[]> weights =
        Stream.<IntPredicate>of(
                origin -> true,
                origin -> origin >= middle + horizon - 1,
                origin -> origin <= middle - horizon)
            .map(used -> fit(errors, origins, used, context.ownedNodes()))
            .toList();
    context.note(
        "Over all steps, the members weigh "
            + IntStream.range(0, members.size())
                .mapToDouble(
                    member ->
                        IntStream.range(0, horizon)
                            .mapToDouble(step -> weights.get(0)[step * members.size() + member])
                            .sum())
                .mapToObj(sum -> String.format(Locale.ROOT, "%.2f", sum / horizon))
                .collect(Collectors.joining(", "))
            + ".");
    double[] bounds =
        IntStream.of(start, middle, end)
            .mapToDouble(step -> seconds(context.readings().timeline().time(step)))
            .toArray();
    return new MemberWeights(bounds, weights);
  }

  private static double seconds(LocalDateTime time) {
    return (double) time.toEpochSecond(ZoneOffset.UTC);
  }

  /** Origins at random, since an even stride could meet the same times of day. */
  private static int[] sample(int first, int end, int nodes) {
    int count = Math.max(0, end - first);
    return Arrays.stream(Seeds.permutation(count, new SplittableRandom(0)))
        .limit(Math.max(ORIGINS_PER_BATCH, MOST_PAIRS / nodes))
        .map(number -> first + number)
        .sorted()
        .toArray();
  }

  /** [step][member][origin, node]; NaN where the target is missing. */
  private static float[][][] errors(List<Forecaster> members, int[] origins, FitContext context) {
    int nodes = context.ownedNodes();
    float[][][] errors = new float[context.horizon()][members.size()][origins.length * nodes];
    for (int first = 0; first < origins.length; first += ORIGINS_PER_BATCH) {
      int[] batch =
          Arrays.copyOfRange(origins, first, Math.min(origins.length, first + ORIGINS_PER_BATCH));
      Lookback past = Lookback.of(context, batch);
      for (int member = 0; member < members.size(); member++) {
        Predictions own =
            LookbackForecaster.forecast(members.get(member), past, errors.length).point();
        for (int pair = 0; pair < batch.length * nodes; pair++) {
          for (int step = 0; step < errors.length; step++) {
            errors[step][member][first * nodes + pair] =
                own.get(pair % nodes, pair / nodes, step)
                    - context.readings().value(0, pair % nodes, batch[pair / nodes] + step);
          }
        }
      }
    }
    return errors;
  }

  private static float[] fit(float[][][] errors, int[] origins, IntPredicate used, int nodes) {
    FloatBuffer weights = FloatBuffer.allocate(errors.length * errors[0].length);
    for (float[][] step : errors) {
      int[] pairs =
          IntStream.range(0, step[0].length)
              .filter(pair -> used.test(origins[pair / nodes]) && !Float.isNaN(step[0][pair]))
              .toArray();
      weights.put(ConvexCombination.leastAbsolute(step, pairs));
    }
    return weights.array();
  }

  /** The weights for an origin, as [step][member]. */
  float[] at(LocalDateTime origin) {
    double time = seconds(origin);
    return weights.get(time < bounds[0] || time >= bounds[2] ? 0 : time < bounds[1] ? 1 : 2);
  }

  void save(ModelState state) {
    state.putDoubles(BOUNDS, bounds);
    for (int i = 0; i < NAMES.size(); i++) {
      state.putFloats(NAMES.get(i), weights.get(i));
    }
  }

  static MemberWeights load(ModelState state) {
    return new MemberWeights(state.doubles(BOUNDS), NAMES.stream().map(state::floats).toList());
  }
}
