package roadcast.benchmarks.internal.comparison;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.ErrorBreakdown;
import roadcast.benchmarks.internal.significance.DieboldMariano;
import roadcast.benchmarks.internal.significance.Holm;
import roadcast.training.internal.pipeline.PreparedData;

/** Models on the same origins and targets, each against the best statistical one. */
public final class Comparison {
  /** The level at which a difference counts as significant. */
  public static final double LEVEL = 0.05;

  /**
   * A model's test MAE less the reference's, with its 95% interval and its p before and after
   * Holm's correction. Those are NaN if the period is too short for a test.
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
  private final List<ModelResults> models;
  private final List<String> warnings;
  private final Map<String, Difference> differences = new HashMap<>();

  public Comparison(PreparedData data, List<ModelResults> models, List<String> warnings) {
    this.data = data;
    this.warnings = List.copyOf(warnings);
    this.models = List.copyOf(models);
    reference().ifPresent(this::testAgainst);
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

  /** The best statistical model on validation, or the best network if there is none. */
  public Optional<ModelResults> reference() {
    return best(model -> !model.network()).or(() -> best(model -> true));
  }

  /** The best other network on validation, or the best other model if there is none. */
  public Optional<ModelResults> challenger() {
    Predicate<ModelResults> other = model -> differences.containsKey(model.label());
    return best(other.and(ModelResults::network)).or(() -> best(other));
  }

  /** Empty for the reference, and for a model that failed. */
  public Optional<Difference> difference(ModelResults model) {
    return Optional.ofNullable(differences.get(model.label()));
  }

  private Optional<ModelResults> best(Predicate<ModelResults> among) {
    return finished().stream()
        .filter(among)
        .min(Comparator.comparingDouble(ModelResults::validationMae));
  }

  private void testAgainst(ModelResults reference) {
    List<ModelResults> others =
        finished().stream().filter(model -> !model.label().equals(reference.label())).toList();
    int perDay = data.dataset().readings().timeline().slotsPerDay();
    List<Optional<DieboldMariano>> tests =
        others.stream()
            .map(model -> DieboldMariano.of(lossDifferences(model, reference), perDay))
            .toList();
    // All models have the same origins, so either all can be tested or none.
    double[] holm =
        Holm.adjust(
            tests.stream().flatMap(Optional::stream).mapToDouble(DieboldMariano::p).toArray());
    for (int i = 0; i < others.size(); i++) {
      double mae = others.get(i).mae() - reference.mae();
      DieboldMariano test = tests.get(i).orElse(null);
      differences.put(
          others.get(i).label(),
          test == null
              ? new Difference(mae, Double.NaN, Double.NaN, Double.NaN, Double.NaN)
              : new Difference(mae, test.lower(), test.upper(), test.p(), holm[i]));
    }
  }

  /**
   * At each origin that has targets, averaged over seeds. Each is divided by the mean number of
   * targets, not its own, so that their mean is the difference in pooled MAE.
   */
  private static double[] lossDifferences(ModelResults model, ModelResults reference) {
    double[] own = model.means(ErrorBreakdown::originErrors);
    double[] other = reference.means(ErrorBreakdown::originErrors);
    List<Long> targets = reference.first().breakdown().originTargets();
    int[] scored = IntStream.range(0, own.length).filter(i -> targets.get(i) > 0).toArray();
    double usual = Arrays.stream(scored).mapToLong(targets::get).average().orElse(1);
    return Arrays.stream(scored).mapToDouble(i -> (own[i] - other[i]) / usual).toArray();
  }
}
