package roadcast.training.internal.run;

/**
 * One part's nodes: those that it forecasts, with their weights, and then its halo. A run's targets
 * are its first features, and the part forecasts one of them or all.
 */
public final class PartLayout {
  private final int[] nodes;
  private final float[] weights;

  private final int firstTarget;
  private final int targets;

  PartLayout(int[] nodes, float[] weights, int firstTarget, int targets) {
    this.firstTarget = firstTarget;
    this.targets = targets;
    this.nodes = nodes;
    this.weights = weights;
  }

  /** The feature that its model is shown as the target. */
  public int firstTarget() {
    return firstTarget;
  }

  /** How many targets, from that one on, it forecasts. */
  public int targets() {
    return targets;
  }

  public boolean forecasts(int target) {
    return target >= firstTarget && target < firstTarget + targets;
  }

  /** The same nodes, for other targets. */
  PartLayout withTargets(int first, int count) {
    return new PartLayout(nodes, weights, first, count);
  }

  /** All nodes that it reads, as the network numbers them. */
  public int[] nodes() {
    return nodes.clone();
  }

  public int size() {
    return nodes.length;
  }

  /** How many of the nodes, from the first, it forecasts. */
  public int owned() {
    return weights.length;
  }

  /** The network's number for one of its nodes. */
  public int node(int index) {
    return nodes[index];
  }

  /** This part's share in the forecast for an owned node. */
  public float weight(int index) {
    return weights[index];
  }
}
