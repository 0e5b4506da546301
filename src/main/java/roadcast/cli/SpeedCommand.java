package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.Speed;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.DeviceFlags;
import roadcast.training.Listener;
import roadcast.training.internal.Mappers;

final class SpeedCommand extends Command {
  private record Json(
      @JsonUnwrapped Speed.Result result, @JsonUnwrapped Speed.@Nullable CardStep card) {}

  @Parameter(names = "--nodes", description = "Nodes in the ring (default: 228)")
  private int nodes = 228;

  @Parameter(names = "--batch", description = "Samples in a step (default: the model's own)")
  private @Nullable Integer batch;

  @Parameter(
      names = "--steps",
      description = "Steps to take the median of, after the warm-up (default: 10)")
  private int steps = 10;

  @Parameter(names = "--warm-up", description = "Seconds of untimed steps first (default: 10)")
  private @Nullable Long warmUp;

  @Parameter(names = "--inference", description = "Time forecasts of a batch instead")
  private boolean inference;

  @ParametersDelegate private DeviceFlags flags = new DeviceFlags();

  @Override
  public Usage usage() {
    return new Usage(
        "speed MODEL [--nodes N] [--batch B] [--threads T] [--kernels K] [--device D]",
        "Times whole optimiser steps of a neural model, and prints a line of JSON",
        "stgcn --nodes 228 --batch 32 --threads 2");
  }

  @Override
  public Output run(Listener listener) {
    String model = firstArgument("MODEL");
    Speed speed =
        (batch == null ? new Speed(model, nodes) : new Speed(model, nodes, batch))
            .steps(steps)
            .device(flags.device);
    requireAtMost(1);
    if (warmUp != null) {
      speed.warmUp(Duration.ofSeconds(warmUp));
    }
    if (flags.threads != null) {
      speed.threads(flags.threads);
    }
    if (inference) {
      speed.inference();
    }
    if (flags.kernels != null) {
      speed.kernels(flags.kernels);
    }
    Speed.Profile profile = speed.profile(listener);
    Json result = new Json(profile.result(), profile.card());
    return new Output(result, asJson(result));
  }

  /** One line, with or without --json, so that results can be appended to a file. */
  @Override
  protected String asJson(Object result) {
    return Mappers.line(result) + "\n";
  }
}
