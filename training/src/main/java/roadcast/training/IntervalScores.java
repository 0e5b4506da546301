package roadcast.training;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a run's prediction intervals did.
 *
 * @param level the share of targets that they are meant to hold, in percent
 * @param peak on the targets in the peak hours
 * @param byState null for a target that does not show congestion
 * @param worstNode the least covered of the nodes with over a tenth as many targets as the best
 *     observed one; null if there is none
 * @param byNode in the run's order. A run of the first release stored none of these three
 */
public record IntervalScores(
    double level,
    Coverage all,
    Coverage peak,
    @Nullable ByState byState,
    @Nullable AtNode worstNode,
    List<AtNode> byNode) {
  /** Copies the list. */
  public IntervalScores {
    byNode = List.copyOf(Objects.requireNonNullElse(byNode, List.of()));
  }

  /** Scores without those by state and by node. */
  public IntervalScores(double level, Coverage all, Coverage peak) {
    this(level, all, peak, null, null, List.of());
  }

  /**
   * By the travel time index of the node's last reading before the origin.
   *
   * @param free under 1.3
   * @param slowing under 1.7
   * @param congested 1.7 or more
   * @param onset free at the origin, and congested at the target
   */
  public record ByState(Coverage free, Coverage slowing, Coverage congested, Coverage onset) {}

  /** At one node. The rest is as in {@link Coverage}. */
  public record AtNode(String node, double coverage, double width, long count) {}

  /**
   * Over some observed targets, at all steps; NaN if there are none.
   *
   * @param coverage the share of them within their intervals, in percent
   * @param width the intervals' mean, in the data's units
   */
  public record Coverage(double coverage, double width, long count) {}
}
