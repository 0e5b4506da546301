package roadcast.benchmarks.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.Comparison.Difference;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.benchmarks.internal.report.ReportTable.Column;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.pipeline.Fold;

/** The tables that say how sure a comparison is: the tests, and the folds. */
final class VerdictTables {
  private final Comparison comparison;
  private final ModelResults reference;
  private final int decimals;

  private VerdictTables(Comparison comparison, ModelResults reference) {
    this.comparison = comparison;
    this.reference = reference;
    this.decimals = NumberFormats.errorDecimals(comparison);
  }

  static List<ReportTable> of(Comparison comparison, ModelResults reference) {
    VerdictTables tables = new VerdictTables(comparison, reference);
    List<ReportTable> all = new ArrayList<>();
    if (comparison.hasDifferences()) {
      all.add(tables.differences());
    }
    if (comparison.folds().size() > 1) {
      all.add(tables.folds());
    }
    return all;
  }

  private ReportTable differences() {
    Function<ModelResults, Difference> absolute =
        model -> comparison.difference(model).orElseThrow();
    Function<ModelResults, Difference> squared =
        model -> comparison.squaredDifference(model).orElseThrow();
    List<Column<ModelResults>> columns = new ArrayList<>();
    columns.add(new Column<>("Verdict", absolute.andThen(VerdictTables::verdict)));
    columns.add(
        new Column<>(
            Words.heading("MAE difference", comparison.unit()),
            absolute.andThen(found -> NumberFormats.signed(found.mae(), decimals))));
    columns.add(new Column<>("95% interval", absolute.andThen(this::interval)));
    columns.add(new Column<>("p", absolute.andThen(found -> NumberFormats.p(found.p()))));
    columns.add(
        new Column<>("p (Holm)", absolute.andThen(found -> NumberFormats.p(found.holmP()))));
    int folds = comparison.folds().size();
    if (folds > 1) {
      columns.add(
          new Column<>(
              "Folds ahead", model -> comparison.foldsAhead(model, reference) + " of " + folds));
    }
    columns.add(new Column<>("Verdict by RMSE", squared.andThen(VerdictTables::verdict)));
    columns.add(
        new Column<>(
            Words.heading("RMSE difference", comparison.unit()),
            model -> NumberFormats.signed(model.rmse() - reference.rmse(), decimals)));
    columns.add(
        new Column<>("Its p (Holm)", squared.andThen(found -> NumberFormats.p(found.holmP()))));
    return ComparisonTables.table(
        "Against " + reference.label(),
        (comparison.hasNamedReference()
                ? "The settings name the reference."
                : "The reference has the lowest validation MAE of the "
                    + (reference.network() ? "neural models." : "statistical models."))
            + " Diebold-Mariano tests on the absolute and the squared errors per forecast, averaged over seeds."
            + " Verdicts are at 5%, after Holm's correction; the intervals are not corrected.",
        comparison.ranked().stream()
            .filter(model -> comparison.difference(model).isPresent())
            .toList(),
        columns);
  }

  private String interval(Difference found) {
    return found.tested()
        ? NumberFormats.signed(found.lower(), decimals)
            + " to "
            + NumberFormats.signed(found.upper(), decimals)
        : NumberFormats.NONE;
  }

  private static String verdict(Difference found) {
    if (!found.tested()) {
      return "too short to tell";
    }
    return !found.significant() ? "could be chance" : found.mae() < 0 ? "better" : "worse";
  }

  private ReportTable folds() {
    List<Column<ModelResults>> columns = new ArrayList<>();
    for (Fold fold : comparison.folds()) {
      ToDoubleFunction<ModelResults> mae = model -> model.inFold(fold.number() - 1).mae();
      columns.add(
          new Column<>(
              "Fold "
                  + fold.number()
                  + ", from "
                  + NumberFormats.time(comparison, fold.split().validationEnd()),
              model -> NumberFormats.fixed(mae.applyAsDouble(model), decimals),
              mae));
    }
    return ComparisonTables.table(
        Words.heading("MAE by fold", comparison.unit()),
        "Every model is fitted anew in each fold, and an earlier fold has less to train on.",
        comparison.ranked().stream().filter(model -> model.failure() == null).toList(),
        columns);
  }
}
