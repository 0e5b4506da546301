package roadcast.benchmarks.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Leaderboard;
import roadcast.training.Leaderboard.Entry;
import roadcast.training.Leaderboard.Status;
import roadcast.training.internal.search.Dimension;
import roadcast.training.internal.search.SearchSpace;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.SweepSettings;
import roadcast.training.internal.sweep.SweepFolder;
import roadcast.training.internal.sweep.SweepRunner;

/** A sweep's {@code report.html}. */
public final class SweepPage {
  private static final int MOST_ROWS = 10;

  private record Setting(int index, String key, String values) {}

  private record View(
      String title,
      boolean synthetic,
      String answer,
      String scope,
      ReportTable board,
      boolean paused,
      List<Setting> settings,
      boolean curves,
      String curvesCaption,
      boolean anyFailures,
      List<String> failures,
      String yaml) {}

  private SweepPage() {}

  public static void write(SweepRunner.Outcome found, Path file) {
    Leaderboard board = found.board();
    SweepCharts charts = SweepCharts.of(found);
    List<Dimension> axes = found.settings().space().dimensions();
    List<String> failures = failures(board);
    View view =
        new View(
            "Sweep",
            found.winner().synthetic(),
            answer(found),
            scope(found),
            table(board, charts.score(), decimals(found)),
            board.trials().stream().anyMatch(entry -> entry.status() == Status.PAUSED),
            IntStream.range(0, axes.size())
                .mapToObj(
                    axis -> new Setting(axis, axes.get(axis).key(), axes.get(axis).describe()))
                .toList(),
            board.epochs() > 0,
            charts.trials().size() > SweepCharts.MOST_CURVES
                ? "Only the best " + SweepCharts.MOST_CURVES + " trials are drawn."
                : "",
            !failures.isEmpty(),
            failures,
            ResolvedSettings.yaml(found.settings().at(found.trials().get(0).point())));
    Html.write("sweep", view, charts, board.unit(), file);
  }

  /** The finding, in a sentence or two. */
  public static String answer(SweepRunner.Outcome found) {
    SweepSettings.Objective objective = found.settings().section().objective();
    String unit = found.board().scoreUnit().orElse(null);
    Entry best = found.board().trials().get(0);
    return "Trial "
        + best.trial()
        + " is the best, with a validation "
        + objective
        + " of "
        + Words.amount(NumberFormats.fixed(best.score(), decimals(found)), unit)
        + (found.settings().folds() > 1 ? " over " + found.settings().folds() + " folds" : "")
        + ". "
        + Optional.ofNullable(found.winner().test())
            .map(test -> NumberFormats.fixed(objective.of(test.all()), decimals(found)))
            .map(
                error ->
                    "On test, which played no part in the search, it has "
                        + Words.amount(error, unit)
                        + ".")
            .orElse("There is no test part.");
  }

  private static int decimals(SweepRunner.Outcome found) {
    return NumberFormats.decimals(found.board().trials().get(0).score(), 4);
  }

  private static String scope(SweepRunner.Outcome found) {
    Leaderboard board = found.board();
    SweepSettings.Section section = found.settings().section();
    return Words.count(board.trials().size(), "trial")
        + (board.epochs() > 0 ? " and " + Words.count(board.epochs(), "epoch") : "")
        + " in "
        + (board.seconds() < 180
            ? NumberFormats.rough(board.seconds()) + " seconds"
            : NumberFormats.rough(board.seconds() / 60) + " minutes")
        + ", by "
        + section.method().title()
        + (section.halving() ? " with successive halving" : "")
        + ". The lowest of many validation errors is optimistic, and small differences may be chance.";
  }

  private static ReportTable table(Leaderboard board, String score, int decimals) {
    List<String> header = new ArrayList<>(List.of("Trial", "Status", score));
    if (board.epochs() > 0) {
      header.add("Epochs");
    }
    header.addAll(SearchSpace.headings(board.trials().get(0).values().keySet()));
    List<List<String>> rows = new ArrayList<>();
    for (Entry entry : board.trials().subList(0, Math.min(MOST_ROWS, board.trials().size()))) {
      List<String> row =
          new ArrayList<>(
              List.of(
                  String.valueOf(entry.trial()),
                  Words.of(entry.status()),
                  NumberFormats.fixed(entry.score(), decimals)));
      if (board.epochs() > 0) {
        row.add(String.valueOf(entry.epochs()));
      }
      row.addAll(entry.values().values());
      rows.add(row);
    }
    String caption =
        rows.size() < board.trials().size()
            ? "The first " + MOST_ROWS + "; " + SweepFolder.CSV + " has all."
            : "";
    return new ReportTable("Trials", caption, header, rows);
  }

  private static List<String> failures(Leaderboard board) {
    List<String> all =
        board.trials().stream()
            .filter(entry -> !entry.reason().isEmpty())
            .map(
                entry ->
                    "Trial "
                        + entry.trial()
                        + ", "
                        + Words.of(entry.status())
                        + ". "
                        + entry.reason()
                        + ".")
            .toList();
    List<String> shown = new ArrayList<>(all.subList(0, Math.min(MOST_ROWS, all.size())));
    if (shown.size() < all.size()) {
      shown.add("And " + (all.size() - shown.size()) + " more, in " + SweepFolder.CSV + ".");
    }
    return shown;
  }
}
