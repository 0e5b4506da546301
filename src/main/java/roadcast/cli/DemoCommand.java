package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import roadcast.benchmarks.Benchmark;
import roadcast.benchmarks.Demo;
import roadcast.cli.internal.ServiceFlags;
import roadcast.cli.internal.ShellLine;
import roadcast.serving.internal.service.Playback;
import roadcast.serving.internal.service.ServeOptions;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.StoredRun;

final class DemoCommand extends SettingsCommand {
  @Parameter(
      names = "--out",
      description = "The folder for the data, the runs and the report (default: runs/demo)")
  private Path out = Path.of("runs", "demo");

  @ParametersDelegate private FitFlags flags = new FitFlags();

  @Parameter(names = "--serve", description = "Then serve the best model, replaying the last days")
  private boolean serve;

  @ParametersDelegate private ServiceFlags address = new ServiceFlags();

  @Override
  public Usage usage() {
    return new Usage(
        "demo [key=value] [--out DIR] [--serve]",
        "Simulates a small road network, compares a few models on it, and writes the report",
        "--out runs/demo");
  }

  @Override
  public Output run(Listener listener) {
    if (serve) {
      address.address();
    } else if (address.areGiven()) {
      throw misuse("--host and --port need --serve");
    }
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
    String text =
        "Errors in km/h on synthetic speeds, over all steps of the horizon:\n\n"
            + BenchmarkCommand.describe(result, Set.of());
    Optional<Path> best = BenchmarkCommand.best(result).map(model -> model.runs().get(0));
    if (!serve || best.isEmpty()) {
      return new Output(result, text + next, result.succeeded());
    }
    ServiceFlags.Started started =
        address.start(new ServeOptions(best.get(), null), replay(data, best.get()), listener);
    if (json) {
      listener.note(started.url());
    }
    return new Output(
        result,
        text + "The live page is at\n" + started.url() + "\n",
        result.succeeded(),
        started.stop());
  }

  /** From the first morning of the test part, at a step every two seconds. */
  private static Playback.Recording replay(Path data, Path run) {
    FitPlan plan = StoredRun.open(run).plan();
    LocalDateTime test = plan.timeline().time(plan.split().validationEnd());
    LocalDateTime morning = test.plusHours(18).toLocalDate().atTime(6, 0);
    LocalDateTime last = plan.timeline().time(plan.split().testEnd() - 1L);
    return new Playback.Recording(
        data, plan.interval().duration().toSeconds() / 2.0, morning.isAfter(last) ? null : morning);
  }
}
