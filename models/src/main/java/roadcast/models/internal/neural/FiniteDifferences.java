package roadcast.models.internal.neural;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.buffer.DataType;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.TrainingSettings.Loss;
import roadcast.models.internal.neural.fit.NetworkSpec.Design;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.inputs.CalendarEncoding;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.cpu.FusedKernels;
import roadcast.models.internal.neural.kernels.nd4j.PortableKernels;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.networks.DefinedNetwork;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.Network;
import roadcast.models.internal.neural.runtime.NetworkInputs;
import roadcast.models.network.NetworkModel;

/**
 * Holds a network's gradient against the change of its loss, on a small ring of made-up readings.
 */
public final class FiniteDifferences {
  private static final int NODES = 5;
  private static final int BATCH = 3;
  private static final int SLOTS = 24;
  private static final Criterion SQUARES = new Criterion(Loss.MSE, 1);

  /** So small that it seldom crosses the corner of a ReLU. */
  private static final double STEP = 1e-7;

  /** As a share of the length of a parameter's gradient. */
  private static final double TOLERANCE = 1e-3;

  private final LayerGraph graph;
  private final NetworkInputs inputs;
  private final HostTensor labels;

  private FiniteDifferences(LayerGraph graph, Shape input, int horizon) {
    this.graph = graph;
    HostTensor calendar =
        new HostTensor(new Shape(input.steps(), 1, BATCH, CalendarEncoding.CHANNELS));
    SplittableRandom random = new SplittableRandom(0);
    for (int i = 0; i < calendar.values().length; i++) {
      calendar.values()[i] = random.nextInt(3);
    }
    inputs =
        NetworkInputs.of(
            noise(input.withBatch(BATCH), -1, random), Map.of(SideInput.CALENDAR, calendar));
    labels = noise(new Shape(3, NODES, BATCH, horizon), 0, random);
  }

  /** A sentence for each parameter whose gradient is wrong. */
  public static List<String> faults(NetworkModel model, int features, int window, int horizon) {
    RoadGraph.Builder ring = RoadGraph.builder(NODES);
    IntStream.range(0, NODES).forEach(node -> ring.add(node, (node + 1) % NODES, 1));
    DefinedNetwork spec = new DefinedNetwork(model);
    float[] ones = new float[features * NODES];
    Arrays.fill(ones, 1);
    Design design =
        spec.design(
            new Dimensions(NODES, features, window, horizon),
            new Scaler(NODES, new float[ones.length], ones),
            spec.prepare(ring.add(0, 2, 0.5f).build(), SLOTS));
    return new FiniteDifferences(design.graph(), design.encoding().input(), horizon).faults();
  }

  private List<String> faults() {
    List<String> faults = new ArrayList<>();
    try (Kernels exact = new PortableKernels(DataType.DOUBLE, 1);
        Kernels fused = new FusedKernels(1);
        Network reference = start(exact);
        Network fast = start(fused)) {
      double loss = loss(reference);
      float[] gradient = reference.gradient().read();
      loss(fast);
      float[] single = fast.gradient().read();
      SplittableRandom random = new SplittableRandom(1);
      int start = 0;
      for (LayerGraph.Vertex vertex : graph.vertices()) {
        for (Parameter parameter :
            vertex.operator().parameters().stream().filter(Parameter::trained).toList()) {
          float[] direction = noise(new Shape(1, 1, 1, parameter.length()), -1, random).values();
          double slope = product(gradient, start, direction);
          float[] own = Arrays.copyOfRange(gradient, start, start + direction.length);
          // Rounding leaves a gradient that should be 0 at a small share of the loss.
          double allowed = TOLERANCE * Math.sqrt(product(own, 0, own)) + 1e-5 * loss;
          double measured = measuredSlope(reference, start, direction);
          double quick = product(single, start, direction);
          if (!(Math.abs(slope - measured) <= allowed && Math.abs(slope - quick) <= allowed)) {
            faults.add(
                String.format(
                    Locale.ROOT,
                    "Along %s.%s the loss has the slope %g, but the gradient gives %g in double precision and %g in single.",
                    vertex.name(),
                    parameter.name(),
                    measured,
                    slope,
                    quick));
          }
          start += direction.length;
        }
      }
    }
    return faults;
  }

  /** Weights that start at 0 or 1 would hide faults, so each is moved a little. */
  private Network start(Kernels kernels) {
    Network network = new Network(graph, kernels);
    SplittableRandom random = new SplittableRandom(2);
    network.initialize(random);
    float[] values = network.parameters().read();
    for (int i = 0; i < network.trained(); i++) {
      values[i] += (float) random.nextDouble(-0.05, 0.05);
    }
    network.parameters().write(values);
    return network;
  }

  /** Every call draws the same masks. */
  private double loss(Network network) {
    return network.backpropagate(inputs, labels, SQUARES, new SplittableRandom(3));
  }

  private double measuredSlope(Network network, int start, float[] direction) {
    Matrix values = network.parameters().columns(start, direction.length);
    Ops ops = network.kernels().ops();
    try (Storage storage = network.kernels().workspace().allocate(direction.length)) {
      Matrix step = storage.row();
      step.write(direction);
      ops.scale(step, STEP, 0, step);
      ops.add(step, values);
      double ahead = loss(network);
      ops.subtract(values, step, values);
      ops.subtract(values, step, values);
      double behind = loss(network);
      ops.add(step, values);
      return (ahead - behind) / (2 * STEP);
    }
  }

  private static double product(float[] values, int start, float[] others) {
    return IntStream.range(0, others.length)
        .mapToDouble(i -> (double) values[start + i] * others[i])
        .sum();
  }

  private static HostTensor noise(Shape shape, double least, SplittableRandom random) {
    return new HostTensor(shape, KernelProbe.uniform((int) shape.length(), least, random));
  }
}
