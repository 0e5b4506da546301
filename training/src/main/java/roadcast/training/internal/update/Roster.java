package roadcast.training.internal.update;

import java.time.LocalDateTime;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.lookback.RecentDays;
import roadcast.training.Listener;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.Lineage;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/**
 * Which nodes an update has.
 *
 * @param nodes those of the run that stay, in its order, and then the added ones
 * @param silent those that are left out only until they report again
 * @param all every node that the source has had, in its order
 * @param chosen whether {@code data.nodes} chose them
 */
record Roster(
    List<String> nodes,
    List<String> added,
    List<String> dropped,
    List<String> silent,
    List<String> all,
    boolean chosen) {

  /** A node is alive if it has a target's reading in the last week of the new steps. */
  static Roster of(
      StoredRun run,
      SettingsTree overrides,
      NewerReadings newer,
      UpdatePeriod period,
      Listener listener) {
    FitPlan plan = run.plan();
    DataSettings trained = Settings.data(run.settings());
    int since = Math.max(period.fresh(), period.steps() - RecentDays.week(period.timeline()));
    LocalDateTime time = period.timeline().time(since);
    Set<String> alive = alive(newer.readings(), time, trained.targetCount());

    boolean afresh = overrides.keys().contains(NewerReadings.NODES);
    boolean chosen =
        afresh
            ? Settings.data(run.settings().with(overrides)).nodes() != null
            : run.lineage().map(Lineage::chosen).orElse(trained.nodes() != null);
    Set<String> known = new LinkedHashSet<>(plan.nodes());
    known.addAll(NewerReadings.silent(run));
    List<String> strangers = without(newer.readings().nodes(), known);
    if (afresh || !chosen) {
      known.addAll(strangers);
    } else if (!strangers.isEmpty()) {
      listener.note(
          "Left out, as data.nodes chose the run's nodes: "
              + Words.some(strangers)
              + ". Give data.nodes again to choose afresh.");
    }
    List<String> given = newer.dataset().allNodes();
    List<String> excluded = without(given, newer.readings().nodes());
    List<String> nodes = known.stream().filter(alive::contains).toList();
    Roster roster =
        new Roster(
            nodes,
            without(nodes, plan.nodes()),
            without(plan.nodes(), nodes),
            without(without(known, alive), excluded),
            without(given, plan.allNodes()).isEmpty()
                ? plan.allNodes()
                : Stream.concat(given.stream(), plan.allNodes().stream()).distinct().toList(),
            chosen);
    Require.that(
        roster.dropped.size() < plan.nodes().size(),
        newer.place(),
        "none of the run's nodes has a reading from " + time + " on",
        "Check data.missing, and name the nodes as in training: " + Words.some(plan.nodes()));
    roster.tell(time, strangers, listener);
    return roster;
  }

  private static Set<String> alive(Readings readings, LocalDateTime since, int targets) {
    Readings latest = readings.slice((int) readings.timeline().ceiling(since), readings.steps());
    return IntStream.range(0, latest.nodes().size())
        .filter(
            node ->
                IntStream.range(0, targets)
                    .mapToObj(latest.select(new int[] {node})::withTarget)
                    .anyMatch(PreparedData::hasTarget))
        .mapToObj(latest.nodes()::get)
        .collect(Collectors.toSet());
  }

  private static List<String> without(Collection<String> names, Collection<String> others) {
    Set<String> gone = new HashSet<>(others);
    return names.stream().filter(name -> !gone.contains(name)).toList();
  }

  private void tell(LocalDateTime since, List<String> strangers, Listener listener) {
    if (!added.isEmpty()) {
      listener.note("Taking in " + Words.listed(added, "new node") + ".");
    }
    List<String> unwanted = without(dropped, silent);
    if (!unwanted.isEmpty()) {
      listener.note("Dropping " + Words.listed(unwanted, "node") + ", as the settings ask.");
    }
    Set<String> news = new HashSet<>(dropped);
    news.addAll(strangers);
    List<String> dead = silent.stream().filter(news::contains).toList();
    if (!dead.isEmpty()) {
      listener.warning(
          "Dropping "
              + Words.listed(dead, "node")
              + " without a reading from "
              + since
              + " on. A later update takes in any that reports again.");
    }
  }

  boolean changed() {
    return !added.isEmpty() || !dropped.isEmpty();
  }
}
