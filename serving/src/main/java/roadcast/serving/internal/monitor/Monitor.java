package roadcast.serving.internal.monitor;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.RoadGraph;
import roadcast.serving.internal.feed.ReadingHistory;
import roadcast.training.internal.scoring.OriginForecast;

/**
 * Follows the history step by step: it scores what was forecast of each, looks for what is amiss,
 * and has the next forecast made. One thread calls it at a time.
 */
public final class Monitor {
  /**
   * Of many steps that come at once, the last few are forecast from: about as many nodes in all.
   */
  private static final int CATCH_UP_NODES = 3_000;

  private static final int MOST_CAUGHT_UP = 12;

  /** Under a longer horizon, only some of the origins are scored to its end. */
  private static final int MOST_KEPT = 24;

  private final RunNorms norms;
  private final AlertBook alerts;
  private final AccuracyLedger ledger;
  private final IncidentWatch incidents;

  /** The oldest first. */
  private final List<IssuedForecast> issued = new ArrayList<>();

  private long followed = Long.MIN_VALUE;

  public Monitor(RunNorms norms, AlertBook alerts) {
    this.norms = norms;
    this.alerts = alerts;
    ledger = new AccuracyLedger(norms);
    incidents = new IncidentWatch(norms);
  }

  public AccuracyLedger ledger() {
    return ledger;
  }

  /**
   * Takes the steps that are complete: all before the latest, and that one once as many nodes have
   * reported as for the step before, or half as many at once.
   *
   * @param arrived how many readings have just come
   * @param forecaster gives the forecast from an origin, if there can be one
   * @return the forecast from the history's end, if it had that made
   */
  public Optional<OriginForecast> follow(
      ReadingHistory history, int arrived, LongFunction<Optional<OriginForecast>> forecaster) {
    if (history.isEmpty()) {
      return Optional.empty();
    }
    long latest = history.latest();
    if (followed > latest + 1) {
      issued.clear();
      followed = Long.MIN_VALUE;
    }
    int before = history.observed(latest - 1);
    int now = history.observed(latest);
    boolean complete = now >= before || 2 * Math.min(now, arrived) >= before;
    long last = complete ? latest : latest - 1;
    int few = Math.max(1, Math.min(MOST_CAUGHT_UP, CATCH_UP_NODES / norms.nodes().size()));
    Optional<OriginForecast> made = Optional.empty();
    for (long step = Math.max(followed + 1, history.first()); step <= last; step++) {
      if (!issued.isEmpty()) {
        score(step, history);
      }
      if (step > last - few) {
        long origin = step + 1;
        made = forecaster.apply(origin);
        Optional<IssuedForecast> next =
            made.map(each -> IssuedForecast.of(origin, each.ranked(), norms, history));
        watch(step, history, next);
        next.ifPresent(issued::add);
      }
      followed = step;
    }
    return complete ? made : Optional.empty();
  }

  private void score(long step, ReadingHistory history) {
    int stride = (issued.get(0).point().horizon() + MOST_KEPT - 1) / MOST_KEPT;
    ledger.add(step, issued.stream().filter(each -> each.origin() % stride == 0).toList(), history);
    issued.removeIf(
        each ->
            each.origin() < step - IncidentWatch.REACH
                && (each.origin() % stride != 0 || !each.covers(step)));
  }

  private void watch(long step, ReadingHistory history, Optional<IssuedForecast> next) {
    LocalDateTime time = history.grid().time(step);
    Function<String, List<String>> near = node -> neighbours(history.position(node));
    // A rush hour comes to a whole stretch of road, though not to each of its links.
    Function<String, List<String>> area =
        node ->
            near.apply(node).stream()
                .flatMap(one -> Stream.concat(Stream.of(one), near.apply(one).stream()))
                .toList();
    Set<String> holding = alerts.holding(Alert.Kind.CONGESTION);
    alerts.update(Alert.Kind.INCIDENT, time, incidents.find(step, issued, history), near, false);
    alerts.update(
        Alert.Kind.CONGESTION,
        time,
        next.map(each -> CongestionWatch.find(each, norms, history, holding)).orElse(List.of()),
        area,
        false);
    alerts.update(Alert.Kind.SILENT, time, SensorWatch.silent(step, history), near, true);
    alerts.update(Alert.Kind.STUCK, time, SensorWatch.stuck(step, history, norms), near, true);
    alerts.set(Alert.Kind.DRIFT, time, ledger.drift(alerts.isOpen(Alert.Kind.DRIFT)));
  }

  /** A node that an earlier run had, and this one lacks, has none. */
  private List<String> neighbours(int node) {
    RoadGraph graph = norms.facts().neighbours();
    return node < 0
        ? List.of()
        : IntStream.range(graph.firstEdge(node), graph.firstEdge(node + 1))
            .mapToObj(edge -> norms.nodes().get(graph.target(edge)))
            .toList();
  }
}
