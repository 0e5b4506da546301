package roadcast.benchmarks.internal.report;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import roadcast.benchmarks.internal.comparison.BenchmarkFolder;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.DatasetRanking;
import roadcast.benchmarks.internal.comparison.DatasetRanking.Standing;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.benchmarks.internal.report.ReportTable.Column;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.run.RunFolder;

/** The page and the tables of a benchmark over several datasets. */
public final class RankingPage {
  private record Link(String name, String path, String answer) {}

  private record View(
      String title,
      boolean synthetic,
      String answer,
      String scope,
      List<String> notes,
      List<ReportTable> tables,
      List<Link> datasets) {}

  private RankingPage() {}

  public static void write(DatasetRanking ranking, Path file) {
    ResultsDocument found = document(ranking);
    List<Link> links = new ArrayList<>();
    ranking
        .datasets()
        .forEach(
            (name, comparison) ->
                links.add(
                    new Link(
                        name,
                        BenchmarkFolder.ofDataset(name) + "/" + RunFolder.REPORT,
                        Findings.answer(comparison))));
    Html.write(
        "ranking",
        new View(
            "Traffic forecast benchmark",
            found.synthetic(),
            found.answer(),
            found.scope(),
            found.notes(),
            found.tables(),
            links),
        file);
  }

  public static ResultsDocument document(DatasetRanking ranking) {
    List<String> notes = new ArrayList<>();
    if (!ranking.unranked().isEmpty()) {
      notes.add(
          "The ranks leave out "
              + Words.listed(ranking.unranked(), "model")
              + " without a result on every dataset.");
    }
    ranking
        .datasets()
        .forEach(
            (name, comparison) -> {
              if (comparison.data().dataset().synthetic()) {
                notes.add(name + ": The data is synthetic.");
              }
              Findings.notes(comparison).forEach(note -> notes.add(name + ": " + note));
            });
    return new ResultsDocument(
        answer(ranking),
        "Ranks and ratios go by test MAE. The two models above are chosen by their mean rank on validation, unless the settings name the reference.",
        ranking
            .reference()
            .map(reference -> List.of(ranks(ranking, reference), errors(ranking)))
            .orElse(List.of()),
        notes,
        ranking.datasets().values().stream().allMatch(each -> each.data().dataset().synthetic()));
  }

  private static String answer(DatasetRanking ranking) {
    String over = "Over " + Words.count(ranking.datasets().size(), "dataset") + ", ";
    String reference = ranking.reference().orElse(null);
    if (reference == null) {
      return over + "no model with validation forecasts finished on all.";
    }
    return ranking.standings().stream()
        .filter(each -> ranking.challenger().equals(Optional.of(each.label())))
        .findFirst()
        .map(
            best ->
                over
                    + best.label()
                    + " has on average "
                    + Findings.relation(best.ratio(), 1)
                    + " "
                    + reference
                    + ", the reference, and is ahead on "
                    + best.ratios().stream().filter(ratio -> ratio < 1).count()
                    + " of them"
                    + significance(ranking, best.label(), reference)
                    + ".")
        .orElse(
            over + "no model that can be chosen on validation stands against " + reference + ".");
  }

  /** Nothing unless every dataset has tested that very pair. */
  private static String significance(DatasetRanking ranking, String label, String reference) {
    List<Comparison.Difference> tests =
        ranking.datasets().values().stream()
            .flatMap(each -> each.between(label, reference).stream())
            .filter(Comparison.Difference::tested)
            .toList();
    return tests.size() < ranking.datasets().size()
        ? ""
        : "; the difference is significant on "
            + tests.stream().filter(Comparison.Difference::significant).count()
            + " of "
            + tests.size();
  }

  private static ReportTable ranks(DatasetRanking ranking, String reference) {
    List<Column<Standing>> columns = new ArrayList<>();
    columns.add(new Column<>("Model", Standing::label));
    columns.add(figure("Mean rank", Standing::meanRank, 2));
    columns.add(figure("Mean ratio", Standing::ratio, 3));
    List<String> names = List.copyOf(ranking.datasets().keySet());
    names.forEach(
        name -> columns.add(figure(name, each -> each.ratios().get(names.indexOf(name)), 3)));
    return ReportTable.of(
        "Ranks, and MAE relative to " + reference,
        "A ratio under 1 is less error than the reference has. The mean ratio is geometric, so that each dataset counts alike.",
        ranking.standings(),
        columns);
  }

  private static ReportTable errors(DatasetRanking ranking) {
    List<Column<Standing>> columns = new ArrayList<>();
    columns.add(new Column<>("Model", Standing::label));
    ranking
        .datasets()
        .forEach(
            (name, comparison) -> {
              Map<String, Double> maes =
                  comparison.finished().stream()
                      .collect(Collectors.toMap(ModelResults::label, ModelResults::mae));
              columns.add(
                  figure(
                      Words.heading(name, comparison.unit()),
                      each -> requireNonNull(maes.get(each.label())),
                      NumberFormats.errorDecimals(comparison)));
            });
    return ReportTable.of(
        "MAE", "Each dataset's own report has its tests.", ranking.standings(), columns);
  }

  private static Column<Standing> figure(
      String title, ToDoubleFunction<Standing> figure, int places) {
    return new Column<>(
        title, each -> NumberFormats.fixed(figure.applyAsDouble(each), places), figure);
  }
}
