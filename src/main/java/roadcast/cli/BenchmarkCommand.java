package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.Benchmark;
import roadcast.cli.internal.ScoreTable;
import roadcast.cli.internal.TextTable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Experiment;
import roadcast.training.Listener;

final class BenchmarkCommand extends Command {
  @Parameter(names = "--out", description = "The benchmark's folder; the same command resumes it")
  private @Nullable Path out;

  @Parameter(
      names = "--overwrite",
      description = "Replace the runs whose settings or data have changed")
  private boolean overwrite;

  @ParametersDelegate private FitFlags flags = new FitFlags();

  @Override
  Usage usage() {
    return new Usage(
        "benchmark SETTINGS --out DIR",
        "Compares models over seeds, and writes tables and a report",
        "configs/benchmark.yaml data.values=speeds.csv --out runs/comparison");
  }

  @Override
  Output run(Listener listener) {
    Experiment experiment = flags.apply(settings(listener));
    Benchmark.Result result =
        Benchmark.run(overwrite ? experiment.overwriting() : experiment, required(out, "--out"));
    return new Output(result, describe(result), result.succeeded());
  }

  static String describe(Benchmark.Result result) {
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
    for (Benchmark.Model model : result.models()) {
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
    return table.ofNumbers()
        + "\n"
        + result.answer()
        + "\n"
        + result.notes().stream().map(note -> note + "\n").collect(Collectors.joining())
        + "\nThe report is "
        + result.report()
        + "\n";
  }
}
