package roadcast.benchmarks.internal.comparison;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Models over several datasets. Errors in different units cannot be averaged, so it takes ranks and
 * ratios. Only the models that finished on every dataset are ranked.
 *
 * @param datasets by name
 */
public record DatasetRanking(Map<String, Comparison> datasets) {
  /**
   * A model's standing by test MAE.
   *
   * @param meanRank from 1; models that tie share their ranks
   * @param ratios its MAE over the reference's, on each dataset
   * @param ratio their geometric mean
   */
  public record Standing(String label, double meanRank, List<Double> ratios, double ratio) {}

  private List<String> labels() {
    return datasets.values().iterator().next().finished().stream()
        .map(ModelResults::label)
        .filter(label -> results(label).size() == datasets.size())
        .toList();
  }

  private List<ModelResults> results(String label) {
    return datasets.values().stream()
        .flatMap(each -> each.finished().stream())
        .filter(model -> model.label().equals(label))
        .toList();
  }

  /** The labels that some dataset has and that are not ranked. */
  public List<String> unranked() {
    List<String> ranked = labels();
    return datasets.values().stream()
        .flatMap(each -> each.models().stream())
        .map(ModelResults::label)
        .distinct()
        .filter(label -> !ranked.contains(label))
        .toList();
  }

  /**
   * The named one; or the statistical model, or else any, with the best mean rank on validation.
   */
  public Optional<String> reference() {
    return datasets
        .values()
        .iterator()
        .next()
        .namedReference()
        .filter(labels()::contains)
        .or(() -> best(model -> !model.network()))
        .or(() -> best(model -> true));
  }

  /** The network, or else any model, with the best mean rank on validation after the reference. */
  public Optional<String> challenger() {
    Predicate<ModelResults> other = model -> !reference().equals(Optional.of(model.label()));
    return best(other.and(ModelResults::network)).or(() -> best(other));
  }

  private Optional<String> best(Predicate<ModelResults> among) {
    return labels().stream()
        .filter(
            label ->
                results(label).stream()
                    .allMatch(among.and(model -> !Double.isNaN(model.validationMae()))))
        .min(Comparator.comparingDouble(label -> meanRank(label, ModelResults::validationMae)));
  }

  private double meanRank(String label, ToDoubleFunction<ModelResults> error) {
    List<ModelResults> own = results(label);
    // Its tie with itself makes up the other half of the first rank.
    double sum = 0.5 * own.size();
    for (String other : labels()) {
      List<ModelResults> theirs = results(other);
      for (int i = 0; i < own.size(); i++) {
        int order =
            Double.compare(error.applyAsDouble(theirs.get(i)), error.applyAsDouble(own.get(i)));
        sum += order < 0 ? 1 : order == 0 ? 0.5 : 0;
      }
    }
    return sum / own.size();
  }

  /** From the best mean rank down; none without a reference. */
  public List<Standing> standings() {
    return reference().stream()
        .flatMap(reference -> labels().stream().map(label -> standing(label, results(reference))))
        .sorted(Comparator.comparingDouble(Standing::meanRank).thenComparingDouble(Standing::ratio))
        .toList();
  }

  private Standing standing(String label, List<ModelResults> reference) {
    List<ModelResults> own = results(label);
    List<Double> ratios =
        IntStream.range(0, own.size())
            .mapToObj(i -> own.get(i).mae() / reference.get(i).mae())
            .toList();
    double logs = ratios.stream().mapToDouble(Math::log).sum();
    return new Standing(
        label, meanRank(label, ModelResults::mae), ratios, Math.exp(logs / ratios.size()));
  }
}
