package roadcast.models;

/** A partitioner's settings, as an immutable record that checks its values. */
public interface PartitionerSpec {
  /** Splits a road network. The same context gives the same partition. */
  Partition split(PartitionContext context);

  /** Whether it reads the graph, so that one must be learned where none is given. */
  default boolean needsGraph() {
    return true;
  }
}
