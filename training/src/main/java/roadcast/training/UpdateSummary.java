package roadcast.training;

import java.time.LocalDateTime;
import java.util.List;

/**
 * How a run differs from the one that it is an update of.
 *
 * @param added the nodes that are new, as {@code dropped} are those that have gone
 * @param warmParts how many fits went on from the earlier weights
 * @param refittedParts how many could not, and were made anew
 * @param from the first step on which the two runs are compared, as {@code to} is the last
 * @param targets their errors there, at the nodes that both have; the ranked target comes first
 */
public record UpdateSummary(
    List<String> added,
    List<String> dropped,
    int warmParts,
    int refittedParts,
    LocalDateTime from,
    LocalDateTime to,
    List<Errors> targets) {

  /** Copies the lists. */
  public UpdateSummary {
    added = List.copyOf(added);
    dropped = List.copyOf(dropped);
    targets = List.copyOf(targets);
  }

  /** One target's errors, under the earlier run and under its update. */
  public record Errors(String target, Scores before, Scores after) {}
}
