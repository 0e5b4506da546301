package roadcast.datasets.internal.read.source;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Collects, as sentences, how the files were understood and what looks wrong in them.
 *
 * @param nodeOfWarning for a warning that is about one node, its name
 * @param countColumns those that count vehicles beside another target, and so may mark stale rows
 */
public record ReadNotes(
    List<String> understood,
    List<String> warnings,
    Map<String, String> nodeOfWarning,
    List<String> countColumns) {
  public ReadNotes() {
    this(new ArrayList<>(), new ArrayList<>());
  }

  public ReadNotes(List<String> understood, List<String> warnings) {
    this(understood, warnings, new HashMap<>(), new ArrayList<>());
  }

  public void tell(String place, String fact) {
    understood.add(place + ": " + fact + ".");
  }

  public void warn(String place, String doubt, String remedy) {
    warnings.add(place + ": " + doubt + ". " + remedy + ".");
  }

  /** A warning that holds only as long as its node is kept. */
  public void warnOfNode(String node, String place, String doubt, String remedy) {
    warn(place, doubt, remedy);
    nodeOfWarning.put(warnings.get(warnings.size() - 1), node);
  }

  /** Takes back the warnings about nodes that were left out. */
  public void forget(Set<String> nodes) {
    warnings.removeIf(
        warning ->
            nodeOfWarning.containsKey(warning) && nodes.contains(nodeOfWarning.get(warning)));
  }
}
