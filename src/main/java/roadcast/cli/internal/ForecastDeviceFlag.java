package roadcast.cli.internal;

import com.beust.jcommander.Parameter;

/** The flag that says where a trained model forecasts. */
public final class ForecastDeviceFlag {
  @Parameter(
      names = "--device",
      description = "cpu (the default), auto, cuda, or cards such as cuda:0,1")
  public String name = "cpu";
}
