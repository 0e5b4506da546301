package roadcast.datasets.internal.checkup;

import java.util.List;
import java.util.Locale;
import roadcast.datasets.internal.support.Words;

/**
 * Something that looks wrong in a dataset. Neither sentence ends in a full stop.
 *
 * @param serious whether every command that reads the data warns of it
 * @param nodes those at fault; none if it is the whole network
 */
public record Finding(
    Kind kind, boolean serious, List<String> nodes, String problem, String remedy) {
  /** What was found. */
  public enum Kind {
    SILENT,
    CONSTANT,
    COUNTER,
    NEGATIVE,
    CODE,
    ZEROS,
    IMPOSSIBLE,
    QUANTITY,
    FLAT,
    SPIKE,
    STUCK,
    DEAD,
    LATE,
    SPARSE,
    GAPS,
    MISFIT,
    FRAGMENTS
  }

  public Finding {
    nodes = List.copyOf(nodes);
  }

  /** Whether it is of single readings, so that it is news again at the same node. */
  public boolean isMomentary() {
    return kind == Kind.IMPOSSIBLE || kind == Kind.SPIKE;
  }

  public String sentence() {
    return problem + ". " + remedy + ".";
  }

  /** As in " at 2 nodes ('a', 'b')". */
  static String at(List<String> nodes) {
    return " at " + Words.listed(nodes, "node");
  }

  static String percent(double share) {
    return share < 0.001 ? "under 0.1%" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
