package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.models.ModelState;
import roadcast.training.Estimates;
import roadcast.training.Forecast;
import roadcast.training.LinkEstimator;
import roadcast.training.internal.run.StoredCommunities;

class CommunitiesCommandTest extends CommandTestBase {
  private static final int DAY = 96;
  private static final String DATA = "data.values=@v.csv split=[14d,1d,2d] ";
  private static final String FIND =
      "communities "
          + DATA
          + "communities.threshold=0.6 communities.rows=150 communities.sample=3 --out @out ";

  @BeforeEach
  void writeReadings() throws IOException {
    write("v.csv", readings(1));
  }

  /** Links a, b and c move together, and d follows them a step later; e, f and g move together. */
  private static String readings(long laterSeed) {
    SplittableRandom random = new SplittableRandom(0);
    StringBuilder text = new StringBuilder("time,a,b,c,d,e,f,g,still\n");
    double before = 0;
    for (int step = 0; step < 17 * DAY; step++) {
      random = step == 14 * DAY ? new SplittableRandom(laterSeed) : random;
      double one = 5 * random.nextGaussian();
      double other = 5 * random.nextGaussian();
      text.append(MONDAY.plusMinutes(15L * step));
      for (double shared : new double[] {one, one, one, before, other, other, other}) {
        text.append(',').append((float) (50 + shared + random.nextGaussian()));
      }
      text.append(",30\n");
      before = one;
    }
    return text.toString();
  }

  @Test
  void writesEveryOutputAndReplacesThemLater() throws IOException {
    write(
        "places.csv",
        "id,latitude,longitude\na,56,10\nb,56.1,10\nc,56.2,10\nd,56.3,10\ne,56,11\nf,56.1,11\ng,56.2,11\nstill,57,12\n");
    JsonNode result =
        run(FIND + "graph.file=@places.csv --studies weekday,time-of-day,threshold --json").json();
    assertThat(result.get("communities").findValues("links"))
        .map(JsonNode::toString)
        .containsExactly("[\"a\",\"b\",\"c\",\"d\"]", "[\"e\",\"f\",\"g\"]", "[\"still\"]");
    assertThat(result.get("scores").findValuesAsText("links"))
        .containsExactly("3", "3", "3", "3", "3", "3", "5", "5");
    // Two test days of 56 steps, and neither the validation day nor the night.
    assertThat(result.get("scores").findValuesAsText("count"))
        .containsExactly("336", "336", "336", "336", "336", "336", "560", "560");
    assertThat(result.get("scores").findValuesAsText("source"))
        .containsExactly(
            "network",
            "community",
            "monitor",
            "best-monitor",
            "random-monitors",
            "historical-average",
            "monitor",
            "historical-average");
    assertThat(result.at("/scores/5/sampled").asBoolean()).isTrue();
    assertThat(result.at("/scores/6/sampled").asBoolean(true)).isFalse();
    assertThat(result.at("/studies/1/study").asText()).isEqualTo("time-of-day");
    assertThat(result.get("findings").toString()).contains("by the best of 2 monitored links");
    assertThat(result.at("/studies/0/together/1")).hasToString("[\"e\",\"f\",\"g\"]");
    assertThat(read("out/members.csv")).contains("\nstill,2,still,true,0.0\n");
    assertThat(read("out/pairs.csv"))
        .containsPattern("\na,d,0.9\\d+,0.9\\d+,15\n")
        .doesNotContain("\nd,");
    assertThat(read("out/estimates.csv").lines()).hasSize(1 + 3 * 6 + 2 * 2);
    assertThat(read("out/studies.csv"))
        .contains("\nweekday,Friday,g,1,1\n", "\ntime-of-day,07:00-09:00,a,");
    assertThat(parse(read("out/communities.geojson")).at("/features/7/geometry/coordinates"))
        .hasToString("[12.0,57.0]");
    assertThat(run("inspect " + DATA + "graph.file=@out/pairs.csv --json").json().get("edges"))
        .isEqualTo(result.get("pairs"));

    String members = read("out/members.csv");
    write("v.csv", readings(2));
    assertThat(run(FIND + "communities.estimates=false").done().out())
        .contains("8 links form 3 communities");
    assertThat(read("out/members.csv")).as("later days change nothing").isEqualTo(members);
    assertThat(folder.resolve("out").toFile().list())
        .doesNotContain("communities.geojson", "studies.csv", "estimates.csv", "estimator.bin");
    run("estimate @out --values @v.csv").refused("communities.estimates=false");
  }

