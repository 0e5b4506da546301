package roadcast.models.internal.partition.fuzzy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.settings.Peak;
import roadcast.models.Partition;
import roadcast.models.Partition.Member;
import roadcast.models.internal.partition.Graphs;

/** The whole method with its defaults, on readings with planted groups. */
class FuzzyDtwSpecTest {
  private static final int DAY = 288;
  private static final int STEPS = 5 * DAY;
  private static final LocalDateTime MONDAY = LocalDateTime.of(2024, 1, 1, 0, 0);
  private static final Timeline TIMELINE = Timeline.of(MONDAY, Duration.ofMinutes(5));

  /** Uneven, so that cutting a road into equal pieces does not find them. */
  private static final List<List<Integer>> GROUPS =
      List.of(range(0, 6), range(6, 20), range(20, 30));

  private final List<String> notes = new ArrayList<>();

  private static List<Integer> range(int from, int to) {
    return IntStream.range(from, to).boxed().toList();
  }

  /**
   * Speeds as [step][node]. A group's nodes share disturbances, with delays of up to 10 minutes.
   * Level, amplitude and the much larger daily cycle take no notice of the groups.
   */
  private static float[][] planted(int nodes, IntUnaryOperator group, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] disturbances = new double[nodes][STEPS + 2];
    for (double[] series : disturbances) {
      for (int step = 1; step < series.length; step++) {
        series[step] = 0.9 * series[step - 1] + random.nextGaussian();
      }
    }
    float[][] speeds = new float[STEPS][nodes];
    for (int node = 0; node < nodes; node++) {
      double level = random.nextDouble(80, 120);
      double amplitude = random.nextDouble(0.5, 3);
      int delay = random.nextInt(3);
      for (int step = 0; step < STEPS; step++) {
        double cycle = 30 * Math.sin(2 * Math.PI * step / DAY + 0.7 * node);
        double residual = disturbances[group.applyAsInt(node)][step + delay];
        speeds[step][node] =
            (float) (level + cycle + amplitude * (residual + 0.1 * random.nextGaussian()));
      }
    }
    return speeds;
  }

  private static float[][] planted(long seed) {
    return planted(30, node -> node < 6 ? 0 : node < 20 ? 1 : 2, seed);
  }

  private static void fill(float[][] speeds, float value, int... nodes) {
    for (float[] step : speeds) {
      for (int node : nodes) {
        step[node] = value;
      }
    }
  }

  private static Readings readings(Timeline timeline, float[][] speeds) {
    return Readings.of(
        timeline, IntStream.range(0, speeds[0].length).mapToObj(n -> "n" + n).toList(), speeds);
  }

  private Partition cluster(float[][] speeds, RoadGraph graph) {
    return FuzzyDtwSpec.DEFAULTS.cluster(readings(TIMELINE, speeds), graph, notes::add);
  }

  /** Each cluster's nodes that have their largest membership there. */
  private static List<List<Integer>> cores(Partition partition) {
    List<Member> all = Graphs.members(partition);
    return IntStream.range(0, partition.size())
        .mapToObj(
            part ->
                partition.members(part).stream()
                    .filter(member -> all.stream().noneMatch(other -> outweighs(other, member)))
                    .map(Member::node)
                    .toList())
        .toList();
  }

  private static boolean outweighs(Member other, Member member) {
    return other.node() == member.node() && other.membership() > member.membership();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2})
  void recoversGroupsAlongARoad(long seed) {
    assertThat(cores(cluster(planted(seed), Graphs.chain(30)))).isEqualTo(GROUPS);
  }

  @Test
  void recoversGroupsThatTheGraphDoesNotShow() {
    Partition partition =
        cluster(planted(30, node -> node % 3, 0), Graphs.where(30, (i, j) -> true));
    assertThat(cores(partition))
        .hasSize(3)
        .allMatch(core -> core.stream().allMatch(node -> node % 3 == core.get(0) % 3));
  }

  @Test
  void putsABorderNodeInBothGroups() {
    // Every node of a group is a near copy of one series, and node 10 is the mean of the two.
    float[][] sources = planted(2, node -> node, 0);
    float[][] speeds = new float[STEPS][21];
    SplittableRandom random = new SplittableRandom(0);
    for (int step = 0; step < STEPS; step++) {
      for (int node = 0; node < 21; node++) {
        double share = (1 + Math.signum(node - 10.0)) / 2;
        double mixed = (1 - share) * sources[step][0] + share * sources[step][1];
        speeds[step][node] = (float) (mixed + 0.1 * random.nextGaussian());
      }
    }
    Partition partition = cluster(speeds, Graphs.chain(21));

    assertThat(Graphs.parts(partition)).containsExactly(range(0, 11), range(10, 21));
    assertThat(Graphs.members(partition))
        .filteredOn(member -> member.node() == 10)
        .allSatisfy(member -> assertThat(member.membership()).isBetween(0.2, 0.8));
    assertThat(notes)
        .containsExactly("fuzzy-dtw made 2 clusters, with 4.8% of the nodes in several.");
  }

  @Test
  void comparesThePeakHoursOnly() {
    // The same sensors form other groups outside the peak, whose last window runs on for 30m.
    float[][] speeds = planted(0);
    float[][] offPeak = planted(30, node -> 3 + node / 10, 0);
    for (int step = 0; step < STEPS; step++) {
      LocalDateTime time = TIMELINE.time(step);
      if (!Peak.DEFAULTS.includes(time) && !Peak.DEFAULTS.includes(time.minusMinutes(30))) {
        speeds[step] = offPeak[step];
      }
    }
    FuzzyDtwSpec usual = FuzzyDtwSpec.DEFAULTS;
    Peak night = new Peak(List.of("21:00-05:00"), Timeline.Days.ALL);
    FuzzyDtwSpec nightly = new FuzzyDtwSpec(10, null, usual.window(), usual.band(), night, 2, 0.1);

    assertThat(cores(cluster(speeds, Graphs.chain(30)))).isEqualTo(GROUPS);
    assertThat(cores(nightly.cluster(readings(TIMELINE, speeds), Graphs.chain(30), notes::add)))
        .containsExactly(range(0, 10), range(10, 20), range(20, 30));
  }

  @Test
  void saysSoWhenThereAreNoPeakHoursToCompare() {
    Timeline saturday = Timeline.of(MONDAY.minusDays(2), TIMELINE.interval());
    Readings weekend = readings(saturday, planted(0)).slice(0, 2 * DAY);
    assertThat(cores(FuzzyDtwSpec.DEFAULTS.cluster(weekend, Graphs.chain(30), notes::add)))
        .isEqualTo(GROUPS);
    assertThat(notes).first().asString().endsWith("fuzzy-dtw compares all hours.");
  }

  @Test
  void anIsolatedNodeIsItsOwnClusterAndCostsTheOthersNone() {
    float[][] speeds = planted(35, node -> node < 6 ? 0 : node < 20 ? 1 : 2, 0);
    List<List<Integer>> expected = new ArrayList<>(GROUPS);
    range(30, 35).forEach(node -> expected.add(List.of(node)));
    assertThat(cores(cluster(speeds, Graphs.where(35, (i, j) -> j == i + 1 && j < 30))))
        .isEqualTo(expected);
  }

  @Test
  void recoversGroupsThroughGapsAndOutages() {
    float[][] speeds = planted(0);
    SplittableRandom random = new SplittableRandom(0);
    for (int step = 0; step < STEPS; step++) {
      for (int node = 0; node < 30; node++) {
        boolean outage = node % 4 == 1 && step / DAY == node % 5;
        if (outage || random.nextDouble() < 0.2) {
          speeds[step][node] = Float.NaN;
        }
      }
    }
    assertThat(cores(cluster(speeds, Graphs.chain(30)))).isEqualTo(GROUPS);
  }

  @ParameterizedTest
  @ValueSource(floats = {0, 65.3f, Float.NaN})
  void constantOrSilentNodesDoNotSplitTheirGroup(float value) {
    float[][] speeds = planted(0);
    fill(speeds, value, 0, 12, 13, 25);
    assertThat(cores(cluster(speeds, Graphs.chain(30)))).isEqualTo(GROUPS);
    assertThat(notes)
        .first()
        .asString()
        .startsWith("fuzzy-dtw places 4 nodes by the graph alone")
        .contains("n0", "n12");
  }

  @Test
  void aLongSilentStretchIsAClusterApart() {
    float[][] speeds = planted(0);
    fill(speeds, Float.NaN, IntStream.range(6, 20).toArray());
    assertThat(Graphs.parts(cluster(speeds, Graphs.chain(30)))).isEqualTo(GROUPS);
  }

  @Test
  void refusesLessThanADay() {
    Readings morning = readings(TIMELINE, planted(0)).slice(0, DAY / 2);
    assertThatThrownBy(() -> FuzzyDtwSpec.DEFAULTS.cluster(morning, Graphs.chain(30), notes::add))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("split: the training period covers 12h")
        .hasMessageContaining("Give training a larger share of split or more readings");
  }

  @Test
  void warnsOfLessThanTwoDays() {
    Readings almost = readings(TIMELINE, planted(0)).slice(0, 2 * DAY - 1);
    FuzzyDtwSpec.DEFAULTS.cluster(almost, Graphs.chain(30), notes::add);
    assertThat(notes).first().asString().contains("shorter than two days", "split");
  }

  @Test
  void saysThatASingleDayHasNoResiduals() {
    Readings day = readings(TIMELINE, planted(0)).slice(0, DAY);
    assertThat(FuzzyDtwSpec.DEFAULTS.cluster(day, Graphs.chain(30), notes::add).size())
        .isEqualTo(3);
    assertThat(notes).anyMatch(note -> note.contains("places 30 nodes by the graph alone"));
  }
}
