package roadcast.training.internal.update;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.models.Partition;
import roadcast.models.internal.correlation.CorrelationGraph;
import roadcast.models.internal.neural.networks.DefinedNetwork;
import roadcast.models.internal.warm.WarmStart;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.run.FitFolder;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.PartLayout;
import roadcast.training.internal.run.Remarks;
import roadcast.training.internal.run.StoredRun;

/** An update's parts: those of the run, with each new node in the part of its nearest neighbour. */
final class UpdateLayout {
  /** How many of the best correlated nodes stand in for the neighbours of one without edges. */
  private static final int ALIKE = 5;

  private final StoredRun run;
  private final FitLayout earlier;
  private final UpdateData data;
  private final PreparedData prepared;

  /** Each node's number in the run, or {@link WarmStart#NEW}. */
  private final int[] numbers;

  /** The run's numbers of each node's neighbours, nearest first. */
  private final List<List<Integer>> neighbours;

  private final Partition partition;

  /** The run's subgraphs that still have a node. */
  private final List<Integer> subgraphs;

  UpdateLayout(StoredRun run, UpdateData data) {
    this.run = run;
    this.data = data;
    earlier = run.layout();
    prepared = data.prepared();
    Map<String, Integer> places = Splice.places(run.plan().nodes());
    numbers =
        data.roster().nodes().stream()
            .mapToInt(name -> places.getOrDefault(name, WarmStart.NEW))
            .toArray();
    neighbours = findNeighbours();
    List<Partition.Member> members = members();
    partition = Partition.of(numbers.length, members);
    subgraphs = members.stream().map(Partition.Member::part).distinct().sorted().toList();
  }

  private List<List<Integer>> findNeighbours() {
    RoadGraph graph = prepared.graph().undirected();
    List<List<Integer>> found =
        IntStream.range(0, numbers.length)
            .mapToObj(node -> nearest(graph, node))
            .collect(Collectors.toCollection(ArrayList::new));
    int[] alone =
        IntStream.range(0, numbers.length)
            .filter(node -> numbers[node] == WarmStart.NEW && found.get(node).isEmpty())
            .toArray();
    if (alone.length > 0) {
      Readings training = prepared.training();
      int first = Math.min(data.period().fresh(), training.steps() - 1);
      RoadGraph alike =
          CorrelationGraph.ofChanges(
              training.slice(first, training.steps()), ALIKE, 0, prepared.threads());
      IntStream.of(alone).forEach(node -> found.set(node, nearest(alike, node)));
    }
    return found;
  }

  private List<Integer> nearest(RoadGraph graph, int node) {
    return IntStream.range(graph.firstEdge(node), graph.firstEdge(node + 1))
        .boxed()
        .sorted(Comparator.comparingDouble(edge -> -graph.weight(edge)))
        .map(edge -> numbers[graph.target(edge)])
        .filter(number -> number != WarmStart.NEW)
        .toList();
  }

  /** Parts keep the run's numbers. A node without any neighbour joins the run's first node. */
  private List<Partition.Member> members() {
    Map<Integer, List<Partition.Member>> before = new HashMap<>();
    List<PartLayout> parts = earlier.subgraphs();
    for (int part = 0; part < parts.size(); part++) {
      PartLayout layout = parts.get(part);
      for (int index = 0; index < layout.owned(); index++) {
        before
            .computeIfAbsent(layout.node(index), node -> new ArrayList<>())
            .add(new Partition.Member(layout.node(index), part, layout.weight(index)));
      }
    }
    List<Partition.Member> members = new ArrayList<>();
    for (int node = 0; node < numbers.length; node++) {
      int like =
          numbers[node] != WarmStart.NEW
              ? numbers[node]
              : neighbours.get(node).stream().findFirst().orElse(numbers[0]);
      for (Partition.Member member : requireNonNull(before.get(like))) {
        members.add(new Partition.Member(node, member.part(), member.membership()));
      }
    }
    return members;
  }

  /** Stores the layout, unless the fit has one, and what each of its parts goes on from. */
  void write(FitFolder fit) {
    if (!fit.hasLayout()) {
      FitLayout layout = data.rewired() ? prepared.layout(partition) : earlier;
      fit.writeLayout(
          layout.withProfile(profile()),
          partition,
          data.roster().nodes(),
          new Remarks(List.of(), List.of()));
    }
    List<PartLayout> parts = fit.layout(fit.plan()).parts();
    for (int part = 0; prepared.settings().training() != null && part < parts.size(); part++) {
      int target = part / subgraphs.size();
      int before = target * earlier.subgraphs().size() + subgraphs.get(part % subgraphs.size());
      fit.writeWarmStart(part, start(parts.get(part), before));
    }
  }

  /** A network keeps the run's profile where that is of more steps than the update's would be. */
  private DailyProfile profile() {
    DailyProfile profile = DailyProfile.of(prepared.training());
    Timeline timeline = data.period().timeline();
    if (prepared.split().trainingEnd() >= run.plan().split().trainingEnd()
        || DefinedNetwork.of(prepared.settings().model().spec()).isEmpty()) {
      return profile;
    }
    float[] means = profile.toArray();
    int slots = timeline.slotsPerDay();
    for (int at = 0; at < means.length; at++) {
      int number = numbers[at / slots % numbers.length];
      if (number != WarmStart.NEW) {
        means[at] = earlier.profile().mean(at / slots / numbers.length, number, at % slots);
      }
    }
    return DailyProfile.of(run.plan().features().size(), numbers.length, means);
  }

  private WarmStart start(PartLayout part, int before) {
    Map<Integer, Integer> places = new HashMap<>();
    IntStream.of(earlier.parts().get(before).nodes())
        .forEach(number -> places.put(number, places.size()));
    List<Integer> own = new ArrayList<>();
    List<List<Integer>> donors = new ArrayList<>();
    for (int node : part.nodes()) {
      Integer place = places.get(numbers[node]);
      own.add(place == null ? WarmStart.NEW : place);
      donors.add(
          place == null
              ? neighbours.get(node).stream()
                  .flatMap(number -> Stream.ofNullable(places.get(number)))
                  .toList()
              : List.of(place));
    }
    return new WarmStart(
        run.model(before),
        own,
        donors,
        data.rewired(),
        Math.max(0, prepared.split().trainingEnd() - data.period().novel(run.plan())),
        run.plan().split().trainingEnd());
  }
}
