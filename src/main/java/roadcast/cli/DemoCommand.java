package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import roadcast.benchmarks.Demo;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.Run;
import roadcast.training.Scores;

final class DemoCommand extends Command {
  private record Row(
      String model, Scores.Overall validation, Scores.Overall test, double fitSeconds, Path run) {}

  private record Json(boolean synthetic, List<Row> models) {}

  @Parameter(
      names = "--out",
      description = "The folder for the data and the runs (default: runs/demo)")
  private Path out = Path.of("runs", "demo");

  @ParametersDelegate private FitFlags flags = new FitFlags();

  @Override
  Usage usage() {
    return new Usage(
        "demo [key=value] [--out DIR]",
        "Simulates a small network, and compares a few models on it",
        "--out runs/demo");
  }

  @Override
  Output run(Listener listener) {

    List<Row> rows = new ArrayList<>();
    Table table = new Table().add("Model", "Validation MAE", "Test MAE", "RMSE", "MAPE %", "Fit s");
    for (Demo.Entry entry :
        Demo.run(out, flags.apply(Experiment.of()), listener, arguments.toArray(String[]::new))) {
      Run run = entry.run();
      Scores.Overall test = run.test().orElseThrow().all();
      rows.add(
          new Row(entry.model(), run.validation().all(), test, run.fitSeconds(), run.folder()));
      List<String> cells =
          new ArrayList<>(List.of(entry.model(), Table.number(run.validation().all().mae(), 3)));
      cells.addAll(ScoreTable.cells(test.mae(), test.rmse(), test.mape()));
      cells.add(Table.number(run.fitSeconds(), 1));
      table.add(cells);
    }
    return new Output(
        new Json(true, rows),
        "Errors in km/h on synthetic speeds, over all steps of the horizon:\n\n"
            + table.ofNumbers()
            + "\nThe data and the runs are in "
            + out
            + ". Try:\n  roadcast forecast "
            + out.resolve("stgcn")
            + " --values "
            + out.resolve(Demo.DATA)
            + "\n");
  }
}
