package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Several levels, the mean, and what is said of short readings. */
class ForecastFlagsTest extends CommandTestBase {
  private static final String FORECAST = "forecast @run --values @town.arrow";

  private void trainOnATown(String model) {
    run("simulate --nodes 4 --days 36 --interval 1h --out @town.arrow").done();
    run("train data.values=@town.arrow window=3 horizon=2 --threads 1 --executor local --out @run "
            + model)
        .done();
  }

  private static double cell(String line, int column) {
    return Double.parseDouble(line.split(",", -1)[column]);
  }

  @Test
  void severalLevelsHaveColumnsOfTheirOwn() throws IOException {
    trainOnATown("model.type=last-value");

    List<String> both = run(FORECAST + " --level 50,97.5,50").lines();
    assertThat(both.get(0))
        .isEqualTo("time,node,step,forecast,lower_50,upper_50,lower_97.5,upper_97.5,last_observed");
    assertThat(cell(both.get(1), 7))
        .isEqualTo(cell(run(FORECAST + " --level 97.5").lines().get(1), 5));
    JsonNode row = run(FORECAST + " --level 50,90 --json").json().get(0);
    assertThat(row.fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder(
            "time",
            "node",
            "step",
            "forecast",
            "lower_50",
            "upper_50",
            "lower_90",
            "upper_90",
            "last_observed");
    run(FORECAST + " --level 50,99.9").refused("--level", "too few targets");

    JsonNode scored =
        run("evaluate @run --json --level 50,90 --predictions @rows.csv").json().get("intervals");
    List<String> rows = read("rows.csv").lines().toList();
    assertThat(rows.get(0))
        .isEqualTo("origin,time,node,step,forecast,actual,lower_50,upper_50,lower_90,upper_90");
    long held =
        rows.stream()
            .skip(1)
            .filter(
                line ->
                    !line.contains(",,")
                        && cell(line, 8) <= cell(line, 5)
                        && cell(line, 5) <= cell(line, 9))
            .count();
    assertThat(100.0 * held / scored.at("/all/count").asInt())
        .isCloseTo(scored.at("/all/coverage").asDouble(), within(1e-9));
    run("evaluate @run --level 99.9 --predictions @rows.csv").refused("--level", "too few targets");

    Outcome unused = run("evaluate @run --level 90 --point mean").done();
    assertThat(unused.err()).contains("--level has no effect", "only one point forecast");
    assertThat(unused.out()).contains("By the traffic at the origin: free ", "At the worst node");
    Outcome mean = run(FORECAST + " --point mean");
    assertThat(mean.err()).contains("only one point forecast");
    assertThat(mean.lines()).isEqualTo(run(FORECAST).lines());
    run(FORECAST + " --point maen").refused("--point", "mean");
  }

  @Test
  void roadnetHasAMeanAndAsksForTheRecentDays() throws IOException {
    trainOnATown(
        "model.type=roadnet model.width=8 model.blocks=1 training.epochs=1 training.batch=128");
    String last = " --origin 2024-02-05T20:00";

    Outcome median = run(FORECAST + last + " --level 90");
    Outcome mean = run(FORECAST + last + " --level 90 --point mean");
    assertThat(median.err() + mean.err()).doesNotContain("recent days", "--point");
    assertThat(cell(mean.lines().get(1), 3)).isNotEqualTo(cell(median.lines().get(1), 3));
    assertThat(cell(mean.lines().get(1), 4)).isEqualTo(cell(median.lines().get(1), 4));
    JsonNode scores =
        run("evaluate @run --json --point mean --from 2024-02-05T20:00 --predictions @rows.csv")
            .json();
    assertThat(cell(read("rows.csv").lines().toList().get(1), 4))
        .isCloseTo(cell(mean.lines().get(1), 3), within(1e-3));
    assertThat(scores.get("all"))
        .isNotEqualTo(run("evaluate @run --json --from 2024-02-05T20:00").json().get("all"));

    // The second step of the horizon is the first to have a yesterday.
    assertThat(run(FORECAST + " --origin 2024-01-01T22:00").done().err())
        .contains("Warning: The readings are too short", "4 weeks");
    assertThat(run(FORECAST + " --origin 2024-01-01T23:00").done().err())
        .contains("only some of the recent days")
        .doesNotContain("Warning");
    assertThat(run("evaluate @run data.last=2d").done().err())
        .contains("before the first 20 of 44 origins are too short");
  }
}
