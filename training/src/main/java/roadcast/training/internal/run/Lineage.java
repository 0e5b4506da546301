package roadcast.training.internal.run;

import java.util.List;
import roadcast.training.UpdateSummary;

/**
 * What an update records of itself, for its user and for the next update.
 *
 * @param silent the nodes that are left out only until they report again
 * @param chosen whether {@code data.nodes} chose the nodes, so that no others are wanted
 */
public record Lineage(List<String> silent, boolean chosen, UpdateSummary summary) {
  public Lineage {
    silent = List.copyOf(silent);
  }
}
