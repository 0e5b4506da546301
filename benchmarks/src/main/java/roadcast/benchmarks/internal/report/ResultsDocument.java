package roadcast.benchmarks.internal.report;

import java.util.List;
import roadcast.benchmarks.internal.comparison.Comparison;

/** A benchmark's findings in words and tables, which each format lays out in its own way. */
public record ResultsDocument(
    String answer, String scope, List<ReportTable> tables, List<String> notes, boolean synthetic) {

  public static ResultsDocument of(Comparison comparison) {
    return new ResultsDocument(
        Findings.answer(comparison),
        (Findings.confidenceSet(comparison) + " " + Findings.scope(comparison)).strip(),
        ComparisonTables.of(comparison),
        Findings.notes(comparison),
        comparison.data().dataset().synthetic());
  }
}
