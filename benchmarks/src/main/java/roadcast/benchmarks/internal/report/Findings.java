package roadcast.benchmarks.internal.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roadcast.benchmarks.internal.breakdown.BreakdownScorer;
import roadcast.benchmarks.internal.breakdown.Condition;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Scores;
import roadcast.training.internal.pipeline.PreparedData;

/** What a comparison shows, in plain text. */
public final class Findings {
  private Findings() {}

  /** The answer. The models that it names are chosen on validation, and judged on test. */
  public static String answer(Comparison comparison) {
    ModelResults reference = comparison.reference().orElse(null);
    if (reference == null) {
      return comparison.finished().isEmpty()
          ? "No model finished."
          : "No model with validation forecasts finished, so there is no reference.";
    }
    List<String> sentences = new ArrayList<>();
    sentences.add(
        (comparison.data().dataset().synthetic() ? "On synthetic data, " : "On this data, ")
            + comparison
                .challenger()
                .map(challenger -> contest(comparison, challenger, reference))
                .orElseGet(() -> alone(comparison, reference)));
    for (ModelResults model : comparison.finished()) {
      if (comparison.difference(model).isPresent() && Double.isNaN(model.validationMae())) {
        sentences.add(
            "The model "
                + model.label()
                + ", which has no validation forecasts, has "
                + relation(model.mae(), reference.mae())
                + " "
                + reference.label()
                + "; "
                + verdict(comparison, model, reference)
                + ".");
      }
    }
    if (hasFurtherRivals(comparison)) {
      sentences.add(possiblyBest(comparison));
    }
    return String.join(" ", sentences);
  }

  /** One model's error, beside that of any rules of thumb. */
  private static String alone(Comparison comparison, ModelResults model) {
    String beside =
        comparison.finished().stream()
            .filter(other -> !comparison.hasDifferences() && !other.label().equals(model.label()))
            .map(other -> relation(model.mae(), other.mae()) + " " + other.label())
            .collect(Collectors.joining(", and "));
    return model.label()
        + " forecasts up to "
        + NumberFormats.lead(comparison, comparison.data().settings().horizon())
        + " ahead with a mean absolute error of "
        + Words.amount(
            NumberFormats.fixed(model.mae(), NumberFormats.errorDecimals(comparison)),
            comparison.unit())
        + " on the "
        + part(comparison)
        + " period."
        + (beside.isEmpty() ? "" : " It has " + beside + ".");
  }

  private static String contest(
      Comparison comparison, ModelResults challenger, ModelResults reference) {
    int decimals = NumberFormats.errorDecimals(comparison);
    boolean named = comparison.hasNamedReference();
    boolean rivals = named || challenger.network() != reference.network();
    ModelResults subject = rivals ? challenger : reference;
    ModelResults other = rivals ? reference : challenger;
    String contest =
        String.format(
            Locale.ROOT,
            "up to %s ahead, %s, the best %s, has %s %s, %s (MAE %s against %s); %s.",
            NumberFormats.lead(comparison, comparison.data().settings().horizon()),
            subject.label(),
            named ? "of the others" : subject.network() ? "neural model" : "statistical model",
            relation(subject.mae(), other.mae()),
            other.label(),
            named ? "the reference" : rivals ? "the best statistical model" : "the runner-up",
            NumberFormats.fixed(subject.mae(), decimals),
            Words.amount(NumberFormats.fixed(other.mae(), decimals), comparison.unit()),
            verdict(comparison, challenger, reference));
    int folds = comparison.folds().size();
    if (folds > 1 && subject.mae() != other.mae()) {
      boolean ahead = subject.mae() < other.mae();
      int held =
          ahead ? comparison.foldsAhead(subject, other) : comparison.foldsAhead(other, subject);
      contest +=
          " It is " + (ahead ? "ahead" : "behind") + " in " + held + " of " + folds + " folds.";
    }
    return Double.isNaN(subject.fitSeconds() + other.fitSeconds())
        ? contest
        : contest
            + " They took "
            + NumberFormats.rough(subject.fitSeconds())
            + " s and "
            + NumberFormats.rough(other.fitSeconds())
            + " s to fit.";
  }

  /** One conclusion from the test against the reference and from the confidence set. */
  private static String verdict(Comparison comparison, ModelResults model, ModelResults reference) {
    Comparison.Difference difference = comparison.difference(model).orElseThrow();
    ModelResults better = difference.mae() < 0 ? model : reference;
    ModelResults worse = difference.mae() < 0 ? reference : model;
    if (difference.significant() && comparison.mayBeBest(worse)) {
      return better.label()
          + " is probably better, but a stricter comparison over the "
          + comparison.testDays()
          + " test days cannot rule out "
          + worse.label();
    }
    if (difference.tested()
        && !difference.significant()
        && comparison.mayBeBest(better)
        && !comparison.mayBeBest(worse)) {
      return better.label()
          + " is probably better, but a stricter test of this pair cannot rule out chance";
    }
    return verdict(difference);
  }

  private static String verdict(Comparison.Difference difference) {
    return !difference.tested()
        ? "the test period is too short to tell this from chance"
        : difference.significant() ? "the difference is significant" : "this could be chance";
  }

  /** Whether several models may be the best, and not only the two that the answer compares. */
  private static boolean hasFurtherRivals(Comparison comparison) {
    long compared =
        Stream.concat(comparison.reference().stream(), comparison.challenger().stream())
            .filter(comparison::mayBeBest)
            .count();
    return comparison.confidenceSet().size() > Math.max(1, compared);
  }

