package roadcast.benchmarks.internal.comparison;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.Condition;
import roadcast.benchmarks.internal.breakdown.ErrorBreakdown;
import roadcast.benchmarks.internal.significance.DieboldMariano;
import roadcast.benchmarks.internal.significance.Holm;
import roadcast.benchmarks.internal.significance.ModelConfidenceSet;
import roadcast.training.Scores;
import roadcast.training.internal.pipeline.Fold;
import roadcast.training.internal.pipeline.PreparedData;

/** Models on the same origins and targets of one dataset, each against a reference. */
public final class Comparison {
  /** The level at which a difference counts as significant. */
  public static final double LEVEL = 0.05;

  /**
   * A model's test MAE less the reference's, with its 95% interval and its p before and after
   * Holm's correction. Those are NaN if the period is too short for a test. For squared errors, the
   * mean squared error takes the MAE's place.
   */
  public record Difference(double mae, double lower, double upper, double p, double holmP) {
    public boolean tested() {
      return !Double.isNaN(p);
    }

    public boolean significant() {
      return holmP < LEVEL;
    }
  }

  private final PreparedData data;
  private final List<Fold> folds;
  private final List<ModelResults> models;
  private final @Nullable String named;
  private final List<String> warnings;
  private final Map<String, Difference> differences = new HashMap<>();
  private final Map<String, Difference> squaredDifferences = new HashMap<>();
  private final List<ModelResults> confidenceSet = new ArrayList<>();

  private Comparison(
      PreparedData data,
      List<Fold> folds,
      List<ModelResults> models,
      @Nullable String named,
      List<String> warnings) {
    this.data = data;
    this.folds = List.copyOf(folds);
    this.named = named;
    this.warnings = List.copyOf(warnings);
    this.models = List.copyOf(models);
  }

  /**
   * Tests the models.
   *
   * @param data under the last fold's split
   * @param reference its label; null leaves it to validation
   */
  static Comparison of(
      PreparedData data,
      List<Fold> folds,
      List<ModelResults> models,
      @Nullable String reference,
      List<String> warnings) {
    Comparison comparison = new Comparison(data, folds, models, reference, warnings);
    comparison.reference().ifPresent(comparison::test);
    return comparison;
  }

  /** A run, which comes first, beside rules of thumb. Nothing is tested. */
  public static Comparison untested(PreparedData data, List<ModelResults> models) {
    return new Comparison(data, Fold.ofTests(1, data), models, models.get(0).label(), List.of());
  }

  public List<Fold> folds() {
    return folds;
  }

  /** The label that the settings give as the reference, whether or not that model finished. */
  public Optional<String> namedReference() {
    return Optional.ofNullable(named);
  }

  /** The unit of the errors, if {@code data.unit} gives one. */
  public @Nullable String unit() {
    return data.dataset().unit();
  }

  public PreparedData data() {
    return data;
  }

  /** Why the comparison may mislead. */
  public List<String> warnings() {
    return warnings;
  }

  /** Those of any model. */
  public List<Long> seeds() {
    return models.stream().flatMap(model -> model.seeds().stream()).distinct().toList();
  }

  public List<ModelResults> models() {
    return models;
  }

  public List<ModelResults> finished() {
    return models.stream().filter(model -> model.failure() == null).toList();
  }

  /** All models, from the lowest MAE up, with those that failed last. */
  public List<ModelResults> ranked() {
    return models.stream().sorted(Comparator.comparingDouble(ModelResults::mae)).toList();
  }

  /** Those that any model is scored under, with the counts of their targets. */
  public Map<Condition, Scores> conditions() {
    Map<Condition, Scores> all = new EnumMap<>(Condition.class);
    finished().forEach(model -> all.putAll(model.first().breakdown().conditions()));
    return all;
  }

  /** Whether the settings chose the reference. */
  public boolean hasNamedReference() {
    return finished().stream().anyMatch(model -> model.label().equals(named));
  }

  /**
   * The model that the settings name. Otherwise the best statistical model on validation, or the
   * best network if there is none.
   */
  public Optional<ModelResults> reference() {
    return finished().stream()
        .filter(model -> model.label().equals(named))
        .findFirst()
        .or(() -> best(model -> !model.network()))
        .or(() -> best(model -> true));
  }

  /**
   * The best other network on validation, or the best other model if there is none or the reference
   * is named.
   */
  public Optional<ModelResults> challenger() {
    Predicate<ModelResults> other = model -> differences.containsKey(model.label());
    return best(other.and(model -> model.network() || hasNamedReference())).or(() -> best(other));
  }

  /** Empty for the reference, and for a model that failed. */
  public Optional<Difference> difference(ModelResults model) {
    return Optional.ofNullable(differences.get(model.label()));
  }

  /** The same for squared errors. */
  public Optional<Difference> squaredDifference(ModelResults model) {
    return Optional.ofNullable(squaredDifferences.get(model.label()));
  }

  /** Whether any model is set against the reference. */
  public boolean hasDifferences() {
    return !differences.isEmpty();
  }

