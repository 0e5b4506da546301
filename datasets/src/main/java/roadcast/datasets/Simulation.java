package roadcast.datasets;

import java.nio.file.Path;
import java.time.Duration;
import roadcast.datasets.internal.simulation.Simulator;
import roadcast.datasets.internal.store.ArrowStore;

/** Makes synthetic road networks with congestion that spreads. */
public final class Simulation {
  private Simulation() {}

  /**
   * Writes simulated speeds and their graph to an Arrow file, usable as {@code data.values}. The
   * file is marked synthetic, and so is everything made from it.
   */
  public static void write(int nodes, int days, Duration interval, long seed, Path file) {
    ArrowStore.write(Simulator.simulate(nodes, days, interval, seed), file);
  }
}
