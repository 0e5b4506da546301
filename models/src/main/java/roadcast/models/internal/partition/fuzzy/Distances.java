package roadcast.models.internal.partition.fuzzy;

/** How unlike two nodes are. */
@FunctionalInterface
interface Distances {
  /** The same in both directions; NaN where it is not known. */
  double between(int node, int other);
}
