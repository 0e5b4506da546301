package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.FixedContext;
import roadcast.models.internal.neural.fit.NetworkSpec.Design;
import roadcast.models.internal.neural.graph.GraphVariable;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.networks.DefinedNetwork;
import roadcast.models.internal.neural.networks.GraphWaveNet;
import roadcast.models.internal.neural.networks.Staeformer;
import roadcast.models.network.Axis;
import roadcast.models.network.GradientCheck;
import roadcast.models.network.NetworkModel;
import roadcast.models.network.Variable;

/** Networks of the public API: what a definition makes, and what it is refused. */
class DefinedNetworkTest {
  private static Design design(NetworkModel model, int nodes) {
    FixedContext context = Roads.context(Roads.speeds(nodes, 30), nodes, 0, null, network -> {});
    DefinedNetwork spec = new DefinedNetwork(model);
    return spec.design(
        new Dimensions(nodes, 1, 12, 12),
        Scaler.none(context.training(), context.profile()),
        spec.prepare(context.graph(), 288));
  }

  private static Arguments refused(NetworkModel model, String message) {
    return arguments(message, model);
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        refused(
            net -> {
              net.scope("block");
              Variable x = net.readings().linear(8);
              return x.plus(x).plus(x.conv(2, 2, 8));
            },
            "the layer block.plus-2 cannot combine [12][5][B][8] with [10][5][B][8]"),
        refused(
            net -> net.readings().join(net.parameter(1, 4, 2, 1)),
            "the layer join cannot combine [12][5][B][1] with [1][4][1][2]"),
        refused(
            net -> net.readings().gatedConv(3, 6, 4),
            "gated-conv spans 13 steps, and is given [12][5][B][1]"),
        refused(net -> net.readings().lastSteps(13), "cannot take 13 steps of [12][5][B][1]"),
        refused(
            net -> net.readings().linear(6).attention(Axis.NODES, 4),
            "[12][5][B][6] into 4 even groups"),
        refused(
            net -> net.readings().scores(net.readings().linear(2), Axis.STEPS, 1),
            "the queries [12][5][B][1] against the keys [12][5][B][2]"),
        refused(
            net -> net.parameter(1, 5, 4, 1).weigh(net.readings(), Axis.NODES, 1),
            "the weights [1][5][1][4] to the values [12][5][B][1]"),
        refused(
            net -> net.readings().lastSteps(1).scores(net.readings(), Axis.STEPS, 1),
            "as many steps"),
        refused(net -> net.readings().linear(1 << 30).stepsToChannels(), "too many channels"),
        refused(net -> null, "a variable is null"),
        refused(net -> net.parameter(1, 5, 12, 1), "the same for every window"),
        refused(net -> net.readings().linear(0), "linear was given a size of 0"),
        refused(net -> net.alongEdges(net.readings()), "needsGraph() is false"),
        refused(
            net -> net.readings().linear(12),
            "output is [12][5][B][12], and a forecast is [1][5][B][12]"),
        refused(net -> net.readings().stepsToChannels(), "nothing to learn"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void aMistakeIsNamedWhenTheNetworkIsBuilt(String message, NetworkModel model) {
    assertThatThrownBy(() -> design(model, 5))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void whatNothingReadsIsLeftOutAndALinearLayerTakesInItsNeighbours() {
    NetworkModel model =
        net -> {
          Variable x = net.readings().stepsToChannels();
          x.linear(99);
          Variable shared = x.join(x.tanh()).linear(12);
          return shared.relu().plus(shared).linear(12).relu();
        };
    assertThat(design(model, 5).graph().vertices())
        .map(LayerGraph.Vertex::name)
        .containsExactly("steps-to-channels", "tanh", "linear-2", "relu", "plus", "linear-3");
  }

  /** The authors' Graph WaveNet has 309,400, of which its output reads all but 15,712. */
  @Test
  void thePublishedNetworksHaveTheirAuthorsSizesOn207Nodes() {
    int unusedResiduals = 8 * (32 * 32 + 32);
    int lastDiffusionAndNorm = 7 * 32 * 32 + 32 + 64;
    assertThat(design(GraphWaveNet.DEFAULTS, 207).graph().trained())
        .isEqualTo(309_400 - unusedResiduals - lastDiffusionAndNorm);
    assertThat(design(Staeformer.DEFAULTS, 207).graph().trained()).isEqualTo(1_258_980);
  }

  @Test
  void theGradientCheckPassesADefinitionAndNamesAWrongGradient() {
    GradientCheck.require(Small.WAVENET, 2, 4, 2);
    Layer halving =
        (x, pass) ->
            new Layer.Activation(
                x,
                dy -> {
                  pass.kernels().ops().scale(dy.matrix(), 0.5, 0, dy.matrix());
                  return dy;
                });
    NetworkModel wrong =
        net ->
            ((GraphVariable) net.readings().stepsToChannels().linear(3))
                .through("halving", halving)
                .linear(2);
    assertThatThrownBy(() -> GradientCheck.require(wrong, 1, 4, 2))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("linear.weights");
  }
}
