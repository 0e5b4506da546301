package roadcast.models;

import roadcast.datasets.Windows;

/** A fitted model of one subgraph. It is called by one thread at a time. */
public interface Forecaster extends AutoCloseable {
  /** How many steps before an origin it reads. */
  int history();

  /** The number of fitted values. */
  long parameters();

  /**
   * Forecasts the target, in its own units, at every node and from every origin.
   *
   * @param windows of the nodes that it was fitted on, {@link #history()} steps long
   * @param into has the windows' nodes and size, and the horizon that it was fitted for
   */
  void forecast(Windows windows, Predictions into);

  /** Stores all that {@link ModelSpec#load} needs. */
  void save(ModelState state);

  /** Frees native memory. */
  @Override
  default void close() {}
}
