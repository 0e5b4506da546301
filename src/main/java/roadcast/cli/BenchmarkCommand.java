package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.Benchmark;
import roadcast.cli.internal.ScoreTable;
import roadcast.cli.internal.TextTable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Experiment;
import roadcast.training.Listener;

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
    Experiment experiment = flags.apply(settings(listener));
    Benchmark.Result result =
        Benchmark.run(overwrite ? experiment.overwriting() : experiment, required(out, "--out"));
    return new Output(result, describe(result), result.succeeded());
  }

  static String describe(Benchmark.Result result) {
    StringBuilder text = new StringBuilder();
    result
        .datasets()
        .forEach((name, each) -> text.append(name + "\n" + errors(each) + each.answer() + "\n\n"));
    return text
        + (result.datasets().isEmpty() ? errors(result) : ranks(result))
        + "\n"
        + result.answer()
        + "\n"
        + (result.confidenceSet().size() > 1
            ? "These cannot be told from the best: "
                + String.join(", ", result.confidenceSet())
                + ".\n"
            : "")
        + result.notes().stream().map(note -> note + "\n").collect(Collectors.joining())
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
