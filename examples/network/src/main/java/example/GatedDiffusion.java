package example;

import roadcast.datasets.BadInputException;
import roadcast.models.ModelSpec;
import roadcast.models.ModelType;
import roadcast.models.network.Net;
import roadcast.models.network.NetworkModel;
import roadcast.models.network.Variable;

/**
 * A neural model that gates each node's window against its neighbours', and forecasts the change.
 */
public final class GatedDiffusion implements ModelType {
  @Override
  public String name() {
    return "gated-diffusion";
  }

  @Override
  public ModelSpec defaults() {
    return new Spec(32, 2);
  }

  /** The components are the keys of the {@code model} section. */
  public record Spec(int width, int blocks) implements NetworkModel {
    public Spec {
      if (blocks < 0) {
        throw new BadInputException("blocks", "it is below 0", "Give 0 or more");
      }
    }

    @Override
    public Variable define(Net net) {
      Variable readings = net.readings();
      Variable x =
          readings
              .stepsToChannels()
              .linear(width)
              .plus(net.timeOfDayEmbedding(width).lastSteps(1))
              .plus(net.parameter(1, readings.nodes(), width, 0.1));
      for (int block = 1; block <= blocks; block++) {
        net.scope("block" + block);
        Variable around = x.join(net.alongEdges(x), net.againstEdges(x));
        x = x.plus(around.linear(width).tanh().times(around.linear(width).sigmoid())).layerNorm();
      }
      net.scope("head");
      return x.linear(net.horizon()).plus(readings.lastSteps(1).channels(0, 1));
    }

    @Override
    public boolean needsGraph() {
      return true;
    }
  }
}
