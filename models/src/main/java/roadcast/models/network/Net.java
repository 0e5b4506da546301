package roadcast.models.network;

/**
 * What a {@link NetworkModel} builds its neural model from. Under a partition, the nodes and the
 * graph are those of one subgraph. Roadcast alone implements this interface, and may add methods to
 * it.
 */
public interface Net {
  /** The number of steps to forecast. */
  int horizon();

  /** The window, scaled and with its gaps filled. Each feature is a channel, the target first. */
  Variable readings();

  /** At each step of the window, the share of its day that has passed: one node and one channel. */
  Variable timeOfDay();

  /** Likewise the day of the week, from 0 for Monday to 6. */
  Variable weekday();

  /** Learned channels for each step's time of day, which start at 0. */
  Variable timeOfDayEmbedding(int channels);

  /** Likewise for its day of the week. */
  Variable weekdayEmbedding(int channels);

  /** Learned values that all samples share. They start uniformly within {@code spread} of 0. */
  Variable parameter(int steps, int nodes, int channels, double spread);

  /**
   * At each node, the weighted mean of x over the nodes that its edges lead to: a step of a random
   * walk. The model's {@code needsGraph} must be true.
   */
  Variable alongEdges(Variable x);

  /** The same, over the nodes whose edges lead to it. */
  Variable againstEdges(Variable x);

  /** Puts a name before those of the layers that follow, as {@code describe} prints them. */
  void scope(String name);
}
