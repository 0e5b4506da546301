package roadcast.datasets.internal.simulation;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.simulation.StreetPlan.Link;

/**
 * The state of every link, moved on tick by tick. Each rule is one loop over plain arrays, which
 * the JIT vectorises; only the two that follow edges gather.
 */
final class Traffic {
  /** The time in which a queue or a surge passes from one link to the next, roughly. */
  private static final double CROSSING_SECONDS = 360;

  /** Longer ticks would make the queues' speed depend on the interval. */
  static final int LONGEST_TICK_SECONDS = 150;

  private static final double SHARE_OF_BOTTLENECKS = 0.03;

  /** The load at which a link starts to break down. */
  private static final float CRITICAL_LOAD = 0.9f;

  private final double tick;
  private final long demandSeed;
  private final Incidents incidents;
  private final Noise noise;

  // By edge.
  private final int[] sources;
  private final int[] targets;
  private final float[] weights;

  /** The link that most of a link's traffic comes from; itself, if none. */
  private final int[] feeder;

  /** In km/h. */
  private final float[] freeFlowSpeed;

  // A link's load, its demand over its capacity, per unit of each kind of demand.
  private final float[] inboundLoad;
  private final float[] outboundLoad;

  /** Demand's relative departure from the usual; it travels downstream. */
  private final float[] surge;

  /** From 0, flowing, to 1, at a crawl; it travels upstream. */
  private final float[] queue;

  private final float[] load;
  private final float[] pressure;
  private final float[] arriving;
  private long ticks;

  /** Starts on empty roads, at a Monday's midnight. A tick is in seconds. */
  Traffic(SimulatedNetwork network, double tick, long seed, Consumer<Simulator.Incident> witness) {
    int links = network.links().size();
    SplittableRandom random = new SplittableRandom(seed);
    this.tick = tick;
    demandSeed = random.nextLong();
    incidents = new Incidents(links, random.nextLong(), witness);
    noise = new Noise(links, random.nextLong());
    surge = new float[links];
    queue = new float[links];
    load = new float[links];
    pressure = new float[links];
    arriving = new float[links];
    freeFlowSpeed = new float[links];
    inboundLoad = new float[links];
    outboundLoad = new float[links];
    for (int i = 0; i < links; i++) {
      Link link = network.links().get(i);
      freeFlowSpeed[i] = (float) ((link.isMotorway() ? 105 : 65) * random.nextDouble(0.94, 1.06));
      // The first link is always a bottleneck, so that the smallest towns have rush hours too.
      boolean bottleneck = i == 0 || random.nextDouble() < SHARE_OF_BOTTLENECKS;
      double peak = bottleneck ? random.nextDouble(1.05, 1.3) : random.nextDouble(0.6, 0.8);
      inboundLoad[i] = (float) (peak * (1 - link.outwardness()) / 2);
      outboundLoad[i] = (float) peak - inboundLoad[i];
    }

    RoadGraph graph = network.graph();
    sources = new int[graph.edges()];
    targets = new int[graph.edges()];
    weights = new float[graph.edges()];
    feeder = IntStream.range(0, links).toArray();
    float[] heaviest = new float[links];
    for (int from = 0; from < links; from++) {
      for (int edge = graph.firstEdge(from); edge < graph.firstEdge(from + 1); edge++) {
        int to = graph.target(edge);
        sources[edge] = from;
        targets[edge] = to;
        weights[edge] = graph.weight(edge);
        if (weights[edge] > heaviest[to]) {
          heaviest[to] = weights[edge];
          feeder[to] = from;
        }
      }
    }
  }

  /** Lets a tick pass, and adds each link's speed to {@code speeds}. */
  void advance(float[] speeds) {
    double now = ticks++ * tick;
    float rate = (float) (tick / CROSSING_SECONDS);
    Demand demand = Demand.at(now, demandSeed);
    moveSurges(rate);
    loadLinks(demand.inbound(), demand.outbound());
    feelQueuesAhead();
    pressLinks();
    incidents.advance(now, tick, demand, pressure);
    moveQueues(rate);
    addSpeeds(speeds);
  }

  private void moveSurges(float rate) {
    for (int i = 0; i < surge.length; i++) {
      arriving[i] = surge[feeder[i]];
    }
    float[] shocks = noise.next();
    float size = 0.03f * (float) Math.sqrt(rate);
    for (int i = 0; i < surge.length; i++) {
      surge[i] += rate * (0.95f * arriving[i] - surge[i]) + size * shocks[i];
    }
  }

  private void loadLinks(float inbound, float outbound) {
    for (int i = 0; i < load.length; i++) {
      load[i] = (inbound * inboundLoad[i] + outbound * outboundLoad[i]) * (1 + surge[i]);
    }
  }

  private void feelQueuesAhead() {
    Arrays.fill(pressure, 0);
    for (int edge = 0; edge < sources.length; edge++) {
      int from = sources[edge];
      pressure[from] = Math.max(pressure[from], weights[edge] * queue[targets[edge]]);
    }
  }

  /** A queue fades from link to link, and the faster the emptier the road. */
  private void pressLinks() {
    for (int i = 0; i < pressure.length; i++) {
      float spillback = pressure[i] * Math.min(0.95f, 0.78f + 0.4f * load[i]);
      pressure[i] = Math.max(spillback, Math.min(1, 4 * (load[i] - CRITICAL_LOAD)));
    }
  }

  private void moveQueues(float rate) {
    for (int i = 0; i < queue.length; i++) {
      // The floor keeps a fading queue from reaching subnormal numbers, which are slow.
      queue[i] = Math.max(1e-6f, queue[i] + rate * (pressure[i] - queue[i]));
    }
  }

  private void addSpeeds(float[] speeds) {
    for (int i = 0; i < speeds.length; i++) {
      float jam = queue[i] * queue[i] * (3 - 2 * queue[i]);
      speeds[i] += freeFlowSpeed[i] * (1 - 0.12f * load[i]) * (1 - 0.8f * jam);
    }
  }
}
