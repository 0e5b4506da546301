package roadcast.datasets.internal.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Crashes and breakdowns: they strike links at random, more often in heavy traffic. */
final class Incidents {
  /** Per link, were demand 1 all day. */
  private static final double PER_DAY = 0.25;

  private static final double SHORTEST_SECONDS = 20 * 60;
  private static final double LONGEST_SECONDS = 90 * 60;

  private final int links;
  private final SplittableRandom random;
  private final Consumer<Simulator.Incident> witness;
  private final List<Simulator.Incident> active = new ArrayList<>();

  /** The expected number of incidents that is still to pass before the next one. */
  private double untilNext;

  Incidents(int links, long seed, Consumer<Simulator.Incident> witness) {
    this.witness = witness;
    this.links = links;
    random = new SplittableRandom(seed);
    untilNext = Noise.exponential(random);
  }

  /** Lets a tick pass, and raises the pressure on each stricken link to its incident's severity. */
  void advance(double now, double tick, Demand demand, float[] pressure) {
    untilNext -= PER_DAY * links * demand.mean() * tick / Demand.SECONDS_PER_DAY;
    while (untilNext < 0) {
      active.add(
          new Simulator.Incident(
              random.nextInt(links),
              (float) random.nextDouble(0.7, 1),
              now,
              now + random.nextDouble(SHORTEST_SECONDS, LONGEST_SECONDS)));
      witness.accept(active.get(active.size() - 1));
      untilNext += Noise.exponential(random);
    }
    active.removeIf(incident -> incident.end() < now);
    for (Simulator.Incident incident : active) {
      pressure[incident.link()] = Math.max(pressure[incident.link()], incident.severity());
    }
  }
}