  @Test
  void laterDaysChangeTheScoresAndNothingThatIsFitted() throws IOException {
    run(FIND.strip()).done();
    Path first = Files.move(folder.resolve("out"), folder.resolve("first"));
    write("v.csv", readings(2));
    run(FIND.strip()).done();
    for (String name : List.of("estimator.bin", "pairs.csv", "members.csv")) {
      assertThat(folder.resolve("out").resolve(name)).hasSameBinaryContentAs(first.resolve(name));
    }
    assertThat(read("out/estimates.csv")).isNotEqualTo(read("first/estimates.csv"));
  }

  @Test
  void aBudgetOfMonitorsIsChosenWithoutTheTestPartAndEstimatesFromAnyOfThem() throws IOException {
    String find = FIND + "communities.rows=20 communities.sample=8 communities.monitors=";
    JsonNode result = run(find + "2 --json").json();
    LinkEstimator estimator = LinkEstimator.load(folder.resolve("out"));
    List<String> monitored = estimator.monitored();
    assertThat(String.join("", monitored)).matches("[abc][efg]");
    assertThat(result.get("monitors"))
        .map(JsonNode::asText)
        .containsExactlyInAnyOrderElementsOf(monitored);
    assertThat(result.at("/budgets/1/rmse").asDouble())
        .isCloseTo(result.at("/scores/2/rmse").asDouble(), within(1e-4));
    assertThat(result.at("/findings/0").asText()).startsWith("Monitoring 2 of the 8 links helps");
    assertThat(read("out/budgets.csv").lines()).hasSize(1 + 4);
    assertThat(read("out/members.csv").lines().filter(row -> row.contains(",true,"))).hasSize(2);
    assertThat(parse(read("out/communities.json")).get("format").asInt()).isEqualTo(2);

    Timeline timeline = Timeline.of(MONDAY.plusWeeks(9).plusHours(9), Duration.ofMinutes(15));
    float gap = Float.NaN;
    Estimates estimates =
        estimator.estimate(Readings.of(timeline, monitored, new float[][] {{44, gap}, {gap, gap}}));
    String link = estimates.links().get(0);
    assertThat(estimates.monitor(link)).isEqualTo(monitored.get(0));
    assertThat(estimates.at(link, 0)).isCloseTo(44, within(1.5));
    assertThat(estimates.basis(link, 0)).isEqualTo(Estimates.Basis.MONITOR);
    assertThat(estimates.basis(link, 1)).isEqualTo(Estimates.Basis.PROFILE);
    assertThat(estimates.interval("still", 0, 90)).isEqualTo(new Forecast.Interval(30, 30));

    Path first = Files.move(folder.resolve("out"), folder.resolve("first"));
    write("v.csv", read("v.csv").replaceAll("(?m)^(2024-01-17T[^,]+),[^,]+", "$1,5"));
    run(find + "2").done();
    assertThat(folder.resolve("out/estimator.bin"))
        .hasSameBinaryContentAs(first.resolve("estimator.bin"));
    assertThat(read("out/budgets.csv")).isNotEqualTo(read("first/budgets.csv"));

    run(find + "0").refused("communities.monitors");
    run(find + "7").refused("communities.monitors", "at most 6");
    assertThat(run(find + "1 split=[12d,2d,3d] communities.shuffles=3").done().err())
        .contains("not calibrated", "communities.shuffles has no effect");
    run(FIND + "communities.estimates=false").done();
    assertThat(read("out/communities.json")).doesNotContain("monitors", "shuffles");
    assertThat(parse(read("out/communities.json")).get("format").asInt()).isEqualTo(1);
    assertThat(folder.resolve("out/budgets.csv")).doesNotExist();
  }