  private static String possiblyBest(Comparison comparison) {
    List<String> kept = comparison.confidenceSet().stream().map(ModelResults::label).toList();
    return "Comparing all models at once, at 95% confidence, "
        + (kept.size() == 1
            ? kept.get(0) + " alone is the best by test MAE."
            : "the best by test MAE is one of these: " + String.join(", ", kept) + ".");
  }

  /** The confidence set, unless the answer has it, and where it is at odds with the tests. */
  static String confidenceSet(Comparison comparison) {
    List<String> kept = comparison.confidenceSet().stream().map(ModelResults::label).toList();
    if (kept.isEmpty()) {
      return "";
    }
    Map<Boolean, String> disputed =
        comparison.disputed().stream()
            .map(ModelResults::label)
            .collect(Collectors.partitioningBy(kept::contains, Collectors.joining(", ")));
    String worse = requireNonNull(disputed.get(true));
    String level = requireNonNull(disputed.get(false));
    String text =
        (hasFurtherRivals(comparison) ? "" : possiblyBest(comparison))
            + (worse.isEmpty()
                ? ""
                : " The test of one pair at a time does find "
                    + worse
                    + " worse. Comparing all at once is stricter here: it counts whole days, so a few unusual ones, such as holidays, weigh more.")
            + (level.isEmpty()
                ? ""
                : " The test of one pair at a time is stricter here, and cannot tell "
                    + level
                    + " from "
                    + kept.get(0)
                    + ".");
    return text.strip();
  }

  static String relation(double error, double other) {
    if (error == other) {
      return "the same error as";
    }
    double share = 100 * Math.abs(error - other) / other;
    return (Double.isFinite(share) ? NumberFormats.fixed(share, share < 0.1 ? 2 : 1) + "% " : "")
        + (error < other ? "less" : "more")
        + " error than";
  }

  static String part(Comparison comparison) {
    return comparison.data().split().hasTest() ? "test" : "validation";
  }

  /** The data and the period that were scored. */
  static String scope(Comparison comparison) {
    PreparedData data = comparison.data();
    Split.Origins origins = BreakdownScorer.origins(data);
    int folds = comparison.folds().size();
    int first = folds > 1 ? comparison.folds().get(0).split().validationEnd() : origins.first();
    return String.format(
        Locale.ROOT,
        "%s, forecast up to %s ahead, %s in the %s %s, %s to %s. Errors are in %s.",
        Words.count(
            data.dataset().readings().nodes().size(),
            data.dataset().synthetic() ? "synthetic node" : "node"),
        NumberFormats.lead(comparison, data.settings().horizon()),
        Words.count((long) folds * origins.count(), "time"),
        part(comparison),
        folds > 1 ? "periods of " + folds + " folds" : "period",
        NumberFormats.time(comparison, first),
        NumberFormats.time(comparison, origins.end() - 1L),
        Objects.requireNonNullElse(
            comparison.unit(), "the data's units, which data.unit can name"));
  }

  /** Said where the two errors rank the verdict's two models differently. */
  private static Optional<String> reversal(
      Comparison comparison, ModelResults model, ModelResults reference) {
    return comparison
        .squaredDifference(model)
        .filter(found -> (model.rmse() - reference.rmse()) * (model.mae() - reference.mae()) < 0)
        .map(
            found ->
                "By RMSE, which weighs large errors more, the order is reversed: "
                    + model.label()
                    + " has "
                    + relation(model.rmse(), reference.rmse())
                    + " "
                    + reference.label()
                    + "; "
                    + verdict(found)
                    + ".");
  }

  /** What may mislead, failed or was left out, and why. */
  public static List<String> notes(Comparison comparison) {
    List<String> notes = new ArrayList<>(comparison.warnings());
    List<String> targets = comparison.data().settings().data().namedTargets();
    if (targets.size() > 1) {
      notes.add(
          "These figures are of the ranked target, "
              + Words.quote(targets.get(0))
              + ". Each run's metrics.json has the other targets' too.");
    }
    for (ModelResults model : comparison.models()) {
      if (model.failure() != null) {
        notes.add("The model " + model.label() + " failed: " + model.failure());
      }
    }
    ModelResults reference = comparison.reference().orElse(null);
    if (reference == null) {
      return notes;
    }
    notes.addAll(RunWarnings.of(comparison));
    comparison
        .namedReference()
        .filter(label -> !comparison.hasNamedReference())
        .ifPresent(
            label ->
                notes.add("As " + label + " failed, the reference is " + reference.label() + "."));
    comparison
        .challenger()
        .flatMap(model -> reversal(comparison, model, reference))
        .ifPresent(notes::add);
    Optional<Comparison.Difference> any =
        comparison.finished().stream()
            .flatMap(model -> comparison.difference(model).stream())
            .findAny();
    if (any.isPresent() && reference.network() && !comparison.hasNamedReference()) {
      notes.add(
          "No statistical model has a result on validation, so the best neural model is the reference.");
    }
    if (any.filter(difference -> !difference.tested()).isPresent()) {
      notes.add(
          "The test period is too short to tell models apart: that takes three days, and at least 125 forecasts.");
    }
    Map<Condition, Scores> conditions = comparison.conditions();
    if (conditions.size() > 1 && !conditions.containsKey(Condition.CONGESTED)) {
      notes.add(
          "The congested condition is left out: this quantity does not show congestion, and data.congestion is not set.");
    }
    conditions.forEach(
        (condition, scores) -> {
          if (scores.all().count() == 0) {
            notes.add("No target meets the condition " + Words.quote(Words.of(condition)) + ".");
          }
        });
    long zeros = reference.first().scores(Condition.ALL).all().zeroTargets();
    if (zeros > 0) {
      notes.add("MAPE leaves out " + Words.count(zeros, "target") + " of 0.");
    }
    return notes;
  }
}
