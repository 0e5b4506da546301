package roadcast.benchmarks.internal.comparison;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.Condition;
import roadcast.benchmarks.internal.breakdown.ErrorBreakdown;

/**
 * A model of a benchmark, with its result.
 *
 * @param network whether it is trained by gradient descent; the others are the statistical models
 * @param seeds those that its result stands for
 * @param runs pooled over the folds: one per seed, or one for all if the seed cannot matter; none
 *     after a failure
 * @param folds the same within each fold
 */
public record ModelResults(
    String label,
    boolean network,
    List<Long> seeds,
    List<ScoredRun> runs,
    List<List<ScoredRun>> folds,
    @Nullable String failure) {
  /**
   * A figure over seeds.
   *
   * @param deviation the sample's; NaN for one seed
   */
  public record Spread(double mean, double deviation) {}

  public ModelResults {
    seeds = List.copyOf(seeds);
    runs = List.copyOf(runs);
    folds = List.copyOf(folds);
  }

  /** From its runs, as [fold][seed]. */
  public static ModelResults of(
      String label, boolean network, List<Long> seeds, List<List<ScoredRun>> folds) {
    List<ScoredRun> pooled =
        IntStream.range(0, folds.get(0).size())
            .mapToObj(seed -> ScoredRun.pooled(folds.stream().map(fold -> fold.get(seed)).toList()))
            .toList();
    return new ModelResults(label, network, seeds, pooled, folds, null);
  }

  static ModelResults failed(String label, boolean network, List<Long> seeds, String failure) {
    return new ModelResults(label, network, seeds, List.of(), List.of(), failure);
  }

  /** Its results in one fold, counted from 0. */
  public ModelResults inFold(int fold) {
    return failure != null ? this : of(label, network, seeds, List.of(folds.get(fold)));
  }

  /** The runs that Roadcast trained, in all folds. */
  public List<ScoredRun> trained() {
    return folds.stream().flatMap(List::stream).filter(scored -> scored.run() != null).toList();
  }

  public Spread over(ToDoubleFunction<ScoredRun> figure) {
    double[] values = runs.stream().mapToDouble(figure).toArray();
    double mean = Arrays.stream(values).sum() / values.length;
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    return new Spread(mean, Math.sqrt(squares / (values.length - 1)));
  }

  public double mean(ToDoubleFunction<ScoredRun> figure) {
    return over(figure).mean();
  }

  /** The mean over seeds of each entry in a list. */
  public double[] means(Function<ErrorBreakdown, List<Double>> figures) {
    return IntStream.range(0, figures.apply(first().breakdown()).size())
        .mapToDouble(i -> mean(scored -> figures.apply(scored.breakdown()).get(i)))
        .toArray();
  }

  public ScoredRun first() {
    return runs.get(0);
  }

  /** That of the first fold, since a later fold's validation part is an earlier one's test part. */
  public double validationMae() {
    return inFold(0).mean(scored -> scored.metrics().validation().all().mae());
  }

  public double rmse() {
    return mean(scored -> scored.scores(Condition.ALL).all().rmse());
  }

  public double mae() {
    return mean(scored -> scored.scores(Condition.ALL).all().mae());
  }

  public double fitSeconds() {
    return mean(scored -> scored.metrics().fitSeconds());
  }
}
