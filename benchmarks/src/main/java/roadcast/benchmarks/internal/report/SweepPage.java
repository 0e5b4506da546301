package roadcast.benchmarks.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.tuning.SettingEffects;
import roadcast.benchmarks.internal.tuning.SweepGain;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Leaderboard;
import roadcast.training.Leaderboard.Entry;
import roadcast.training.Leaderboard.Status;
import roadcast.training.internal.search.Dimension;
import roadcast.training.internal.search.SearchSpace;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.SweepSettings;
import roadcast.training.internal.sweep.Baseline;
import roadcast.training.internal.sweep.SweepFolder;
import roadcast.training.internal.sweep.SweepRunner;
import roadcast.training.internal.sweep.TrialRecord;

/** A sweep's {@code report.html}. */
public final class SweepPage {
  private static final int MOST_ROWS = 10;

  private record Setting(int index, String key, String values) {}

  /** A setting's share, whose {@code width} is in percent of its row. */
  private record Bar(String key, String width, String share, boolean clear, String verdict) {}

  private record View(
      String title,
      boolean synthetic,
      String answer,
      List<String> findings,
      String scope,
      @Nullable ReportTable gain,
      boolean anyEffects,
      List<Bar> effects,
      String effectsCaption,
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
    SettingEffects effects = SettingEffects.of(found);
    View view =
        new View(
            "Sweep",
            found.winner().synthetic(),
            answer(found),
            findings(found),
            scope(found),
            SweepGain.of(found)
                .filter(gain -> !gain.same())
                .map(gain -> table(gain, found))
                .orElse(null),
            !effects.ranked().isEmpty(),
            effects.ranked().stream().map(SweepPage::bar).toList(),
            caption(effects),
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
            .orElse("There is no test period.");
  }

  /** What it gained over the baseline, and which settings mattered, in a paragraph each. */
  public static List<String> findings(SweepRunner.Outcome found) {
    List<String> findings = new ArrayList<>();
    if (found.baseline() instanceof Baseline.Absent absent) {
      findings.add("There is no baseline to compare with, since " + absent.reason() + ".");
    }
    SweepGain.of(found).ifPresent(gain -> findings.add(finding(gain, found)));
    List<Dimension> axes = found.settings().space().dimensions();
    if (axes.stream().filter(axis -> axis.size() > 1).count() > 1) {
      findings.add(finding(SettingEffects.of(found)));
    }
    return findings;
  }

  private static String finding(SweepGain gain, SweepRunner.Outcome found) {
    if (gain.same()) {
      return "The sweep gained nothing: its winner has the settings that it started from.";
    }
    double validation = gain.validation().gain();
    double test = gain.test().gain();
    boolean tested = !Double.isNaN(test);
    long scored = found.trials().stream().filter(TrialRecord::scored).count();
    return "Against the settings that the sweep started from, its error is "
        + change(validation)
        + " on validation"
        + (tested ? ", and " + change(test) + " on test. " : ". ")
        + (validation <= 0
            ? "So keep those settings."
            : "The gain on validation is optimistic, as the winner was chosen there"
                + (scored > 1 ? " from " + scored + " trials." : "."));
  }

  private static String change(double gain) {
    if (gain == 0) {
      return "the same";
    }
    double size = Math.abs(gain);
    return (size < 0.005 ? "under 0.01" : NumberFormats.fixed(size, size < 0.1 ? 2 : 1))
        + (gain > 0 ? "% lower" : "% higher");
  }

  private static String finding(SettingEffects effects) {
    String trials = Words.count(effects.trials(), "trial");
    if (effects.ranked().isEmpty()) {
      return "With " + trials + " scored, there are too few to tell which settings mattered.";
    }
    List<String> clear =
        effects.ranked().stream()
            .filter(SettingEffects.Share::clear)
            .map(share -> share.key() + " (" + percent(share) + ")")
            .toList();
    String among =
        " the differences between "
            + trials
            + (effects.epoch() > 0 ? " after epoch " + effects.epoch() : "");
    return clear.isEmpty()
        ? "No setting clearly accounts for" + among + "; more trials may tell."
        : "Of" + among + ", a clear share is due to " + String.join(", ", clear) + ".";
  }

  private static String percent(SettingEffects.Share share) {
    return share.percent() > 0 && share.percent() < 1
        ? "under 1%"
        : NumberFormats.fixed(share.percent(), 0) + "%";
  }

  private static Bar bar(SettingEffects.Share share) {
    return new Bar(
        share.key(),
        NumberFormats.fixed(share.percent(), 1),
        percent(share),
        share.clear(),
        share.clear() ? "clear" : "may be chance");
  }

  private static String caption(SettingEffects effects) {
    return "The share of the variance in the scores of "
        + Words.count(effects.trials(), "trial")
        + " that each setting alone explains, within the values that were tried. "
        + (effects.epoch() > 0
            ? "Halving stopped some trials, so all are compared after epoch "
                + effects.epoch()
                + ", when a setting may matter more or less than at the end. "
            : "")
        + "From few trials the shares are uncertain, and one that may be chance can still be real."
        + " They leave out noise, and what is due to settings that acted or were tried together.";
  }

  private static ReportTable table(SweepGain gain, SweepRunner.Outcome found) {
    Entry winner = found.board().trials().get(0);
    String unit = found.board().scoreUnit().orElse(null);
    String objective = found.settings().section().objective().name();
    Map<String, SweepGain.Change> errors = new LinkedHashMap<>();
    errors.put("Validation ", gain.validation());
    if (!Double.isNaN(gain.test().gain())) {
      errors.put("Test ", gain.test());
    }
    List<List<String>> rows = new ArrayList<>();
    errors.forEach(
        (part, change) ->
            rows.add(
                List.of(
                    Words.heading(part + objective, unit),
                    NumberFormats.fixed(change.baseline(), decimals(found)),
                    NumberFormats.fixed(change.winner(), decimals(found)))));
    winner
        .values()
        .forEach(
            (key, value) ->
                rows.add(List.of(key, gain.values().getOrDefault(key, NumberFormats.NONE), value)));
    return new ReportTable(
        "The winner beside the baseline",
        "The baseline has the settings as they are written, with defaults for the rest. It was"
            + " fitted to its end on the same data"
            + (found.settings().folds() > 1 ? ", in the same folds." : ".")
            + " Each has one seed, so a small difference may be chance.",
        List.of("", "Baseline", "Trial " + winner.trial()),
        rows);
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
