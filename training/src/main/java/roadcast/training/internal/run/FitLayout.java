package roadcast.training.internal.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.RoadGraph;
import roadcast.models.ModelState;
import roadcast.models.Partition;
import roadcast.models.internal.partition.Halo;

/**
 * What all parts of a fit share: who has which nodes, and the profile that fills gaps.
 *
 * @param parts one for each subgraph; and so again for each further target that is fitted apart
 * @param targets their names, the ranked one first; none if the run has only one
 */
public record FitLayout(List<PartLayout> parts, DailyProfile profile, List<String> targets) {
  /** For one target. */
  public static FitLayout of(Partition partition, RoadGraph graph, int halo, DailyProfile profile) {
    RoadGraph undirected = graph.undirected();
    List<PartLayout> parts = new ArrayList<>();
    for (int part = 0; part < partition.size(); part++) {
      int[] owned = partition.nodesOf(part);
      int[] around = Halo.around(undirected, owned, halo);
      float[] weights = new float[owned.length];
      for (int i = 0; i < weights.length; i++) {
        weights[i] = (float) partition.members(part).get(i).membership();
      }
      parts.add(
          new PartLayout(
              IntStream.concat(IntStream.of(owned), IntStream.of(around)).toArray(),
              weights,
              0,
              1));
    }
    return new FitLayout(parts, profile, List.of());
  }

  /** This layout of one target, for several that are fitted {@code together} or each apart. */
  public FitLayout withTargets(List<String> names, boolean together) {
    int each = together ? names.size() : 1;
    return names.size() < 2
        ? this
        : new FitLayout(
            IntStream.range(0, names.size() / each)
                .boxed()
                .flatMap(first -> parts.stream().map(part -> part.withTargets(first, each)))
                .toList(),
            profile,
            List.copyOf(names));
  }

  public FitLayout withProfile(DailyProfile other) {
    return new FitLayout(parts, other, targets);
  }

  public int targetCount() {
    return Math.max(1, targets.size());
  }

  /** One value for each target, by its name and in their order; nothing if there is only one. */
  public <T> Map<String, T> byTarget(List<T> values) {
    Map<String, T> named = new LinkedHashMap<>();
    targets.forEach(name -> named.put(name, values.get(named.size())));
    return Collections.unmodifiableMap(named);
  }

  /** The parts of the ranked target, which come first: one for each subgraph. */
  public List<PartLayout> subgraphs() {
    return parts.stream().filter(part -> part.forecasts(0)).toList();
  }

  static FitLayout of(ModelState state, FitPlan plan) {
    List<PartLayout> parts =
        IntStream.range(0, state.ints("parts")[0])
            .mapToObj(
                part ->
                    new PartLayout(
                        state.ints(part + ".nodes"), state.floats(part + ".weights"), 0, 1))
            .toList();
    int[] targets = state.intNames().contains("targets") ? state.ints("targets") : new int[] {1, 1};
    return new FitLayout(
            parts,
            DailyProfile.of(plan.features().size(), plan.nodes().size(), state.floats("profile")),
            List.of())
        .withTargets(plan.features().subList(0, targets[0]), targets[1] > 1);
  }

  /** What starts a message about a part; nothing if there is only one. */
  public String prefix(int part) {
    PartLayout own = parts.get(part);
    String target =
        own.targets() < targets.size() ? " (" + targets.get(own.firstTarget()) + ")" : "";
    return parts.size() > 1 ? "Subgraph " + part + target + ": " : "";
  }

  ModelState toState() {
    int subgraphs = subgraphs().size();
    ModelState state =
        new ModelState().putInts("parts", subgraphs).putFloats("profile", profile.toArray());
    if (!targets.isEmpty()) {
      state.putInts("targets", targets.size(), parts.get(0).targets());
    }
    for (int part = 0; part < subgraphs; part++) {
      PartLayout layout = parts.get(part);
      float[] weights = new float[layout.owned()];
      for (int i = 0; i < weights.length; i++) {
        weights[i] = layout.weight(i);
      }
      state.putInts(part + ".nodes", layout.nodes()).putFloats(part + ".weights", weights);
    }
    return state;
  }
}
