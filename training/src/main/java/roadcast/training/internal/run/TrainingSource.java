package roadcast.training.internal.run;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.checkup.Finding;
import roadcast.datasets.internal.settings.SourceSettings;
import roadcast.datasets.internal.support.Words;

/**
 * What a fit knows of its readings' source, so that it can read new readings alike.
 *
 * @param settings those that it was read under, whether the fit's own or a store's import's
 * @param nodes all of the source's, if some were left out; otherwise none
 * @param faults the nodes of each kind of lasting fault that training warned of
 */
public record TrainingSource(
    SourceSettings settings, List<String> nodes, Map<String, List<String>> faults) {
  /** Also that of a fit from a release that recorded none of this. */
  public static final TrainingSource NONE =
      new TrainingSource(SourceSettings.NONE, List.of(), Map.of());

  public TrainingSource {
    nodes = List.copyOf(nodes);
    faults = Collections.unmodifiableMap(new TreeMap<>(faults));
  }

  public static TrainingSource of(Dataset dataset, List<Finding> findings) {
    return new TrainingSource(
        dataset.source(),
        dataset.sourceNodes(),
        findings.stream()
            .filter(finding -> finding.serious() && !finding.isMomentary())
            .collect(Collectors.toMap(finding -> Words.of(finding.kind()), Finding::nodes)));
  }

  /** Whether training warned of this fault, at all of these nodes. */
  public boolean had(Finding finding) {
    List<String> known = faults.get(Words.of(finding.kind()));
    return known != null
        && !finding.isMomentary()
        && new HashSet<>(known).containsAll(finding.nodes());
  }
}
