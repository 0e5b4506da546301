package roadcast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.internal.simulation.Simulator;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.training.Experiment;

class CheckupPageTest {
  private static final String MARKUP = "</script><img src=x>";

  @TempDir Path folder;

  @Test
  void drawsEveryChartAndKeepsNamesAsText() throws IOException, InterruptedException {
    Path values =
        Files.writeString(
            folder.resolve("v.csv"),
            "time,a,b," + MARKUP + "\n2024-01-05T00:00,50,,-1\n2024-01-06T00:00,51,40,2\n");
    Path edges = Files.writeString(folder.resolve("e.csv"), "from,to\na,b\n");
    Path page = folder.resolve("checkup.html");
    assertThat(Report.inspect(Experiment.of("graph.file=" + edges).values(values), page).observed())
        .isEqualTo(5);
    assertThat(Files.readString(page))
        .contains("<li>v.csv: ", "negative readings", "\"percents\":[[0,100],[100,100],[100,100]]")
        .contains("\"weekdays\":[50.0],\"weekends\":[51.0]")
        .doesNotContain(MARKUP);
    Browser.Visit visit = Browser.open(page, folder);
    assertThat(visit.console()).isEmpty();
    assertThat(Pattern.compile("_echarts_instance_=\"ec_").matcher(visit.dom()).results())
        .hasSize(4);
  }

  @Test
  void aLargeNetworkGivesAPageOfBoundedSize() throws IOException {
    Path store = folder.resolve("town.arrow");
    ArrowStore.write(Simulator.simulate(3_500, 1, Duration.ofHours(1), 0), store);
    Path page = folder.resolve("checkup.html");
    Report.inspect(Experiment.of().values(store), page);
    assertThat(Files.readString(page))
        .contains("Synthetic data", "A cell is 16 nodes", "From 500 nodes", "of 3,000 nodes")
        .hasSizeLessThan(3_000_000);
  }
}
