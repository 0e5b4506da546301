package roadcast.training;

import java.util.List;

/**
 * What a table with its gaps filled holds.
 *
 * @param values its rows: one for each target, node and step
 * @param filled how many of those are estimates
 * @param absent the nodes without a single reading of some target, which is estimated throughout
 * @param synthetic whether the run or the readings come from the simulator
 */
public record FillSummary(
    int nodes, int steps, long values, long filled, List<String> absent, boolean synthetic) {

  /** Copies the list. */
  public FillSummary {
    absent = List.copyOf(absent);
  }
}
