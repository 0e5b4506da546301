package roadcast.models.internal.partition.multilevel;

/** A binary heap of nodes whose gains can change, with the greatest gain on top. */
final class GainQueue {
  private final long[] gains;
  private final int[] heap;

  /** A node's place in the heap, from 1; 0 if it is absent. */
  private final int[] places;

  private int size;

  /** Orders nodes by the given array. After changing a queued node's gain, offer it again. */
  GainQueue(long[] gains) {
    this.gains = gains;
    heap = new int[gains.length + 1];
    places = new int[gains.length];
  }

  boolean isEmpty() {
    return size == 0;
  }

  long bestGain() {
    return gains[heap[1]];
  }

  void offer(int node) {
    settle(node, places[node] == 0 ? ++size : places[node]);
  }

  int poll() {
    int best = heap[1];
    int last = heap[size--];
    places[best] = 0;
    if (size > 0) {
      settle(last, 1);
    }
    return best;
  }

  void clear() {
    while (size > 0) {
      places[heap[size--]] = 0;
    }
  }

  /** A node rises above its equals, so that a search goes on where it last moved. */
  private void settle(int node, int from) {
    int at = from;
    while (at > 1 && gains[heap[at / 2]] <= gains[node]) {
      put(heap[at / 2], at);
      at /= 2;
    }
    for (int child = 2 * at; child <= size; child = 2 * at) {
      if (child < size && gains[heap[child + 1]] > gains[heap[child]]) {
        child++;
      }
      if (gains[heap[child]] <= gains[node]) {
        break;
      }
      put(heap[child], at);
      at = child;
    }
    put(node, at);
  }

  private void put(int node, int at) {
    heap[at] = node;
    places[node] = at;
  }
}
