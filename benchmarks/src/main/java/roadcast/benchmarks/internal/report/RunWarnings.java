package roadcast.benchmarks.internal.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.ModelResults;

/** What the runs of a comparison warned of while they read the data and were fitted. */
final class RunWarnings {
  /** A model with hundreds of parts can have a warning for each. */
  private static final int MOST = 3;

  private RunWarnings() {}

  /** A few for each model, under its label, and then a few that all models share. */
  static List<String> of(Comparison comparison) {
    Map<String, List<String>> byModel = new LinkedHashMap<>();
    for (ModelResults model : comparison.ranked()) {
      if (!model.trained().isEmpty()) {
        byModel.put(
            model.label(),
            model.trained().stream()
                .flatMap(scored -> requireNonNull(scored.run()).provenance().warnings().stream())
                .distinct()
                .toList());
      }
    }
    List<String> shared =
        byModel.values().stream()
            .flatMap(List::stream)
            .distinct()
            .filter(warning -> byModel.values().stream().allMatch(own -> own.contains(warning)))
            .toList();
    List<String> all = new ArrayList<>();
    byModel.forEach(
        (label, own) ->
            few(own.stream().filter(warning -> !shared.contains(warning)).toList())
                .forEach(warning -> all.add(label + ": " + warning)));
    all.addAll(few(shared));
    return all;
  }

  private static List<String> few(List<String> warnings) {
    if (warnings.size() <= MOST + 1) {
      return warnings;
    }
    String more = (warnings.size() - MOST) + " more warnings are in provenance.json.";
    return Stream.concat(warnings.stream().limit(MOST), Stream.of(more)).toList();
  }
}
