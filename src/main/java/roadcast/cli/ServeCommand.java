package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.ForecastDeviceFlag;
import roadcast.cli.internal.ServiceFlags;
import roadcast.datasets.internal.support.Words;
import roadcast.serving.internal.service.Playback;
import roadcast.serving.internal.service.ServeOptions;
import roadcast.training.Listener;

final class ServeCommand extends Command {
  private record Json(String url) {}

  @ParametersDelegate private ServiceFlags flags = new ServiceFlags();

  @Parameter(names = "--state", description = "A folder in which readings survive a restart")
  private @Nullable Path state;

  @Parameter(
      names = "--replay",
      description = "Recorded readings to play, in any form that training accepts")
  private @Nullable Path replay;

  @Parameter(
      names = "--pace",
      description = "How many times as fast as the clock they are played (default: 60), or max")
  private @Nullable String pace;

  @Parameter(
      names = "--from",
      description =
          "The first time that is played (default: the test period's start, if the file has it)")
  private @Nullable String from;

  @ParametersDelegate private ForecastDeviceFlag device = new ForecastDeviceFlag();

  @Override
  public Usage usage() {
    return new Usage(
        "serve RUN [data.key=value] [covariates.key=value] [--port 8080] [--state DIR] [--replay FILE]",
        "Serves forecasts, alerts and a live page from readings as they come",
        "runs/city --state state");
  }

  @Override
  public Output run(Listener listener) {
    if (replay == null && (pace != null || from != null)) {
      throw misuse("--pace and --from need --replay");
    }
    ServeOptions options =
        new ServeOptions(
            Path.of(firstArgument("RUN")), state, List.of(laterArguments()), device.name);
    Playback.Recording recording =
        replay == null
            ? null
            : new Playback.Recording(replay, pace(), from == null ? null : time(from, "--from"));
    ServiceFlags.Started started = flags.start(options, recording, listener);
    return new Output(new Json(started.url()), started.url() + "\n", true, started.stop());
  }

  private double pace() {
    if (pace == null || pace.equals("max")) {
      return pace == null ? 60 : Double.POSITIVE_INFINITY;
    }
    if (!pace.matches("\\d*\\.?\\d+")) {
      throw misuse("--pace is " + Words.quote(pace) + ", and neither a number nor max");
    }
    return Double.parseDouble(pace);
  }
}
