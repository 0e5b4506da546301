package roadcast.models.internal.neural;

import java.util.List;
import java.util.function.Consumer;
import roadcast.datasets.RoadGraph;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.internal.neural.layers.Layer;

/** The settings of a model that is one network over all nodes of a part. */
public interface NetworkSpec extends ModelSpec {
  /**
   * A network's definition.
   *
   * @param layers from the input to one step whose channels are the horizon
   * @param steps of the input: the window, or more if the layers need it padded
   * @param saver stores what {@link NetworkSpec#restore} needs
   */
  record Design(List<Layer> layers, int steps, Consumer<ModelState> saver) {}

  /** The sizes of a network's input and output. */
  record Dimensions(int nodes, int features, int window, int horizon) {}

  Design design(Dimensions dimensions, RoadGraph graph);

  Design restore(Dimensions dimensions, ModelState state);

  @Override
  default Forecaster fit(FitContext context) {
    return NetworkForecaster.fit(this, context);
  }

  @Override
  default Forecaster load(ModelState state, Compute compute) {
    return NetworkForecaster.load(this, state, compute);
  }
}
