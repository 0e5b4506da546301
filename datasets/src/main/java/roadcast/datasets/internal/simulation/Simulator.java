package roadcast.datasets.internal.simulation;

import java.nio.FloatBuffer;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.HeapGuard;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Seeds;
import roadcast.datasets.internal.support.Words;

/** Makes a road network and its speeds, in km/h. The same arguments give the same data. */
public final class Simulator {
  private static final LocalDateTime A_MONDAY = LocalDateTime.of(2024, 1, 1, 0, 0);
  private static final int MOST_NODES = 1_000_000;
  private static final int MOST_DAYS = 3_660;

  /** Links times ticks. Long intervals need little memory, but no less work. */
  private static final long MOST_WORK = 100_000_000_000L;

  /** The network, the traffic's state and a series' wrappers. */
  private static final int OVERHEAD_BYTES_PER_NODE = 600;

  /** A crash or a breakdown, timed in seconds since the first step. */
  public record Incident(int link, float severity, double start, double end) {}

  private Simulator() {}

  /** A connected, directed network of {@code nodes} links, with speeds from a Monday on. */
  public static Dataset simulate(int nodes, int days, Duration interval, long seed) {
    return simulate(nodes, days, interval, seed, incident -> {});
  }

  /** The same, telling of each incident. */
  public static Dataset simulate(
      int nodes, int days, Duration interval, long seed, Consumer<Incident> witness) {
    Require.between("--nodes", nodes, 1, MOST_NODES);
    Require.between("--days", days, 1, MOST_DAYS);
    Require.that(
        interval.toNanosPart() == 0
            && interval.toSeconds() >= 1
            && interval.toSeconds() <= Demand.SECONDS_PER_DAY,
        "--interval",
        "it is not a whole number of seconds from 1s to 1d",
        "Give one such as 5m");
    int seconds = (int) interval.toSeconds();
    int steps = days * Demand.SECONDS_PER_DAY / seconds;
    float[][] series = allocate(nodes, steps, Sensors.ticksPerStep(seconds));
    SimulatedNetwork network = town(nodes, seed);
    Sensors.record(network, seconds, Seeds.derive(seed, 1), series, witness);
    Readings readings =
        Readings.wrap(
            Timeline.of(A_MONDAY, interval),
            IntStream.range(0, nodes).mapToObj(String::valueOf).toList(),
            List.of("speed"),
            new FloatBuffer[][] {
              Arrays.stream(series).map(FloatBuffer::wrap).toArray(FloatBuffer[]::new)
            });
    return new Dataset(readings, network.graph(), network.coordinates(), Quantity.SPEED, true);
  }

  /** The graph that {@link #simulate} gives for the same nodes and seed. */
  public static RoadGraph network(int nodes, long seed) {
    Require.between("--nodes", nodes, 1, MOST_NODES);
    return town(nodes, seed).graph();
  }

  private static SimulatedNetwork town(int nodes, long seed) {
    return SimulatedNetwork.grow(nodes, Seeds.derive(seed, 0));
  }

  private static float[][] allocate(int nodes, int steps, int ticksPerStep) {
    String size = Words.count(nodes, "node") + " by " + Words.count(steps, "step");
    Require.that(
        (long) nodes * steps * ticksPerStep <= MOST_WORK,
        "--nodes",
        size + " would take too long to simulate",
        "Lower --nodes or --days");
    return HeapGuard.allocate(
        nodes * ((long) steps * Float.BYTES + OVERHEAD_BYTES_PER_NODE),
        "--nodes",
        size,
        "Lower --nodes or --days, lengthen --interval",
        () -> new float[nodes][steps]);
  }
}
