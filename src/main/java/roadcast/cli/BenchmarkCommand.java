package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.Benchmark;
import roadcast.cli.internal.ScoreTable;
import roadcast.cli.internal.ShellLine;
import roadcast.cli.internal.TextTable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.internal.EventSink;
import roadcast.training.internal.ProgressEvent;

final class BenchmarkCommand extends SettingsCommand {
  @Parameter(names = "--out", description = "The benchmark's folder; the same command resumes it")
  private @Nullable Path out;

  @Parameter(
      names = "--overwrite",
      description = "Replace the runs whose settings or data have changed")
  private boolean overwrite;

  @ParametersDelegate private FitFlags flags = new FitFlags();

  @Override
  public Usage usage() {
    return new Usage(
        "benchmark SETTINGS --out DIR",
        "Compares models over seeds, and writes tables and a report",
        "configs/benchmark.yaml data.values=speeds.csv --out runs/comparison");
  }

  @Override
  public Output run(Listener listener) {
    Set<String> warned = ConcurrentHashMap.newKeySet();
    EventSink heard =
        event -> {
          if (event instanceof ProgressEvent.Warning warning) {
            warned.add(warning.message());
          }
          event.tell(listener);
        };
    Experiment experiment = flags.apply(settings(heard));
    Benchmark.Result result =
        Benchmark.run(overwrite ? experiment.overwriting() : experiment, required(out, "--out"));
    return new Output(result, describe(result, warned) + serving(result), result.succeeded());
  }

  /** The trained model with the lowest validation MAE. */
  static Optional<Benchmark.Model> best(Benchmark.Result result) {
    return result.models().stream()
        .filter(model -> !model.runs().isEmpty())
        .min(Comparator.comparingDouble(model -> model.validation().mae()));
  }

  /** The last run is of the last fold, which has learned from the most readings. */
  private static String serving(Benchmark.Result result) {
    return best(result)
        .map(
            model ->
                "To serve "
                    + model.model()
                    + ", the trained model that did best on validation:\n  "
                    + ShellLine.of(
                        List.of("serve", model.runs().get(model.runs().size() - 1).toString()))
                    + "\n")
        .orElse("");
  }

  /** Notes that were {@code warned} of already are not repeated. */
  static String describe(Benchmark.Result result, Set<String> warned) {
    StringBuilder text = new StringBuilder();
    result
        .datasets()
        .forEach((name, each) -> text.append(name + "\n" + errors(each) + each.answer() + "\n\n"));
    return text
        + (result.datasets().isEmpty() ? errors(result) : ranks(result))
        + "\n"
        + result.answer()
        + "\n"
        + result.notes().stream()
            .filter(note -> !warned.contains(note))
            .map(note -> note + "\n")
            .collect(Collectors.joining())
        + "\nThe report is "
        + result.report()
        + "\n";
  }

  private static String ranks(Benchmark.Result result) {
    TextTable table = new TextTable().add("Model", "Mean rank", "Relative MAE");
    for (Benchmark.Rank rank : result.ranks()) {
      table.add(
          rank.model(),
          TextTable.number(rank.meanRank(), 2),
          TextTable.number(rank.relativeMae(), 3));
    }
    return table.ofNumbers();
  }

  private static String errors(Benchmark.Result result) {
    String unit = result.unit();
    TextTable table =
        new TextTable()
            .add(
                "Model",
                Words.heading("Validation MAE", unit),
                Words.heading("Test MAE", unit),
                Words.heading("RMSE", unit),
                "MAPE %",
                "Fit s");
    int decimals =
        ScoreTable.decimals(
            result.models().stream()
                .filter(model -> model.failure() == null)
                .mapToDouble(model -> model.test().mae()));
    List<Benchmark.Model> ranked =
        result.models().stream()
            .sorted(Comparator.comparingDouble(model -> model.test().mae()))
            .toList();
    for (Benchmark.Model model : ranked) {
      if (model.failure() != null) {
        table.add(model.model(), "failed");
        continue;
      }
      Benchmark.Errors test = model.test();
      List<String> cells =
          new ArrayList<>(
              List.of(model.model(), TextTable.number(model.validation().mae(), decimals)));
      cells.addAll(ScoreTable.cells(test.mae(), test.rmse(), test.mape(), decimals));
      cells.add(TextTable.number(model.fitSeconds(), 1));
      table.add(cells);
    }
    return table.ofNumbers();
  }
}
