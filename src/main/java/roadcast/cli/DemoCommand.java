package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import java.nio.file.Path;
import java.util.List;
import roadcast.benchmarks.Benchmark;
import roadcast.benchmarks.Demo;
import roadcast.cli.internal.ShellLine;
import roadcast.training.Experiment;
import roadcast.training.Listener;

final class DemoCommand extends SettingsCommand {
  @Parameter(
      names = "--out",
      description = "The folder for the data, the runs and the report (default: runs/demo)")
  private Path out = Path.of("runs", "demo");

  @ParametersDelegate private FitFlags flags = new FitFlags();

  @Override
  public Usage usage() {
    return new Usage(
        "demo [key=value] [--out DIR]",
        "Simulates a small network, compares a few models on it, and writes the report",
        "--out runs/demo");
  }

  @Override
  public Output run(Listener listener) {
    Experiment experiment = Experiment.of(arguments.toArray(String[]::new)).listener(listener);
    Benchmark.Result result = Demo.run(flags.apply(experiment), out);
    Path data = out.resolve(Demo.DATA);
    String next =
        result.models().stream()
            .flatMap(model -> model.runs().stream())
            .reduce((first, last) -> last)
            .map(run -> List.of("forecast", run.toString(), "--values", data.toString()))
            .map(words -> "Try:\n  " + ShellLine.of(words) + "\n")
            .orElse("");
    return new Output(
        result,
        "Errors in km/h on synthetic speeds, over all steps of the horizon:\n\n"
            + BenchmarkCommand.describe(result)
            + next,
        result.succeeded());
  }
}