  /** The models that cannot be told from the best, by MAE; none if the period is too short. */
  public List<ModelResults> confidenceSet() {
    return List.copyOf(confidenceSet);
  }

  /** Whether the confidence set holds a model. */
  public boolean mayBeBest(ModelResults model) {
    return confidenceSet.stream().anyMatch(kept -> kept.label().equals(model.label()));
  }

  /** The days on which the confidence set rests, if there is one. */
  public int testDays() {
    return ModelConfidenceSet.days(
        losses(confidenceSet.get(0), ErrorBreakdown::originErrors).length, perDay());
  }

  /**
   * The models on which the confidence set and the tests against the reference disagree. The set
   * keeps one that a test finds worse than another, or drops one that a test cannot tell from the
   * model with the lowest MAE.
   */
  public List<ModelResults> disputed() {
    return confidenceSet.isEmpty()
        ? List.of()
        : ranked().stream().filter(this::isDisputed).toList();
  }

  private boolean isDisputed(ModelResults model) {
    return mayBeBest(model)
        ? finished().stream()
            .filter(other -> other.mae() < model.mae())
            .flatMap(other -> between(model.label(), other.label()).stream())
            .anyMatch(Difference::significant)
        : between(model.label(), confidenceSet.get(0).label())
            .filter(found -> found.tested() && !found.significant())
            .isPresent();
  }

  /** The test of two labels, of which there is one only if either is the reference. */
  public Optional<Difference> between(String one, String other) {
    return reference()
        .map(ModelResults::label)
        .filter(label -> label.equals(one) || label.equals(other))
        .map(label -> differences.get(label.equals(one) ? other : one));
  }

  /** In how many folds one model has less error than another. */
  public int foldsAhead(ModelResults model, ModelResults other) {
    return (int)
        IntStream.range(0, folds.size())
            .filter(fold -> model.inFold(fold).mae() < other.inFold(fold).mae())
            .count();
  }

  /** A model without validation forecasts is never the best. */
  private Optional<ModelResults> best(Predicate<ModelResults> among) {
    return finished().stream()
        .filter(among)
        .filter(model -> !Double.isNaN(model.validationMae()))
        .min(Comparator.comparingDouble(ModelResults::validationMae));
  }

  private int perDay() {
    return data.dataset().readings().timeline().slotsPerDay();
  }

  private void test(ModelResults reference) {
    differences.putAll(testAgainst(reference, ErrorBreakdown::originErrors, ModelResults::mae));
    squaredDifferences.putAll(
        testAgainst(
            reference,
            ErrorBreakdown::originSquares,
            model -> model.mean(run -> Math.pow(run.scores(Condition.ALL).all().rmse(), 2))));
    List<ModelResults> all = ranked().stream().filter(model -> model.failure() == null).toList();
    double[][] losses =
        all.stream()
            .map(model -> losses(model, ErrorBreakdown::originErrors))
            .toArray(double[][]::new);
    if (all.size() > 1) {
      ModelConfidenceSet.p(losses, perDay())
          .ifPresent(
              p ->
                  IntStream.range(0, p.length)
                      .filter(i -> p[i] >= LEVEL)
                      .forEach(i -> confidenceSet.add(all.get(i))));
    }
  }

  private Map<String, Difference> testAgainst(
      ModelResults reference,
      Function<ErrorBreakdown, List<Double>> loss,
      ToDoubleFunction<ModelResults> mean) {
    List<ModelResults> others =
        finished().stream().filter(model -> !model.label().equals(reference.label())).toList();
    double[] base = losses(reference, loss);
    List<Optional<DieboldMariano>> tests =
        others.stream()
            .map(model -> MathArrays.ebeSubtract(losses(model, loss), base))
            .map(excess -> DieboldMariano.of(excess, perDay()))
            .toList();
    // All models have the same origins, so either all can be tested or none.
    double[] holm =
        Holm.adjust(
            tests.stream().flatMap(Optional::stream).mapToDouble(DieboldMariano::p).toArray());
    Map<String, Difference> found = new HashMap<>();
    for (int i = 0; i < others.size(); i++) {
      double excess = mean.applyAsDouble(others.get(i)) - mean.applyAsDouble(reference);
      DieboldMariano test = tests.get(i).orElse(null);
      found.put(
          others.get(i).label(),
          test == null
              ? new Difference(excess, Double.NaN, Double.NaN, Double.NaN, Double.NaN)
              : new Difference(excess, test.lower(), test.upper(), test.p(), holm[i]));
    }
    return found;
  }

  /**
   * At each origin that has targets, in all folds, averaged over seeds. Each is divided by the mean
   * number of targets, not its own, so that their mean is the pooled error.
   */
  private static double[] losses(ModelResults model, Function<ErrorBreakdown, List<Double>> loss) {
    double[] sums = model.means(loss);
    List<Long> targets = model.first().breakdown().originTargets();
    int[] scored = IntStream.range(0, sums.length).filter(i -> targets.get(i) > 0).toArray();
    double usual = Arrays.stream(scored).mapToLong(targets::get).average().orElse(1);
    return Arrays.stream(scored).mapToDouble(i -> sums[i] / usual).toArray();
  }
}
