package roadcast.benchmarks.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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
      return "No model finished.";
    }
    int decimals = NumberFormats.errorDecimals(comparison);
    String data =
        comparison.data().dataset().synthetic() ? "On synthetic data, " : "On this data, ";
    ModelResults challenger = comparison.challenger().orElse(null);
    if (challenger == null) {
      return data
          + reference.label()
          + " forecasts up to "
          + NumberFormats.lead(comparison, comparison.data().settings().horizon())
          + " ahead with a mean absolute error of "
          + Words.amount(NumberFormats.fixed(reference.mae(), decimals), comparison.unit())
          + " on the "
          + part(comparison)
          + " part.";
    }
    Comparison.Difference difference = comparison.difference(challenger).orElseThrow();
    String verdict =
        !difference.tested()
            ? "the test period is too short to tell this from chance"
            : difference.significant() ? "the difference is significant" : "this could be chance";
    boolean rivals = challenger.network() != reference.network();
    ModelResults subject = rivals ? challenger : reference;
    ModelResults other = rivals ? reference : challenger;
    return String.format(
        Locale.ROOT,
        "%s%s, the best %s, has %s %s, %s (MAE %s against %s); %s. They took %s s and %s s to fit.",
        data,
        subject.label(),
        subject.network() ? "network" : "statistical model",
        relation(subject.mae(), other.mae()),
        other.label(),
        rivals ? "the best statistical model" : "the runner-up",
        NumberFormats.fixed(subject.mae(), decimals),
        Words.amount(NumberFormats.fixed(other.mae(), decimals), comparison.unit()),
        verdict,
        NumberFormats.rough(subject.fitSeconds()),
        NumberFormats.rough(other.fitSeconds()));
  }

  private static String relation(double error, double other) {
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
    return String.format(
        Locale.ROOT,
        "%s, forecast up to %s ahead from %s in the %s part, %s to %s. Errors are in %s.",
        Words.count(
            data.dataset().readings().nodes().size(),
            data.dataset().synthetic() ? "synthetic node" : "node"),
        NumberFormats.lead(comparison, data.settings().horizon()),
        Words.count(origins.count(), "origin"),
        part(comparison),
        NumberFormats.time(comparison, origins.first()),
        NumberFormats.time(comparison, origins.end() - 1L),
        Objects.requireNonNullElse(comparison.unit(), "the data's units"));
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
    Optional<Comparison.Difference> any = comparison.challenger().flatMap(comparison::difference);
    if (any.isPresent() && reference.network()) {
      notes.add("No statistical model has a result, so the best network is the reference.");
    }
    if (any.filter(difference -> !difference.tested()).isPresent()) {
      notes.add(
          "The test period is too short to tell models apart: that takes three days of origins, and 125 at least.");
    }
    Map<Condition, Scores> conditions = reference.first().breakdown().conditions();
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
