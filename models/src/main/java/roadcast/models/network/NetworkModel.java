package roadcast.models.network;

import java.util.Optional;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.ModelType;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.networks.DefinedNetwork;

/**
 * The settings of a neural model, as a record whose components are the keys of the {@code model}
 * section. Roadcast derives the backward pass, and trains it on any of its kernels. A {@link
 * ModelType} gives it a name.
 */
public interface NetworkModel extends ModelSpec {
  /**
   * Builds the neural model. It is called again whenever a run is opened, and must then give the
   * same.
   *
   * @return the target's forecast, scaled as its readings are: one step of all nodes, with a
   *     channel for each step of the horizon
   */
  Variable define(Net net);

  @Override
  default Optional<TrainingSettings> trainingDefaults() {
    return Optional.of(TrainingSettings.DEFAULTS);
  }

  @Override
  default Forecaster fit(FitContext context) {
    return new DefinedNetwork(this).fit(context);
  }

  @Override
  default Forecaster load(ModelState state, Compute compute) {
    return new DefinedNetwork(this).load(state, compute);
  }
}