  @Test
  void aStudyNamesItsCasesWithoutPairs() throws IOException {
    // Link b is a copy of a on Mondays, and constant on other days.
    SplittableRandom random = new SplittableRandom(0);
    StringBuilder text = new StringBuilder("time,a,b\n");
    for (int step = 0; step < 17 * DAY; step++) {
      int speed = random.nextInt(40, 60);
      text.append(
          MONDAY.plusMinutes(15L * step)
              + ","
              + speed
              + ","
              + (step / DAY % 7 == 0 ? speed : 50)
              + "\n");
    }
    write("v.csv", text.toString());
    JsonNode study =
        run(FIND + "communities.threshold=0.3 --studies weekday --json").json().at("/studies/0");
    assertThat(study.get("agreement").isNull()).isTrue();
    assertThat(study.get("summary").asText())
        .contains(
            "Fewer than two",
            ": Tuesday, Wednesday, Thursday, Friday.",
            "Lower communities.threshold");
  }

  @Test
  void aFirstCommandThatStopsWhileWritingCanBeRepeated() throws IOException {
    run(FIND + "communities.estimates=false").done();
    StoredCommunities stored = StoredCommunities.open(folder.resolve("out"));
    Files.move(folder.resolve("out"), folder.resolve("first"));
    // A folder in the estimator's place stops the writing there.
    Path obstacle = Files.createDirectories(folder.resolve("out/estimator.bin/obstacle"));
    assertThatThrownBy(
            () ->
                StoredCommunities.write(
                    folder.resolve("out"),
                    stored.plan(),
                    stored.reading(),
                    stored.settings(),
                    new ModelState()))
        .hasMessageContaining("estimator.bin");
    Files.delete(obstacle);
    Files.delete(folder.resolve("out/estimator.bin"));
    write("out/estimator.bin", "written, but not yet recorded");
    run("estimate @out --values @v.csv").refused("did not finish");
    run(FIND.strip()).done();
    assertThat(run("estimate @out --values @v.csv").lines()).hasSize(1 + 5 * 17 * DAY);
  }

  @Test
  void theSavedResultEstimatesFromTheMonitoredLinksAlone() throws IOException {
    run(FIND.strip()).done();
    Files.delete(folder.resolve("v.csv"));
    Path moved = Files.move(folder.resolve("out"), folder.resolve("moved"));
    LinkEstimator estimator = LinkEstimator.load(moved);
    List<String> monitored = estimator.monitored().subList(0, 2);
    Timeline timeline =
        Timeline.of(MONDAY.plusWeeks(9).plusMinutes(19 * 60 + 30), Duration.ofMinutes(15));
    Estimates estimates =
        estimator.estimate(
            Readings.of(timeline, monitored, new float[][] {{44, 56}, {Float.NaN, 50}, {50, 50}}));
    String link = estimates.links().get(0);
    assertThat(estimates.links()).hasSize(5).doesNotContainAnyElementsOf(estimator.monitored());
    assertThat(estimates.monitor(link)).isEqualTo(monitored.get(0));
    assertThat(estimates.at(link, 0)).isCloseTo(44, within(1.5));
    assertThat(estimates.interval(link, 0, 90).upper() - estimates.at(link, 0)).isBetween(1.5, 3.5);
    assertThat(estimates.interval(link, 1, 90).upper() - estimates.at(link, 1)).isGreaterThan(7);
    assertThat(List.of(0, 1, 2))
        .map(step -> estimates.basis(link, step))
        .containsExactly(
            Estimates.Basis.MONITOR, Estimates.Basis.PROFILE, Estimates.Basis.EXTRAPOLATED);
    assertThatThrownBy(() -> estimates.at(monitored.get(0), 0))
        .hasMessageContaining("it is monitored");

    Outcome printed =
        piped(
            "time," + monitored.get(0) + "\n" + timeline.start() + ",44\n",
            "estimate @moved --values -");
    assertThat(printed.lines())
        .hasSize(6)
        .element(1)
        .asString()
        .startsWith(timeline.start() + "," + link + "," + (float) estimates.at(link, 0) + ",")
        .endsWith(",monitor");
    assertThat(printed.err())
        .contains("Absent", "'" + monitored.get(1) + "'")
        .doesNotContain("still");

    write("now.csv", "time," + monitored.get(0) + ",new\n" + timeline.start() + ",44,1\n");
    Outcome listed = run("estimate @moved --values @now.csv --json");
    assertThat(listed.json().findValuesAsText("node")).isEqualTo(estimates.links());
    assertThat(listed.err()).contains("as the estimator does not know them");
    run("estimate @moved --values @now.csv seed=1").refused("a trained estimator");
    run("estimate @moved --values @now.csv --level 100").refused("--level");

    write("other.csv", "time,d\n2024-03-04T08:00,44\n");
    run("estimate @moved --values @other.csv").refused("other.csv", "members.csv");
    run("estimate @nowhere --values @other.csv").refused("holds no link communities");
    write("moved/estimator.bin", "cut");
    run("estimate @moved --values @other.csv").refused("estimator.bin", "Restore");
    write("moved/communities.json", "{\"format\": 3}");
    run("estimate @moved --values @other.csv").refused("format version 3");
  }

