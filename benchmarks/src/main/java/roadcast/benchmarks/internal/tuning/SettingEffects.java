package roadcast.benchmarks.internal.tuning;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import roadcast.benchmarks.internal.significance.AnalysisOfVariance;
import roadcast.benchmarks.internal.significance.Holm;
import roadcast.training.Leaderboard;
import roadcast.training.internal.search.Dimension;
import roadcast.training.internal.sweep.SweepRunner;
import roadcast.training.internal.sweep.TrialRecord;

/**
 * How much of the differences between a sweep's trials each setting accounts for. A listed value
 * has an effect of its own, a range has a parabola, and the effects add up.
 *
 * @param ranked from the largest share down; none for one setting, or from too few trials
 * @param trials how many have a score
 * @param epoch the one after which they were compared, if halving paused some; otherwise 0
 */
public record SettingEffects(List<Share> ranked, int trials, int epoch) {
  private static final double LEVEL = 0.05;

  /**
   * One setting's part.
   *
   * @param percent of the variance of the scores, beyond chance and the other settings
   * @param p of its F test, corrected for the number of settings
   */
  public record Share(String key, double percent, double p) {
    public boolean clear() {
      return p < LEVEL;
    }
  }

  public static SettingEffects of(SweepRunner.Outcome found) {
    List<TrialRecord> scored = found.trials().stream().filter(TrialRecord::scored).toList();
    // Where some stopped early, only the first pause compares all of them alike.
    boolean paused = scored.stream().anyMatch(trial -> trial.status() == Leaderboard.Status.PAUSED);
    double[] scores =
        scored.stream()
            .mapToDouble(
                trial ->
                    paused && !trial.pauses().isEmpty() ? trial.pauses().get(0) : trial.score())
            .toArray();
    List<List<Double>> points = scored.stream().map(TrialRecord::point).toList();
    return new SettingEffects(
        rank(found.settings().space().dimensions(), points, scores),
        scored.size(),
        paused ? found.settings().grace() : 0);
  }

  static List<Share> rank(List<Dimension> axes, List<List<Double>> points, double[] scores) {
    // A list of one value fixes a key, and is no test to correct for.
    int[] varied = IntStream.range(0, axes.size()).filter(i -> axes.get(i).size() > 1).toArray();
    if (varied.length < 2) {
      return List.of();
    }
    List<List<double[]>> factors =
        Arrays.stream(varied)
            .mapToObj(
                axis ->
                    columns(
                        axes.get(axis),
                        points.stream().mapToDouble(point -> point.get(axis)).toArray()))
            .toList();
    List<AnalysisOfVariance.Effect> effects =
        AnalysisOfVariance.of(factors, tamed(scores)).orElse(List.of());
    double[] p = Holm.adjust(effects.stream().mapToDouble(AnalysisOfVariance.Effect::p).toArray());
    return IntStream.range(0, effects.size())
        .mapToObj(i -> new Share(axes.get(varied[i]).key(), 100 * effects.get(i).share(), p[i]))
        .sorted(Comparator.comparingDouble(share -> -share.percent()))
        .toList();
  }

  private static List<double[]> columns(Dimension axis, double[] coordinates) {
    if (axis instanceof Dimension.Range range) {
      double[] places = Arrays.stream(coordinates).map(range::position).toArray();
      return List.of(places, Arrays.stream(places).map(place -> place * place).toArray());
    }
    return Arrays.stream(coordinates)
        .distinct()
        .mapToObj(choice -> Arrays.stream(coordinates).map(own -> own == choice ? 1 : 0).toArray())
        .toList();
  }

  /**
   * Cuts hopeless scores down to where the page's charts cut them, so that one of them does not
   * decide everything.
   */
  private static double[] tamed(double[] scores) {
    double[] sorted = Arrays.stream(scores).sorted().toArray();
    double upper = sorted[3 * (sorted.length - 1) / 4];
    double limit = Math.max(upper + 3 * (upper - sorted[0]), 1.25 * sorted[0]);
    return Arrays.stream(scores).map(score -> Math.min(score, limit)).toArray();
  }
}
