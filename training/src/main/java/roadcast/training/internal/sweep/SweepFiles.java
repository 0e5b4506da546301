package roadcast.training.internal.sweep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Scores;
import roadcast.training.internal.search.SearchSpace;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.SweepSettings;

/** The files that a sweep keeps up to date for its user. */
final class SweepFiles {
  private static final List<String> FIGURES =
      List.of(
          "validation_mae",
          "validation_rmse",
          "validation_mape",
          "fit_seconds",
          "at_seconds",
          "epochs",
          "parameters");

  private SweepFiles() {}

  static void writeTrials(Path folder, SearchSpace space, List<TrialRecord> ranked) {
    List<String> header = new ArrayList<>(List.of("trial", "status"));
    space.dimensions().forEach(dimension -> header.add(dimension.key()));
    header.addAll(FIGURES);
    header.add("reason");
    AtomicFiles.writeText(
        folder.resolve(SweepFolder.CSV),
        out -> {
          out.write(CsvFields.row(header.toArray()));
          for (TrialRecord trial : ranked) {
            out.write(CsvFields.row(cells(space, trial).toArray()));
          }
        });
  }

  private static List<@Nullable Object> cells(SearchSpace space, TrialRecord trial) {
    List<@Nullable Object> cells = new ArrayList<>(List.of(trial.number(), trial.status()));
    cells.addAll(space.texts(trial.point()).values());
    TrialRecord.Result result = trial.result();
    if (result == null) {
      cells.addAll(Collections.nCopies(FIGURES.size(), null));
    } else {
      Scores.Overall errors = result.validation();
      DoubleStream.of(
              errors.mae(), errors.rmse(), errors.mape(), result.fitSeconds(), result.atSeconds())
          .forEach(figure -> cells.add((float) figure));
      cells.addAll(List.of(trial.epochs(), result.parameters()));
    }
    cells.add(trial.reason().isEmpty() ? null : trial.reason());
    return cells;
  }

  static void writeBest(Path folder, SweepSettings settings, TrialRecord best) {
    String yaml =
        String.format(
                Locale.ROOT,
                "# Trial %d, the best of its sweep: validation %s %s.\n",
                best.number(),
                settings.section().objective(),
                Words.fixed(best.score(), 4))
            + ResolvedSettings.yaml(settings.at(best.point()));
    AtomicFiles.writeText(folder.resolve(SweepFolder.BEST), out -> out.write(yaml));
  }
}
