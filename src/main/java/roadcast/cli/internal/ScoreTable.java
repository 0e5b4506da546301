package roadcast.cli.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.IntervalScores;
import roadcast.training.Scores;

/** Scores as text: a row per step, and a group of columns per set of scores. */
public final class ScoreTable {
  public static final String SYNTHETIC = "The data is synthetic.\n";

  private ScoreTable() {}

  /** The sets are by title, in their order. */
  public static String of(Map<String, Scores> sets, @Nullable String unit) {
    List<String> header = new ArrayList<>(List.of("Step"));
    sets.keySet()
        .forEach(
            title ->
                header.addAll(
                    List.of(
                        Words.heading((title + " MAE").strip(), unit),
                        Words.heading("RMSE", unit),
                        "MAPE %")));
    TextTable table = new TextTable().add(header);
    int decimals = decimals(sets.values().stream().mapToDouble(scores -> scores.all().mae()));
    int horizon = sets.values().iterator().next().steps().size();
    for (int step = 0; step < horizon; step++) {
      List<String> row = new ArrayList<>(List.of(String.valueOf(step + 1)));
      for (Scores scores : sets.values()) {
        Scores.AtStep at = scores.steps().get(step);
        row.addAll(cells(at.mae(), at.rmse(), at.mape(), decimals));
      }
      table.add(row);
    }
    List<String> all = new ArrayList<>(List.of("All steps"));
    StringBuilder notes = new StringBuilder();
    sets.forEach(
        (title, scores) -> {
          all.addAll(cells(scores.all().mae(), scores.all().rmse(), scores.all().mape(), decimals));
          if (scores.all().zeroTargets() > 0) {
            notes.append(
                (title + " MAPE leaves out ").stripLeading()
                    + Words.count(scores.all().zeroTargets(), "zero target")
                    + ".\n");
          }
        });
    return table.add(all).ofNumbers() + notes;
  }

  /** The text of each target under its name, or else that of the only one. */
  public static <T> String byTarget(T only, Map<String, T> targets, Function<T, String> text) {
    StringBuilder all = new StringBuilder(targets.isEmpty() ? text.apply(only) : "");
    targets.forEach(
        (name, own) ->
            all.append(name + (all.isEmpty() ? " (ranked):\n" : ":\n") + text.apply(own) + "\n"));
    return all.toString();
  }

  /** A few lines on how intervals did on some targets. */
  public static String of(IntervalScores scores, String targets, @Nullable String unit) {
    if (scores.all().count() == 0) {
      return "";
    }
    String peak =
        scores.peak().count() == 0
            ? ""
            : "; in the peak, "
                + TextTable.number(scores.peak().coverage(), 1)
                + "% and "
                + Words.amount(TextTable.quantity(scores.peak().width(), 2), unit);
    return Words.number(scores.level())
        + "% intervals hold "
        + TextTable.number(scores.all().coverage(), 1)
        + "% of the "
        + targets
        + ", at a mean width of "
        + Words.amount(TextTable.quantity(scores.all().width(), 2), unit)
        + peak
        + ".\n"
        + byState(scores.byState())
        + worstNode(scores);
  }

  private static String byState(IntervalScores.@Nullable ByState states) {
    if (states == null) {
      return "";
    }
    String from =
        Stream.of(
                Map.entry("free", states.free()),
                Map.entry("slowing", states.slowing()),
                Map.entry("congested", states.congested()))
            .filter(state -> state.getValue().count() > 0)
            .map(state -> state.getKey() + " " + percent(state.getValue().coverage()))
            .collect(Collectors.joining(", "));
    String onset =
        states.onset().count() == 0
            ? ""
            : "; at the onset of congestion, " + percent(states.onset().coverage());
    return "By the traffic at the origin: " + from + onset + ".\n";
  }

  private static String worstNode(IntervalScores scores) {
    IntervalScores.AtNode worst = scores.worstNode();
    return worst == null || scores.byNode().size() == 1
        ? ""
        : "At the worst node, "
            + Words.quote(worst.node())
            + ", they hold "
            + percent(worst.coverage())
            + ".\n";
  }

  private static String percent(double share) {
    return TextTable.number(share, 1) + "%";
  }

  /** The decimals of a table of errors: three, or more if the least of them is small. */
  public static int decimals(DoubleStream errors) {
    return Words.decimals(errors.filter(error -> error > 0).min().orElse(1), 3);
  }

  public static List<String> cells(double mae, double rmse, double mape, int decimals) {
    return List.of(
        TextTable.number(mae, decimals),
        TextTable.number(rmse, decimals),
        TextTable.number(mape, 2));
  }
}
