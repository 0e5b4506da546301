package roadcast.datasets.internal.simulation;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Records the traffic as detectors would: averaged over an interval, with noise and outages. */
final class Sensors {
  /** Steps are made for all links at once but stored by link, so they are turned in blocks. */
  private static final int BLOCK = 32;

  private static final float RELATIVE_NOISE = 0.015f;
  private static final double SECONDS_BETWEEN_OUTAGES = 10.0 * Demand.SECONDS_PER_DAY;
  private static final double MEAN_OUTAGE_SECONDS = 2 * 3_600;
  private static final double STEPS_BETWEEN_LOST_READINGS = 500;

  private Sensors() {}

  /** Fills {@code series}, [link][step], with steps that last {@code seconds}. */
  static void record(
      SimulatedNetwork network,
      int seconds,
      long seed,
      float[][] series,
      Consumer<Simulator.Incident> witness) {
    int links = series.length;
    int steps = series[0].length;
    SplittableRandom random = new SplittableRandom(seed);
    int ticks = ticksPerStep(seconds);
    Traffic traffic = new Traffic(network, (double) seconds / ticks, random.nextLong(), witness);
    Noise noise = new Noise(links, random.nextLong());
    float[][] block = new float[Math.min(BLOCK, steps)][links];
    for (int first = 0; first < steps; first += BLOCK) {
      int size = Math.min(BLOCK, steps - first);
      for (int step = 0; step < size; step++) {
        measure(traffic, ticks, noise.next(), block[step]);
      }
      for (int link = 0; link < links; link++) {
        for (int step = 0; step < size; step++) {
          series[link][first + step] = block[step][link];
        }
      }
    }
    for (float[] readings : series) {
      erase(readings, SECONDS_BETWEEN_OUTAGES / seconds, MEAN_OUTAGE_SECONDS / seconds, random);
      erase(readings, STEPS_BETWEEN_LOST_READINGS, 0, random);
    }
  }

  static int ticksPerStep(int seconds) {
    return (seconds - 1) / Traffic.LONGEST_TICK_SECONDS + 1;
  }

  private static void measure(Traffic traffic, int ticks, float[] errors, float[] speeds) {
    Arrays.fill(speeds, 0);
    for (int tick = 0; tick < ticks; tick++) {
      traffic.advance(speeds);
    }
    float share = 1f / ticks;
    for (int link = 0; link < speeds.length; link++) {
      speeds[link] *= share * (1 + RELATIVE_NOISE * errors[link]);
    }
  }

  /** Erases stretches of one step or more, whose spacing and length have these means, in steps. */
  private static void erase(
      float[] readings, double spacing, double length, SplittableRandom random) {
    double at = spacing * Noise.exponential(random);
    while (at < readings.length) {
      double end = at + Math.max(1, length * Noise.exponential(random));
      Arrays.fill(readings, (int) at, (int) Math.min(readings.length, end), Float.NaN);
      at = end + spacing * Noise.exponential(random);
    }
  }
}
