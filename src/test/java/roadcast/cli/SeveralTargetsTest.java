package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import roadcast.datasets.internal.support.CsvFields;

/** Runs with {@code data.targets}, on a table whose flow, speed and temperature are unlike. */
class SeveralTargetsTest extends CommandTestBase {
  private static final String HERE = " window=3 horizon=2 --threads 1 --executor local";
  private static final String DATA = " data.values=@data.csv ";
  private static final String BOTH = DATA + "data.targets=[flow,speed] data.target=speed ";
  private static final String ROADNET =
      "model.type=roadnet model.width=16 model.blocks=1 training.batch=32 training.learning_rate=0.01 ";

  @BeforeEach
  void writeSixteenDays() throws IOException {
    SplittableRandom random = new SplittableRandom(5);
    StringBuilder text = new StringBuilder("time,sensor,flow,celsius,speed\n");
    for (int step = 0; step < 16 * 24; step++) {
      for (int node = 0; node < 4; node++) {
        double day = Math.sin(step * Math.PI / 12 + node);
        text.append(
            CsvFields.row(
                MONDAY.plusHours(step),
                "s" + node,
                (float) random.nextGaussian(2000 + 1500 * day, 30),
                (float) random.nextGaussian(0.02 * Math.cos(step * Math.PI / 6), 0.001),
                (float) random.nextGaussian(60 - 25 * day * day, 0.5)));
      }
    }
    write("data.csv", text.toString());
  }

  private JsonNode trained(String name, String settings) {
    return run("train --json --out @" + name + HERE + settings.stripTrailing()).json();
  }

  @Test
  void eachTargetIsScoredAsInARunOfItsOwn() throws IOException {
    String model = "model.type=ar partition.method=random partition.parts=2";
    JsonNode all =
        trained("run", DATA + "data.targets=[flow,speed,celsius] data.target=speed " + model);

    assertThat(all).isEqualTo(parse(read("run/metrics.json")));
    assertThat(all.get("targets").fieldNames())
        .toIterable()
        .containsExactly("speed", "flow", "celsius");
    assertThat(all.get("test")).isEqualTo(all.at("/targets/speed/test"));
    JsonNode again = run("evaluate @run --json").json();
    for (String target : List.of("speed", "flow", "celsius")) {
      JsonNode alone =
          trained(
              target,
              DATA
                  + "data.targets=["
                  + target
                  + "] "
                  + model
                  + (target.equals("celsius") ? " data.quantity=other" : ""));
      assertThat(alone.has("targets")).isFalse();
      for (String key : List.of("validation", "test", "intervals", "parameters", "parts")) {
        assertThat(all.get("targets").get(target).get(key))
            .as(target + " " + key)
            .isEqualTo(alone.get(key));
      }
      assertThat(again.get("targets").get(target).get("all")).isEqualTo(alone.at("/test/all"));
      assertThat(run("forecast @run --values @data.csv --level 90").lines())
          .startsWith("time,node,step,forecast,lower,upper,last_observed,target")
          .containsSequence(
              run("forecast @" + target + " --values @data.csv --level 90").lines().stream()
                  .skip(1)
                  .map(line -> line + "," + target)
                  .toList());
    }

    assertThat(run("evaluate @run --predictions @rows.csv --nodes s0 --steps 1").done().out())
        .contains("speed (ranked):", "celsius:");
    List<String> rows = read("rows.csv").lines().toList();
    assertThat(rows.get(0)).isEqualTo("origin,time,node,step,forecast,actual,target");
    String[] truth =
        read("data.csv")
            .lines()
            .filter(line -> line.startsWith(rows.get(1).substring(0, 16) + ",s0"))
            .findAny()
            .orElseThrow()
            .split(",", -1);
    assertThat(rows.get(1)).endsWith(truth[4] + ",speed");
    assertThat(rows.get(2)).endsWith(truth[2] + ",flow");
    run("evaluate @run data.targets=[flow]").refused("data.targets", "fixes");
  }

