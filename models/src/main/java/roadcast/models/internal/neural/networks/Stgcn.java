package roadcast.models.internal.neural.networks;

import java.util.List;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.graph.GraphVariable;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.WindowEncoding;
import roadcast.models.internal.neural.layers.GatedTemporalConv;
import roadcast.models.internal.neural.layers.GraphConv;
import roadcast.models.internal.neural.layers.LayerNorm;

/**
 * The spatio-temporal graph convolutional network of <a href="https://arxiv.org/abs/1709.04875">Yu,
 * Yin and Zhu (2018)</a>, forecasting all steps at once.
 *
 * @param channels of a block's first temporal, graph, and second temporal convolution
 * @param kernel the steps that a temporal convolution reads
 * @param order the number of Chebyshev polynomials; one more than the hops that they reach
 * @param head the width of the output layers
 * @param dropout the probability of dropping each value that leaves a block
 * @param timeOfDay whether each step also has the sine and cosine of its time of day
 */
public record Stgcn(
    int blocks,
    List<Integer> channels,
    int kernel,
    Convolution convolution,
    int order,
    int head,
    double dropout,
    boolean timeOfDay)
    implements NetworkSpec {

  public static final Stgcn DEFAULTS =
      new Stgcn(2, List.of(64, 16, 64), 3, Convolution.CHEBYSHEV, 3, 128, 0, false);

  private static final String OPERATOR = "graph";

  /** The kind of graph convolution. */
  public enum Convolution {
    CHEBYSHEV,
    FIRST_ORDER
  }

  public Stgcn {
    channels = List.copyOf(channels);
    Require.between("blocks", blocks, 1, 16);
    Require.that(
        channels.size() == 3,
        "channels",
        "it has " + channels.size() + " numbers",
        "Give three, such as [64, 16, 64]");
    channels.forEach(width -> Widths.require("channels", width));
    Require.between("kernel", kernel, 1, 32);
    // Beyond 8, the polynomials' coefficients would cost single precision too many digits.
    Require.between("order", order, 1, 8);
    Widths.require("head", head);
    Require.fraction("dropout", dropout);
  }

  private GraphVariable define(GraphVariable input, SparseMatrix operator, int horizon) {
    GraphVariable x = input;
    for (int block = 1; block <= blocks; block++) {
      x.builder().scope("block" + block);
      x =
          x.through(
              "gate",
              new GatedTemporalConv(kernel, x.channels(), channels.get(0))
                  .withBottleneck(channels.get(1)));
      x =
          x.through(
              "graph-conv",
              switch (convolution) {
                case CHEBYSHEV -> GraphConv.chebyshev(operator, x.channels(), order);
                case FIRST_ORDER -> GraphConv.firstOrder(operator, x.channels());
              });
      x = gatedAndNormalised(x, kernel, channels.get(2)).dropout(dropout);
    }
    x.builder().scope("head");
    return gatedAndNormalised(x, x.steps(), head).linear(head).relu().linear(horizon);
  }

  private static GraphVariable gatedAndNormalised(GraphVariable x, int taps, int width) {
    return x.through("gate", new GatedTemporalConv(taps, x.channels(), width))
        .through("layer-norm", new LayerNorm(x.nodes(), width));
  }

  /** Each temporal convolution shortens the sequence. */
  private int stepsConsumed() {
    return 2 * blocks * (kernel - 1);
  }

  @Override
  public ModelState prepare(FitContext context) {
    SparseMatrix operator =
        switch (convolution) {
          case CHEBYSHEV -> GraphOperators.scaledLaplacian(context.graph());
          case FIRST_ORDER -> GraphOperators.renormalizedAdjacency(context.graph());
        };
    ModelState state = new ModelState();
    operator.save(state, OPERATOR);
    return state;
  }

  @Override
  public Design design(Dimensions size, Scaler scaler, ModelState prepared) {
    int steps = Math.max(size.window(), stepsConsumed() + 1);
    WindowEncoding encoding = new WindowEncoding(size, scaler, steps, timeOfDay, false);
    return Design.of(
        encoding, x -> define(x, SparseMatrix.load(prepared, OPERATOR), size.horizon()));
  }

  @Override
  public boolean needsGraph() {
    return true;
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("stgcn", DEFAULTS);
    }
  }
}
