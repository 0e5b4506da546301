package roadcast.training.internal.pipeline;

import java.util.Optional;
import roadcast.datasets.internal.read.StatedSize;
import roadcast.datasets.internal.read.series.ReadingsSize;
import roadcast.datasets.internal.settings.SplitSettings;
import roadcast.datasets.internal.support.HeapGuard;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.partition.WholeSpec;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.settings.Settings;

/** Refuses a network, or its examples, that the memory cannot hold, before the data is read. */
final class ExampleRoom {
  private ExampleRoom() {}

  /**
   * Goes by the header of the readings' file, where that tells enough.
   *
   * @param onCpu how the fit computes, unless that is on a card
   */
  static void requireBeforeReading(Settings settings, Optional<ComputeSpec> onCpu) {
    if (settings.split() instanceof SplitSettings.Shares shares
        && (bytes(settings, 1) > 0 || MemoryRehearsal.covers(settings))) {
      StatedSize.of(settings.data())
          .ifPresent(
              size -> {
                int steps = shares.cut(size.steps()).trainingEnd();
                ReadingsSize training = new ReadingsSize(steps, size.nodes(), size.features());
                require(settings, training);
                onCpu.ifPresent(compute -> MemoryRehearsal.require(settings, training, compute));
              });
    }
  }

  private static void require(Settings settings, ReadingsSize training) {
    HeapGuard.requireRoom(
        (long) training.steps() * training.nodes() * bytes(settings, training.features()),
        "partition.method",
        "the examples of " + settings.model().type() + " on " + training,
        "Split the road network with partition.method, shorten the data with data.last");
  }

  /** The sizes of parts are not known until they are made. */
  private static int bytes(Settings settings, int features) {
    return settings.partition().spec() instanceof WholeSpec
            && settings.model().spec() instanceof NetworkSpec network
        ? network.exampleBytes(features)
        : 0;
  }
}
