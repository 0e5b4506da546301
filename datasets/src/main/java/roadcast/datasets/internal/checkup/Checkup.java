package roadcast.datasets.internal.checkup;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.settings.Quantity;

/** Looks through the target's readings and the graph for what usually spoils a forecast. */
public final class Checkup {
  private Checkup() {}

  /** At most one finding of each kind. */
  public static List<Finding> findings(Dataset dataset) {
    return findings(dataset, false, null);
  }

  /**
   * The same, of readings that may have been {@code resampled}.
   *
   * @param count their table's column of vehicle counts, if it has one beside the target
   */
  public static List<Finding> findings(Dataset dataset, boolean resampled, @Nullable String count) {
    Readings readings = dataset.readings();
    DailyCycle cycle = new DailyCycle(readings);
    Plausibility.Excess excess = Plausibility.excess(readings, dataset.quantity());
    Optional<Finding> mistaken = Plausibility.otherQuantity(dataset.quantity(), excess, cycle);
    Quantity quantity =
        mistaken
            .map(any -> cycle.ebbs() ? Quantity.FLOW : Quantity.OTHER)
            .orElse(dataset.quantity());
    List<Finding> findings = new ArrayList<>(Faults.of(dataset, quantity, cycle));
    mistaken.ifPresent(findings::add);
    Plausibility.impossible(dataset, excess, mistaken.isPresent()).ifPresent(findings::add);
    FlatNodes.of(dataset, quantity, nodes(findings, Finding.Kind.CONSTANT, Finding.Kind.COUNTER))
        .ifPresent(findings::add);
    Spikes.of(
            dataset,
            quantity,
            mistaken.isPresent() ? Double.POSITIVE_INFINITY : excess.limit(),
            nodes(findings, Finding.Kind.FLAT, Finding.Kind.COUNTER),
            nodes(findings, Finding.Kind.CODE),
            resampled)
        .ifPresent(findings::add);
    // Stale rows cause other findings, so they are the first to deal with.
    Plausibility.stuck(readings, count).ifPresent(stuck -> findings.add(0, stuck));
    findings.addAll(Coverage.of(readings));
    RoadGraph graph = dataset.graph();
    if (graph != null) {
      GraphFit.misfit(readings, graph).ifPresent(findings::add);
      GraphFit.fragments(graph).ifPresent(findings::add);
    }
    return findings;
  }

  private static Set<String> nodes(List<Finding> findings, Finding.Kind... kinds) {
    return findings.stream()
        .filter(finding -> List.of(kinds).contains(finding.kind()))
        .flatMap(finding -> finding.nodes().stream())
        .collect(Collectors.toSet());
  }

  /** A sentence on when traffic is at its worst, by which a wrong clock shows. */
  public static Optional<String> rushHour(Dataset dataset) {
    Quantity quantity = dataset.quantity();
    if (quantity == Quantity.OTHER) {
      return Optional.empty();
    }
    return new DailyCycle(dataset.readings())
        .extremeHour(quantity == Quantity.SPEED ? -1 : 1)
        .map(
            hour ->
                String.format(
                    Locale.ROOT,
                    "Traffic is %s from %02d:00 to %02d:00. If that is no rush hour there, the times may be in another zone; set data.source_timezone, such as UTC, and data.timezone.",
                    quantity == Quantity.FLOW ? "busiest" : "slowest",
                    hour,
                    hour + 1));
  }

  /** The serious findings, as sentences. */
  public static List<String> warnings(Dataset dataset) {
    return warnings(findings(dataset));
  }

  public static List<String> warnings(List<Finding> findings) {
    return findings.stream().filter(Finding::serious).map(Finding::sentence).toList();
  }
}
