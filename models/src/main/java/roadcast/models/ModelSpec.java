package roadcast.models;

import java.util.Optional;

/** A model's settings, as an immutable record that checks its values. */
public interface ModelSpec {
  /**
   * Fits the model to one subgraph of a road network. The same context gives the same forecaster.
   */
  Forecaster fit(FitContext context);

  /**
   * Restores a forecaster that these settings fitted, from what it {@link Forecaster#save saved}.
   */
  Forecaster load(ModelState state, Compute compute);

  /** The defaults of the {@code training} section; empty for a model that uses no trainer. */
  default Optional<TrainingSettings> trainingDefaults() {
    return Optional.empty();
  }

  /** Whether it reads the graph, so that one must be learned where none is given. */
  default boolean needsGraph() {
    return false;
  }

  /** The {@code partition.method} that it takes unless told otherwise. */
  default String defaultPartition() {
    return "none";
  }
}
