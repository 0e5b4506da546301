package roadcast.models.internal.neural.networks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import roadcast.datasets.internal.support.Require;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.NamedModel;
import roadcast.models.network.Axis;
import roadcast.models.network.Net;
import roadcast.models.network.NetworkModel;
import roadcast.models.network.Variable;

/**
 * Graph WaveNet, of <a href="https://arxiv.org/abs/1906.00121">Wu et al. (2019)</a>, figure 3. It
 * is written against the public API alone.
 *
 * @param blocks each has {@code layers} layers, whose dilations are 1, 2, 4 and so on
 * @param kernel the steps that a gated convolution reads
 * @param residual the channels between layers, as {@code gated} are those within one
 * @param skip the channels that each layer gives to the head, whose hidden layer has {@code head}
 * @param hops the powers of each random walk, and of the learned adjacency
 * @param rank of the learned adjacency; 0 for none
 * @param edges whether it diffuses along the graph's edges and against them
 */
public record GraphWaveNet(
    int blocks,
    int layers,
    int kernel,
    int residual,
    int gated,
    int skip,
    int head,
    int hops,
    int rank,
    boolean edges,
    double dropout)
    implements NetworkModel {
  public static final GraphWaveNet DEFAULTS =
      new GraphWaveNet(4, 2, 2, 32, 32, 256, 512, 2, 10, true, 0.3);

  public GraphWaveNet {
    Require.between("blocks", blocks, 1, 16);
    Require.between("layers", layers, 1, 8);
    Require.between("kernel", kernel, 1, 8);
    Widths.require("residual", residual);
    Widths.require("gated", gated);
    Widths.require("skip", skip);
    Widths.require("head", head);
    Require.between("hops", hops, 1, 8);
    Require.between("rank", rank, 0, 256);
    Require.fraction("dropout", dropout);
  }

  @Override
  public Variable define(Net net) {
    List<UnaryOperator<Variable>> walks = walks(net);
    int reach = 1 + blocks * (kernel - 1) * ((1 << layers) - 1);
    net.scope("start");
    Variable x = net.readings().join(net.timeOfDay()).padSteps(reach).linear(residual);
    Variable[] skips = new Variable[blocks * layers];
    for (int layer = 0; layer < skips.length; layer++) {
      net.scope("layer" + (layer + 1));
      Variable h = x.gatedConv(kernel, 1 << (layer % layers), gated);
      skips[layer] = h.lastSteps(1).linear(skip);
      // Nothing reads this of the last layer, so it is left out of the network.
      x =
          diffused(h, walks)
              .linear(residual)
              .dropout(dropout)
              .plus(x.lastSteps(h.steps()))
              .batchNorm();
    }
    net.scope("head");
    Variable sum = Stream.of(skips).reduce(Variable::plus).orElseThrow();
    return sum.relu().linear(head).relu().linear(net.horizon());
  }

  /** Both random walks, and the learned adjacency softmax(relu(E1 E2')). */
  private List<UnaryOperator<Variable>> walks(Net net) {
    List<UnaryOperator<Variable>> walks = new ArrayList<>();
    if (edges) {
      walks.add(net::alongEdges);
      walks.add(net::againstEdges);
    }
    if (rank > 0) {
      net.scope("adjacency");
      int nodes = net.readings().nodes();
      // That spread gives the variance 1.
      Variable sources = net.parameter(1, nodes, rank, Math.sqrt(3));
      Variable targets = net.parameter(1, nodes, rank, Math.sqrt(3));
      Variable adjacency = sources.scores(targets, Axis.NODES, 1).relu().softmax(1);
      walks.add(x -> adjacency.weigh(x, Axis.NODES, 1));
    }
    return walks;
  }

  /** [x, A x, A A x, ...] for each walk A. */
  private Variable diffused(Variable x, List<UnaryOperator<Variable>> walks) {
    return x.join(
        walks.stream()
            .flatMap(walk -> Stream.iterate(x, walk).skip(1).limit(hops))
            .toArray(Variable[]::new));
  }

  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return NetworkBlocks.training(20, 8, 0.003, 5);
  }

  @Override
  public boolean needsGraph() {
    return edges;
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("graph-wavenet", DEFAULTS);
    }
  }
}
