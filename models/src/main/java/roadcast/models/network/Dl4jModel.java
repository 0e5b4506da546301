package roadcast.models.network;

import java.util.Optional;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.networks.StockNetwork;

/**
 * The settings of a neural model of Deeplearning4j's own layers, as a record whose components are
 * the keys of the {@code model} section. It runs on ND4J's CPU or CUDA backend. The {@code
 * training} section gives its loss and its optimiser. A run stores only its weights, and calls
 * {@link #configure} again.
 */
public interface Dl4jModel extends ModelSpec {
  /**
   * A graph with one input and one output.
   *
   * @param channels the input is scaled readings [batch][channels][steps], with each node's
   *     features in turn
   * @param outputs the output is scaled forecasts [batch][outputs], with each node's horizon in
   *     turn
   */
  ComputationGraphConfiguration configure(int channels, int steps, int outputs);

  /** Whether each node goes through the graph alone, as a row of the batch. */
  default boolean perNode() {
    return false;
  }

  @Override
  default Optional<TrainingSettings> trainingDefaults() {
    return Optional.of(TrainingSettings.DEFAULTS);
  }

  @Override
  default Forecaster fit(FitContext context) {
    return new StockNetwork(this).fit(context);
  }

  @Override
  default Forecaster load(ModelState state, Compute compute) {
    return new StockNetwork(this).load(state, compute);
  }
}
