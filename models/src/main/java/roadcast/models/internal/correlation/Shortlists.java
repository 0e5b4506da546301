package roadcast.models.internal.correlation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * For each node, the other nodes with the highest estimates. Any threads may make offers, and their
 * order changes nothing: among equal estimates, the lower node stays.
 */
final class Shortlists {
  private static final int FIRST_ROOM = 16;

  private final int length;
  private final List<Offers> offers;

  /** What an estimate must reach. Bars only rise, so a thread may safely read an old one. */
  private final float[] bars;

  /** Keeps {@code length} nodes for each, and none below {@code least}, which is positive. */
  Shortlists(int nodes, int length, float least) {
    this.length = length;
    offers = IntStream.range(0, nodes).mapToObj(Offers::new).toList();
    bars = new float[nodes];
    Arrays.fill(bars, least);
  }

  /** Offers one node the {@code count} nodes from {@code first} on. */
  void offerTo(int node, int first, float[] estimates, int count) {
    float bar = bars[node];
    for (int i = 0; i < count; i++) {
      if (estimates[i] >= bar) {
        offers.get(node).add(first + i, estimates[i]);
        bar = bars[node];
      }
    }
  }

  /** Offers one node to each of the {@code count} nodes from {@code first} on. */
  void offerAs(int node, int first, float[] estimates, int count) {
    for (int i = 0; i < count; i++) {
      if (estimates[i] >= bars[first + i]) {
        offers.get(first + i).add(node, estimates[i]);
      }
    }
  }

  /** What an estimate must now reach to be worth offering to a node. */
  float bar(int node) {
    return bars[node];
  }

  void offer(int node, int other, float estimate) {
    offers.get(node).add(other, estimate);
  }

  /** A node's shortlist, in ascending order of nodes. */
  int[] of(int node) {
    return Arrays.stream(ranked(node)).sorted().toArray();
  }

  /** A node's shortlist, from the best on. */
  int[] ranked(int node) {
    return offers.get(node).best();
  }

  /** Collects up to twice the length, and then drops the worse half. */
  private final class Offers {
    private final int node;

    /** The negated bits of the estimate, then the node: ascending order is from best to worst. */
    private long[] keys = new long[FIRST_ROOM];

    private int count;

    Offers(int node) {
      this.node = node;
    }

    synchronized void add(int other, float estimate) {
      if (other == node) {
        return;
      }
      if (count == keys.length) {
        keys = Arrays.copyOf(keys, 2 * Math.min(count, length));
      }
      keys[count++] = ((long) -Float.floatToRawIntBits(estimate) << 32) | other;
      if (count == 2 * length) {
        cut();
      }
    }

    private void cut() {
      if (count > length) {
        Arrays.sort(keys, 0, count);
        count = length;
        bars[node] = Float.intBitsToFloat((int) -(keys[count - 1] >> 32));
      }
    }

    synchronized int[] best() {
      cut();
      return Arrays.stream(keys, 0, count).sorted().mapToInt(key -> (int) key).toArray();
    }
  }
}
