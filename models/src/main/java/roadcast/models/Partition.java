package roadcast.models;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A road network's nodes in subgraphs. No subgraph is empty, and every node is in at least one; its
 * memberships sum to 1, and weight the forecasts of its subgraphs.
 */
public final class Partition {
  /** A node's share in a subgraph. */
  public record Member(int node, int part, double membership) {}

  private final int nodes;
  private final List<List<Member>> parts;

  private Partition(int nodes, List<List<Member>> parts) {
    this.nodes = nodes;
    this.parts = parts;
  }

  /**
   * Puts each node in one subgraph. Subgraphs are renumbered from 0, in the order of their labels.
   */
  public static Partition of(int[] labels) {
    return of(
        labels.length,
        IntStream.range(0, labels.length).mapToObj(n -> new Member(n, labels[n], 1)).toList());
  }

  /**
   * Builds subgraphs that may overlap. They are renumbered from 0, in the order of their numbers,
   * and each node's memberships are scaled to sum to 1.
   */
  public static Partition of(int nodes, List<Member> members) {
    double[] totals = new double[nodes];
    SortedMap<Integer, SortedMap<Integer, Member>> byPart = new TreeMap<>();
    for (Member member : members) {
      if (member.node() < 0 || member.node() >= nodes) {
        throw new IllegalArgumentException(member + " is not among " + nodes + " nodes");
      }
      SortedMap<Integer, Member> part = byPart.computeIfAbsent(member.part(), p -> new TreeMap<>());
      boolean hasShare = member.membership() > 0 && Double.isFinite(member.membership());
      if (!hasShare || part.put(member.node(), member) != null) {
        throw new IllegalArgumentException(member + " is repeated, or has no share");
      }
      totals[member.node()] += member.membership();
    }
    for (int node = 0; node < nodes; node++) {
      if (totals[node] == 0) {
        throw new IllegalArgumentException("node " + node + " is in no subgraph");
      }
    }
    List<List<Member>> parts = new ArrayList<>();
    for (SortedMap<Integer, Member> part : byPart.values()) {
      int number = parts.size();
      parts.add(
          part.values().stream()
              .map(m -> new Member(m.node(), number, m.membership() / totals[m.node()]))
              .toList());
    }
    return new Partition(nodes, List.copyOf(parts));
  }

  /** The number of nodes in the road network. */
  public int nodes() {
    return nodes;
  }

  /** The number of subgraphs. */
  public int size() {
    return parts.size();
  }

  /** A subgraph's members, in the order of their nodes. */
  public List<Member> members(int part) {
    return parts.get(part);
  }

  /** A subgraph's nodes, in ascending order. */
  public int[] nodesOf(int part) {
    return members(part).stream().mapToInt(Member::node).toArray();
  }
}
