package roadcast.cli.internal;

import com.beust.jcommander.Parameter;
import org.jspecify.annotations.Nullable;

/** The flags that say where one job computes. */
public class DeviceFlags {
  @Parameter(
      names = "--device",
      description = "auto (the default), cpu, cuda, or cards such as cuda:0,1")
  public String device = "auto";

  @Parameter(
      names = "--threads",
      description = "Threads for each job (default: the allocated cores, shared out)")
  public @Nullable Integer threads;

  @Parameter(
      names = "--kernels",
      description =
          "fused (the default on a CPU), cuda (the default on a GPU) or portable (ND4J alone)")
  public @Nullable String kernels;
}