  @Test
  void aStoppedRunFitsOnlyTheTargetThatIsMissing() throws IOException {
    String train =
        "train --json --out @run" + HERE + BOTH + "model.type=jcm-ar partition.method=none";
    Outcome whole = run(train).done();
    assertThat(whole.err()).contains("once for each of 'speed', 'flow'");
    assertThat(read("run/provenance.json"))
        .contains("Subgraph 1 (flow): This target does not show congestion");
    String ranked = read("run/fit-1/parts/0.json");

    Files.delete(folder.resolve("run/run.json"));
    Files.delete(folder.resolve("run/fit-1/parts/1.json"));

    assertThat(run(train).json().at("/targets/flow/test"))
        .isEqualTo(whole.json().at("/targets/flow/test"));
    assertThat(read("run/fit-1/parts/0.json")).isEqualTo(ranked);
    run(train + " data.targets=[speed,celsius]").refused("data.targets was");
  }

  @Test
  void roadnetLearnsAllTargetsInOneFitWhateverTheirUnits() {
    String targets = DATA + "data.targets=[flow,speed,celsius] ";
    JsonNode network = trained("run", targets + ROADNET + "model.recent_days=true").get("targets");
    JsonNode naive = trained("naive", targets + "model.type=last-value").get("targets");

    assertThat(folder.resolve("run/fit-1/parts/1.model")).doesNotExist();
    for (String target : List.of("flow", "speed", "celsius")) {
      assertThat(network.get(target).at("/test/all/mae").asDouble())
          .as(target)
          .isLessThan(0.25 * naive.get(target).at("/test/all/mae").asDouble());
      assertThat(network.get(target).at("/intervals/all/coverage").asDouble())
          .as(target)
          .isBetween(82.0, 97.0);
    }
    assertThat(
            run("forecast @run --values @data.csv --json --point mean")
                .json()
                .findValuesAsText("target"))
        .hasSize(3 * 4 * 2)
        .startsWith("flow")
        .endsWith("celsius");
  }

  @Test
  void sweepsAndBenchmarksRankByTheTarget() {
    String sweep = "sweep --json model.type=ar sweep.space.model.order=[1,2]" + HERE;
    run(sweep + BOTH + "--out @sweep").done();
    run("benchmark --out @bench" + BOTH + "models.a.model.type=ar models.a.model.order=2" + HERE)
        .done();

    JsonNode alone = trained("alone", DATA + "data.target=speed model.type=ar model.order=2");
    assertThat(folder.resolve("sweep/trials.csv"))
        .content()
        .contains(String.valueOf(alone.at("/validation/all/mae").asDouble()).substring(0, 5));
    assertThat(folder.resolve("bench/results.csv"))
        .content()
        .contains("a,0,all,all,mae," + alone.at("/test/all/mae").asDouble() + ",all,\n");
    assertThat(folder.resolve("bench/results.md")).content().contains("ranked target");
    assertThat(folder.resolve("sweep/best.yaml")).content().contains("targets");
  }

  @Test
  void codesForNoReadingAreHiddenInEveryTargetButAnEmptyRoadIsNot() throws IOException {
    write(
        "data.csv", read("data.csv") + "2024-01-17T00:00,s0,-1,0,-1\n2024-01-17T00:00,s1,0,0,0\n");
    String settings =
        "model.type=last-value data.missing=[0,-1] data.targets=[celsius,flow,speed] data.quantity=other";
    trained("run", DATA + settings);
    run("import --out @store.arrow data.features=[celsius,speed,flow]"
            + DATA
            + "data.missing=[0,-1]")
        .done();
    trained("stored", " data.values=@store.arrow " + settings);

    List<String> rows = run("forecast @run --values @data.csv").lines();
    assertThat(rows)
        .filteredOn(line -> line.contains(",1,") && line.contains(",2024-01-17T00:00,"))
        .containsExactly("2024-01-17T01:00,s1,1,0.0,2024-01-17T00:00,flow");
    assertThat(run("forecast @stored --values @store.arrow").lines()).isEqualTo(rows);
    assertThat(run("forecast @stored --values @data.csv").lines()).isEqualTo(rows);
  }

  @Test
  void aTargetThatIsNotThereIsNamed() throws IOException {
    train(DATA.strip() + " data.targets=[flow,sped]").refused("data.targets", "sped");
    train(DATA.strip() + " data.targets=[flow,flow]").refused("data.targets", "twice");
    write("wide.csv", ramp(0, 100, "abc"));
    train("data.values=@wide.csv data.targets=[flow,speed]")
        .refused("data.targets", "data.values.flow=FILE");
    assertThat(
            train(
                    "data.values.flow=@wide.csv data.values.speed=@wide.csv data.targets=[speed,flow] data.range=[0,900]")
                .done()
                .err())
        .contains("ranked target alone, 'speed'");
  }
}
