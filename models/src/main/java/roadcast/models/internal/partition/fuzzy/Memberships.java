package roadcast.models.internal.partition.fuzzy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import roadcast.models.Partition.Member;
import roadcast.models.internal.partition.fuzzy.Neighbours.Link;

/** Equations 2 to 4: a node's memberships of its own cluster and of those that it touches. */
final class Memberships {
  /** Equation 3 for the nearest cluster, which is a node's own. */
  static final double OWN = 0.5;

  private static final int MOST_OTHERS = 2;

  private Memberships() {}

  /** Not yet normalised; the node's own cluster comes first, and has the largest. */
  static List<Member> of(int node, int[] labels, Neighbours neighbours, FuzzyDtwSpec spec) {
    SortedMap<Integer, Double> linkage = new TreeMap<>();
    for (Link link : neighbours.of(node)) {
      if (link.isKnown()) {
        linkage.merge(labels[link.to()], link.distance(), Math::min);
      }
    }
    List<Member> members = new ArrayList<>(List.of(new Member(node, labels[node], OWN)));
    if (!linkage.isEmpty()) {
      double nearest = Collections.min(linkage.values());
      linkage.remove(labels[node]);
      linkage.entrySet().stream()
          .sorted(Map.Entry.comparingByValue())
          .limit(MOST_OTHERS)
          .map(to -> new Member(node, to.getKey(), share(to.getValue(), nearest, spec.fuzziness())))
          .filter(member -> member.membership() >= spec.membership())
          .forEachOrdered(members::add);
    }
    return members;
  }

  /** Equation 3 of the distance that equation 4 weights. */
  private static double share(double distance, double nearest, double fuzziness) {
    // Two distances of 0 are a tie too.
    double ratio = distance == nearest ? 1 : distance / nearest;
    double plain = 1 / (1 + ratio);
    double weighted = (1 - Math.log(plain) / Math.log(fuzziness)) * ratio;
    return 1 / (1 + weighted);
  }
}
