package roadcast.models.internal.partition.scsc;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An immutable set of nodes. Sets are ordered largest first, and then by their nodes. */
final class NodeSet implements Comparable<NodeSet> {
  private final int[] nodes;
  private final int hash;

  /** Takes over distinct nodes in ascending order. */
  NodeSet(int... nodes) {
    this.nodes = nodes;
    this.hash = Arrays.hashCode(nodes);
  }

  /** The nodes in ascending order, which the caller must not change. */
  int[] nodes() {
    return nodes;
  }

  int size() {
    return nodes.length;
  }

  boolean contains(NodeSet other) {
    for (int node : other.nodes) {
      if (Arrays.binarySearch(nodes, node) < 0) {
        return false;
      }
    }
    return true;
  }

  NodeSet union(NodeSet other) {
    int[] both = Arrays.copyOf(nodes, nodes.length + other.nodes.length);
    int size = nodes.length;
    for (int node : other.nodes) {
      if (Arrays.binarySearch(nodes, node) < 0) {
        both[size++] = node;
      }
    }
    Arrays.sort(both, 0, size);
    return new NodeSet(Arrays.copyOf(both, size));
  }

  @Override
  public int compareTo(NodeSet other) {
    return size() == other.size() ? Arrays.compare(nodes, other.nodes) : other.size() - size();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NodeSet that && hash == that.hash && Arrays.equals(nodes, that.nodes);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return Arrays.toString(nodes);
  }
}