  @Test
  void badInputIsExplainedAndLosesNothing() throws IOException {
    run(FIND + "communities.estimates=false").done();
    write("report.html", "mine");
    Map<Path, String> before = snapshot();
    run(FIND + "split=[1d,1d,1d]").refused("too few days", "communities.days", "split");
    run(FIND + "communities.hours=07:00-08:00").refused("communities.hours", "communities.trend");
    run(FIND + "communities.threshold=0.999").refused("communities.threshold", "leaves no pair");
    run(FIND + "communities.percentile=100").refused("communities.percentile", "leaves no pair");
    run(FIND + "communities.trend=15m").refused("communities.trend", "at least 30m");
    run(FIND + "communities.tredn=1h").refused("Did you mean communities.trend?");
    run(FIND + "communities.days=[mon]").refused("communities.days", "monday");
    run(FIND + "--studies weekly").refused("communities.studies", "weekday");
    run(FIND + "--studies weekday communities.days=[monday]").refused("only Monday");
    run(FIND + "--studies time-of-day communities.period=9h")
        .refused("communities.period", "to 6h");
    run(FIND + "graph.file=@out/pairs.csv").refused("also an input");
    run("communities " + DATA + "--out @").refused("would replace its report.html");
    assertThat(snapshot()).isEqualTo(before);
  }

  @Test
  void thePartitionerAndTheGraphSeeOnlyTheTrainingPart() throws IOException {
    String infomap = DATA + "partition.method=infomap partition.threshold=0.6 ";
    String lagged = "graph.kind=correlation graph.lag=15m graph.threshold=0.6 ";
    // In the later days, the last link is a copy of the first.
    List<String> rows = readings(1).lines().toList();
    write(
        "v.csv",
        String.join("\n", rows.subList(0, 3 * DAY + 1))
            + "\n"
            + String.join("\n", rows.subList(3 * DAY + 1, rows.size()))
                .replaceAll("(?m)^([^,]+,)([^,]+)(.*),30$", "$1$2$3,$2")
            + "\n");
    run("partition " + infomap + "split=[3d,7d,7d] --out @parts.csv").done();
    assertThat(read("parts.csv")).contains("d,0,", "e,1,", "still,2,");
    run("partition " + infomap + "--out @parts.csv").done();
    assertThat(read("parts.csv")).contains("still,0,");
    assertThat(
            run("inspect " + DATA + lagged + "split=[3d,7d,7d] --json").json().get("edges").asInt())
        .isEqualTo(15);
    assertThat(run("inspect " + DATA + lagged + "--json").json().get("edges").asInt())
        .isGreaterThan(15);
    assertThat(run("train model.type=jcm-ar " + infomap + lagged + "--out @run").done().err())
        .contains("infomap made 2 subgraphs");
    run("inspect " + DATA + "graph.lag=15m").refused("graph.kind=correlation");
  }
}
