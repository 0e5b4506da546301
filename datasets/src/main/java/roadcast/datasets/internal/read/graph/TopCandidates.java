package roadcast.datasets.internal.read.graph;

import java.util.Collection;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** The few candidates with the highest scores, among those that one node is offered. */
public final class TopCandidates {
  private final int most;
  private final Queue<Candidate> kept =
      new PriorityQueue<>(Comparator.comparingDouble(Candidate::score));
  private double bar;

  public record Candidate(int node, double score) {}

  /** Keeps up to {@code most} candidates, and none that scores below {@code least}. */
  public TopCandidates(int most, double least) {
    this.most = most;
    this.bar = least;
  }

  /** Whether a candidate with this score would be kept. Among equals, the first stays. */
  boolean wants(double score) {
    return score >= bar;
  }

  public void offer(int node, double score) {
    if (wants(score)) {
      if (kept.size() == most) {
        kept.remove();
      }
      kept.add(new Candidate(node, score));
      if (kept.size() == most) {
        bar = Math.nextUp(kept.element().score());
      }
    }
  }

  public Collection<Candidate> kept() {
    return kept;
  }
}
