package roadcast.models.internal.neural;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Require;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.ModelType;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.kernels.SparseMatrix;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.layers.Dropout;
import roadcast.models.internal.neural.layers.GatedTemporalConv;
import roadcast.models.internal.neural.layers.GraphConv;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.LayerNorm;

/**
 * The spatio-temporal graph convolutional network of Yu, Yin and Zhu (2018), forecasting all steps
 * at once.
 *
 * @param channels of a block's first temporal, graph, and second temporal convolution
 * @param kernel the steps that a temporal convolution reads
 * @param order the number of Chebyshev polynomials; one more than the hops that they reach
 * @param head the width of the output layers
 * @param dropout the probability of dropping each value that leaves a block
 */
public record Stgcn(
    int blocks,
    List<Integer> channels,
    int kernel,
    Convolution convolution,
    int order,
    int head,
    double dropout)
    implements NetworkSpec {

  public static final Stgcn DEFAULTS =
      new Stgcn(2, List.of(64, 16, 64), 3, Convolution.CHEBYSHEV, 3, 128, 0);

  private static final String OPERATOR = "graph";
  private static final int WIDEST = 2048;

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
    channels.forEach(width -> Require.between("channels", width, 1, WIDEST));
    Require.between("kernel", kernel, 1, 32);
    // Beyond 8, the polynomials' coefficients would cost single precision too many digits.
    Require.between("order", order, 1, 8);
    Require.between("head", head, 1, WIDEST);
    Require.fraction("dropout", dropout);
  }

  private List<Layer> layers(Dimensions size, int steps, SparseMatrix operator) {
    List<Layer> layers = new ArrayList<>();
    int width = size.features();
    for (int block = 0; block < blocks; block++) {
      layers.add(new GatedTemporalConv(kernel, width, channels.get(0)).squeezedTo(channels.get(1)));
      layers.add(
          switch (convolution) {
            case CHEBYSHEV -> GraphConv.chebyshev(operator, channels.get(1), order);
            case FIRST_ORDER -> GraphConv.firstOrder(operator, channels.get(1));
          });
      width = channels.get(2);
      layers.add(new GatedTemporalConv(kernel, channels.get(1), width));
      layers.add(new LayerNorm(size.nodes(), width));
      if (dropout > 0) {
        layers.add(new Dropout(dropout));
      }
    }
    layers.add(new GatedTemporalConv(steps - stepsConsumed(), width, head));
    layers.add(new LayerNorm(size.nodes(), head));
    layers.add(Dense.relu(head, head));
    layers.add(Dense.linear(head, size.horizon()));
    return layers;
  }

  /** Each temporal convolution shortens the sequence. */
  private int stepsConsumed() {
    return 2 * blocks * (kernel - 1);
  }

  @Override
  public Design design(Dimensions dimensions, RoadGraph graph) {
    return design(
        dimensions,
        switch (convolution) {
          case CHEBYSHEV -> GraphOperators.scaledLaplacian(graph);
          case FIRST_ORDER -> GraphOperators.renormalizedAdjacency(graph);
        });
  }

  @Override
  public Design restore(Dimensions dimensions, ModelState state) {
    return design(dimensions, SparseMatrix.load(state, OPERATOR));
  }

  private Design design(Dimensions dimensions, SparseMatrix operator) {
    int steps = Math.max(dimensions.window(), stepsConsumed() + 1);
    return new Design(
        layers(dimensions, steps, operator), steps, state -> operator.save(state, OPERATOR));
  }

  @Override
  public Optional<TrainingSettings> trainingDefaults() {
    return Optional.of(TrainingSettings.DEFAULTS);
  }

  @Override
  public boolean needsGraph() {
    return true;
  }

  /** Registers {@code stgcn}. */
  public static final class Type implements ModelType {
    public Type() {}

    @Override
    public String name() {
      return "stgcn";
    }

    @Override
    public ModelSpec defaults() {
      return DEFAULTS;
    }
  }
}
