package roadcast.cli.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Leaderboard;
import roadcast.training.Leaderboard.Entry;
import roadcast.training.internal.search.SearchSpace;

/** A sweep's best trials as text. */
public final class LeaderboardText {
  private static final int LIVE_ROWS = 5;

  private LeaderboardText() {}

  /** What a terminal shows while the search runs. */
  static String live(Leaderboard board) {
    Duration time = Duration.ofSeconds((long) board.seconds());
    return table(board, LIVE_ROWS)
        + String.format(
            Locale.ROOT,
            "%d:%02d:%02d  %s",
            time.toHours(),
            time.toMinutesPart(),
            time.toSecondsPart(),
            tally(board));
  }

  /** The first {@code rows} of the trials that have a score; nothing if none has. */
  public static String table(Leaderboard board, int rows) {
    List<Entry> best =
        board.trials().stream().filter(entry -> !Double.isNaN(entry.score())).limit(rows).toList();
    if (best.isEmpty()) {
      return "";
    }
    boolean epochs = board.epochs() > 0;
    List<String> header =
        new ArrayList<>(
            List.of(
                "Trial",
                Words.heading(
                    "Validation " + board.objective().toUpperCase(Locale.ROOT),
                    board.scoreUnit().orElse(null))));
    if (epochs) {
      header.add("Epochs");
    }
    header.addAll(SearchSpace.headings(best.get(0).values().keySet()));
    TextTable table = new TextTable().add(header);
    int decimals = ScoreTable.decimals(best.stream().mapToDouble(Entry::score));
    for (Entry entry : best) {
      List<String> cells =
          new ArrayList<>(
              List.of(String.valueOf(entry.trial()), TextTable.number(entry.score(), decimals)));
      if (epochs) {
        cells.add(
            (entry.status() == Leaderboard.Status.PAUSED ? "paused at " : "") + entry.epochs());
      }
      cells.addAll(entry.values().values());
      table.add(cells);
    }
    return table.ofNumbers();
  }

  /** As in "9 of 16 trials: 1 complete, 8 paused". */
  public static String tally(Leaderboard board) {
    Integer budget = board.budget();
    int trials = board.trials().size();
    String statuses =
        board.trials().stream()
            .collect(Collectors.groupingBy(Entry::status, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .map(count -> count.getValue() + " " + Words.of(count.getKey()))
            .collect(Collectors.joining(", "));
    return (budget == null || budget == trials
            ? Words.count(trials, "trial")
            : trials + " of " + Words.count(budget, "trial"))
        + ": "
        + statuses
        + (board.epochs() > 0 ? "; " + Words.count(board.epochs(), "epoch") : "");
  }
}
