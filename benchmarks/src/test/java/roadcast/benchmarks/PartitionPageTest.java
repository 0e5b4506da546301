package roadcast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.simulation.Simulator;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.training.Experiment;
import roadcast.training.PartitionSummary;

class PartitionPageTest {
  private static final String MARKUP = "</script><img src=x>";

  @TempDir Path folder;
  private Experiment road;

  /** A road of two pairs of twins. The first pair jams once, and all four do later. */
  @BeforeEach
  void writeARoad() throws IOException {
    SplittableRandom random = new SplittableRandom(0);
    StringBuilder text = new StringBuilder("time,a,b,c," + MARKUP + "\n");
    for (int step = 0; step < 24 * 8; step++) {
      int first = step == 32 || step == 80 ? 20 : 60 + random.nextInt(9);
      int second = step == 80 ? 20 : 60 + random.nextInt(9);
      text.append(LocalDateTime.of(2024, 1, 1, 0, 0).plusHours(step))
          .append(("," + first).repeat(2) + ("," + second).repeat(2) + "\n");
    }
    Path edges =
        Files.writeString(folder.resolve("e.csv"), "from,to\na,b\nb,c\nc," + MARKUP + "\n");
    road =
        Experiment.of("graph.file=" + edges)
            .values(Files.writeString(folder.resolve("v.csv"), text));
  }

  private PartitionSummary report(Experiment experiment) {
    return Report.partition(experiment, folder.resolve("parts.csv"), folder.resolve("about"));
  }

  private List<String> lines(String name) throws IOException {
    return Files.readAllLines(folder.resolve("about").resolve(name));
  }

  private String page() throws IOException {
    return Files.readString(folder.resolve("about/report.html"));
  }

  @Test
  void scscShowsEachBoutOfCongestionBesideItsNull() throws IOException {
    Experiment scsc = road.with("partition={method: scsc, min_component: 2}");
    assertThat(report(scsc)).isEqualTo(scsc.partitionTo(folder.resolve("plain.csv")));
    assertThat(lines("active-nodes.csv"))
        .containsExactly("component,node", "0,a", "0,b", "0,c", "0," + MARKUP, "1,a", "1,b");
    // Twins are perfectly stationary on their edge.
    assertThat(lines("active-components.csv").get(2)).matches("1,2,1(\\.0)?,.*");
    assertThat(page()).contains("2 distinct active components, of 2 to 4 nodes");
  }

  @Test
  void fuzzyDtwShowsItsDistancesAndKeepsNamesAsText() throws IOException, InterruptedException {
    report(road.with("partition={method: fuzzy-dtw, size: 2}"));
    assertThat(lines("dtw.csv")).hasSize(7).startsWith("node,part,other,other_part,distance");
    assertThat(lines("dtw.csv"))
        .filteredOn(line -> line.matches(".*,0(\\.0)?"))
        .map(line -> line.substring(0, line.lastIndexOf(',')))
        .containsExactly("a,0,b,0", "c,1," + MARKUP + ",1");
    assertThat(page()).contains("are 100% closer than other pairs").doesNotContain(MARKUP);
    Browser.Visit visit = Browser.open(folder.resolve("about/report.html"), folder);
    assertThat(visit.console()).isEmpty();
    assertThat(Pattern.compile("_echarts_instance_=\"ec_").matcher(visit.dom()).results())
        .hasSize(2);
  }

  @Test
  void noTableReplacesAnInputOrThePartition() throws IOException {
    Path edges = Files.move(folder.resolve("e.csv"), folder.resolve("dtw.csv"));
    Path parts = folder.resolve("parts.csv");
    assertThatThrownBy(() -> Report.partition(road.with("graph.file=" + edges), parts, folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("also an input");
    assertThatThrownBy(() -> Report.partition(road, folder.resolve("stationarity.csv"), folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the report has a file of that name");
    assertThat(parts).doesNotExist();
  }

  @Test
  void aLargeNetworkGivesAPageOfBoundedSize() throws IOException {
    Path store = folder.resolve("town.arrow");
    ArrowStore.write(Simulator.simulate(500, 4, Duration.ofHours(1), 0), store);
    report(Experiment.of("partition={method: fuzzy-dtw, size: 2}").values(store));
    assertThat(page())
        .contains("Synthetic data", "the first 240 of 500 nodes", "the largest 100 of")
        .hasSizeLessThan(2_000_000);
  }
}
