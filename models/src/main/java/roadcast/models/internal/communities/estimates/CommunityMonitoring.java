package roadcast.models.internal.communities.estimates;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import roadcast.models.ModelState;
import roadcast.models.internal.Parallel;
import roadcast.models.internal.communities.Grouping;

/** Estimates every link from the monitored link of its community. It is immutable. */
final class CommunityMonitoring extends Monitoring {
  private final int[] monitorOf;
  private final List<Regression> regressions;
  private final BitSet fitted = new BitSet();

  private CommunityMonitoring(
      HistoricalProfile profile, int[] monitorOf, List<Regression> regressions) {
    super(profile);
    this.monitorOf = monitorOf;
    this.regressions = regressions;
    regressions.forEach(each -> Arrays.stream(each.outputs()).forEach(fitted::set));
  }

  static Monitoring fit(
      LinkRows training, Grouping grouping, EstimateSettings settings, long seed, int threads) {
    List<Optional<Regression>> fits =
        Parallel.map(
            threads,
            grouping.communities(),
            community -> {
              int[] members = grouping.members(community);
              int monitor = grouping.monitorOf(members[0]);
              return Regression.fit(
                  training,
                  training.sample(monitor, settings.rows(), seed),
                  new int[] {monitor},
                  Arrays.stream(members).filter(link -> link != monitor).toArray(),
                  settings.departures());
            });
    return new CommunityMonitoring(
        training.profile(),
        IntStream.range(0, training.links()).map(grouping::monitorOf).toArray(),
        fits.stream().flatMap(Optional::stream).toList());
  }

  @Override
  public int monitorOf(int link) {
    return monitorOf[link];
  }

  @Override
  public boolean estimates(int link) {
    return monitorOf[link] != link;
  }

  @Override
  public int[] inputs() {
    return IntStream.range(0, monitorOf.length)
        .filter(this::estimates)
        .map(this::monitorOf)
        .distinct()
        .toArray();
  }

  @Override
  public boolean informed(int link, IntPredicate hasReading) {
    return fitted.get(link) && hasReading.test(monitorOf[link]);
  }

  @Override
  List<Estimate> estimate(LinkRows rows, int threads) {
    List<Estimate> all = new ArrayList<>();
    IntStream.range(0, rows.links()).forEach(link -> all.add(rows.historicalAverage(link)));
    List<List<Estimate>> found =
        Parallel.map(threads, regressions.size(), i -> regressions.get(i).estimate(rows));
    for (int i = 0; i < found.size(); i++) {
      int[] links = regressions.get(i).outputs();
      for (int output = 0; output < links.length; output++) {
        all.set(links[output], found.get(i).get(output));
      }
    }
    return all;
  }

  @Override
  public ModelState save() {
    ModelState state =
        new ModelState().putInts("monitors", monitorOf).putInts("processes", regressions.size());
    profile().save(state);
    for (int i = 0; i < regressions.size(); i++) {
      regressions.get(i).save(state, "process." + i);
    }
    return state;
  }

  static Monitoring restore(ModelState state) {
    return new CommunityMonitoring(
        HistoricalProfile.load(state),
        state.ints("monitors"),
        IntStream.range(0, state.ints("processes")[0])
            .mapToObj(i -> Regression.load(state, "process." + i))
            .toList());
  }
}
