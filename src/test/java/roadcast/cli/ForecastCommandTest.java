package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ForecastCommandTest extends CommandTestBase {
  private static final String PIPED = "forecast @run --values -";
  private static final String UNTIMED = " data.start=2024-01-01 data.interval=5m";

  @BeforeEach
  void trainOnARamp() throws IOException {
    write("data.csv", ramp(0, 100, "abc"));
    train("data.values=@data.csv data.missing=[0]").done();
  }

  @Test
  void aMovedRunForecastsWithoutItsTrainingData() throws IOException {
    Files.delete(folder.resolve("data.csv"));
    Files.move(folder.resolve("run"), folder.resolve("moved"));
    write("new #1: a.csv", ramp(110, 120, "abc"));
    Outcome outcome =
        run(List.of("forecast", folder + "/moved", "--values", folder + "/new #1: a.csv"), 0);
    assertThat(outcome.lines())
        .hasSize(10)
        .startsWith(
            "time,node,step,forecast,last_observed", "2024-01-01T10:00,a,1,219.5,2024-01-01T09:55")
        .endsWith("2024-01-01T10:10,c,3,419.5,2024-01-01T09:55");
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void theRunsWordsForNoReadingApplyToNewReadings() throws IOException {
    run("train data.values=@data.csv model.type=last-value data.missing=[0,ERR] --out @words")
        .done();
    write("new.csv", ramp(100, 120, "abc") + "2024-01-01T10:00,ERR,1,2\n");
    assertThat(run("forecast @words --values @new.csv").lines().get(1))
        .isEqualTo("2024-01-01T10:05,a,1,219.5,2024-01-01T09:55");
  }

  @Test
  void aLevelAddsIntervals() {
    // On a ramp, the last value is always too low by the same amount.
    List<String> lines = piped(ramp(110, 120, "abc"), PIPED + " --level 80").lines();
    assertThat(lines.get(0)).isEqualTo("time,node,step,forecast,lower,upper,last_observed");
    assertThat(lines.get(1)).startsWith("2024-01-01T10:00,a,1,219.5,219.5,220.");
    piped(ramp(110, 120, "abc"), PIPED + " --level 0.9").refused("--level", "percentage");
    piped(ramp(110, 120, "abc"), PIPED + " --level 99.9").refused("--level", "too few targets");
  }

  @Test
  void jsonHasTheSameRows() {
    JsonNode rows = piped(ramp(119, 120, "abc"), PIPED + " --json").json();
    assertThat(rows)
        .hasSize(9)
        .first()
        .isEqualTo(
            parse(
                """
        {"time": "2024-01-01T10:00", "node": "a", "step": 1, "forecast": 219.5,
         "last_observed": "2024-01-01T09:55"}"""));
  }

  @Test
  void anOriginHidesAllFromThenOn() {
    assertThat(run("forecast @run --values @data.csv --origin 2024-01-01T01:00").lines())
        .isEqualTo(piped(ramp(0, 12, "abc"), PIPED).lines());
    run("forecast @run --values @data.csv --origin 2024-01-01T01:01")
        .refused("--origin", "not a step");
    run("forecast @run --values @data.csv --origin 2024-01-02")
        .refused("--origin", "to 2024-01-01T08:20");
    run("forecast @run --values @data.csv --origin 2024-01-01")
        .refused("--origin", "has 0 steps before it");
  }

  @Test
  void nodesAreMatchedByName() {
    assertThat(piped(ramp(0, 12, "cab"), PIPED).lines())
        .isEqualTo(piped(ramp(0, 12, "abc"), PIPED).lines());
    Outcome outcome = piped(ramp(0, 12, "zba"), PIPED);
    assertThat(outcome.err()).contains("does not know them: 'z'", "counted as missing: 'c'");
    // The absent node gets its training profile at 00:55.
    assertThat(outcome.lines())
        .contains("2024-01-01T01:00,b,1,211.5,2024-01-01T00:55", "2024-01-01T01:00,c,1,311.5,");
    piped(ramp(0, 12, "xy"), PIPED).refused("standard input", "none of its nodes");
  }

  /** The same readings with a row per time and node, the nodes backwards, and a count of 1. */
  private static String melted(String wide, String header) {
    List<String[]> rows = wide.lines().map(line -> line.split(",", -1)).toList();
    StringBuilder text = new StringBuilder(header + "\n");
    for (int node = rows.get(0).length - 1; node > 0; node--) {
      for (String[] row : rows.subList(1, rows.size())) {
        text.append(rows.get(0)[node] + "," + row[0] + "," + row[node] + ",1\n");
      }
    }
    return text.toString();
  }

  @Test
  void aRunOnAWideFileReadsALongOneInAnotherOrder() throws IOException {
    write("data.csv", ramp(0, 100, "cab"));
    train("data.values=@data.csv --overwrite").done();
    write("wide.csv", ramp(110, 150, "cab"));
    write("long.csv", melted(ramp(110, 150, "abc"), "sensor,time,speed,count"));
    Outcome forecast = run("forecast @run --values @long.csv");
    assertThat(forecast.lines()).isEqualTo(run("forecast @run --values @wide.csv").lines());
    assertThat(forecast.err()).contains("taken from 'speed'");
    assertThat(run("evaluate @run data.values=@long.csv").lines())
        .isEqualTo(run("evaluate @run data.values=@wide.csv").lines());
  }

  @Test
  void aRunsOwnColumnsGiveWayToAFileWithoutThem() throws IOException {
    List<String> expected = piped(ramp(0, 12, "abc"), PIPED).lines();
    write("part1.csv", melted(ramp(0, 50, "abc"), "where,when,avgSpeed,cars"));
    write("part2.csv", melted(ramp(50, 100, "abc"), "where,when,avgSpeed,cars"));
    train(
            "data.values=@part*.csv data.columns.node=where data.columns.time=when"
                + " data.missing_when.cars=0 --overwrite")
        .done();
    run("evaluate @run").done();
    Outcome wide = piped(ramp(0, 12, "cab"), PIPED);
    assertThat(wide.lines()).isEqualTo(expected);
    assertThat(wide.err()).contains("no column 'cars'");
    assertThat(piped(melted(ramp(0, 12, "abc"), "link,time,Speed,cars"), PIPED).lines())
        .isEqualTo(expected);
    piped(ramp(0, 12, "abc"), PIPED + " data.columns.node=where").refused("no column 'where'");
  }

  @Test
  void gapsAndTheRunsMaskAreFilledFromThePast() {
    String readings = "time,a,b,c\n2024-01-02T00:00,1,2,3\n2024-01-02T00:05,,0,4\n";
    assertThat(piped(readings + "2024-01-02T03:00,,0,5\n", PIPED).lines())
        .contains(
            "2024-01-02T03:05,a,1,1.0,2024-01-02T00:00",
            "2024-01-02T03:05,b,1,2.0,2024-01-02T00:00");
    assertThat(piped(readings + "2024-01-02T03:05,,0,5\n", PIPED).lines())
        .contains("2024-01-02T03:10,a,1,137.5,2024-01-02T00:00");
  }

  @Test
  void howLongAReadingIsCarriedForwardIsASetting() {
    train("data.values=@data.csv data.carry_forward=10m --overwrite").done();
    String readings = "time,a,b,c\n2024-01-02T00:00,1,2,3\n2024-01-02T00:05,,2,3\n";
    assertThat(piped(readings + "2024-01-02T00:10,,2,3\n", PIPED).lines())
        .contains("2024-01-02T00:15,a,1,1.0,2024-01-02T00:00");
    assertThat(piped(readings + "2024-01-02T00:15,,2,3\n", PIPED).lines())
        .contains("2024-01-02T00:20,a,1,103.5,2024-01-02T00:00");
  }

  @Test
  void aFileWithoutTimestampsNeedsItsOwnStart() throws IOException {
    write("bare.csv", bare(0, 100, "abc"));
    train("data.values=@bare.csv --overwrite" + UNTIMED).done();
    piped(bare(0, 12, "abc"), PIPED).refused("no timestamps", "data.start");
    assertThat(piped(bare(0, 12, "abc"), PIPED + " data.start=2024-03-01T08:00").lines())
        .contains("2024-03-01T09:00,2,1,311.5,2024-03-01T08:55");
    piped(bare(0, 12, "ab"), PIPED + UNTIMED).refused("2 columns without a header");
    Outcome named = piped("time,0,1\n2024-01-02T00:00,5,6\n", PIPED);
    assertThat(named.lines()).contains("2024-01-02T00:05,1,1,6.0,2024-01-02T00:00");
    assertThat(named.err()).contains("counted as missing: '2'");
  }

  @Test
  void numberedColumnsAreNotTakenForNodesWithNumbersAsNames() throws IOException {
    write("data.csv", ramp(0, 100, "abc").replace("a,b,c", "1,2,3"));
    train("data.values=@data.csv --overwrite").done();
    piped(bare(0, 12, "abc"), PIPED + UNTIMED).refused("without a header", "'1', '2', '3'");
  }

  @Test
  void storesAndTablesStandInForEachOther() {
    run("import data.values=@data.csv data.target=speed --out @speed.arrow").done();
    run("import data.values=@data.csv data.target=flow --out @flow.arrow").done();
    List<String> expected = run("forecast @run --values @data.csv").lines();
    assertThat(run("forecast @run --values @speed.arrow").lines()).isEqualTo(expected);
    train("data.values=@speed.arrow --overwrite").done();
    assertThat(run("forecast @run --values @data.csv").lines()).isEqualTo(expected);
    run("forecast @run --values @flow.arrow").refused("flow.arrow", "[flow]", "[speed]");
  }

  @Test
  void aRunOnWeekdaysForecastsFromFridayIntoMonday() throws IOException {
    run("import data.values=@data.csv data.days=weekdays --out @weekdays.arrow").done();
    run("forecast @run --values @weekdays.arrow").refused("in the run it is all", "data.days=null");
    run("forecast @run --values @weekdays.arrow data.days=null").done();
    train("data.values=@weekdays.arrow --overwrite").done();
    assertThat(piped("time,a,b,c\n2024-01-05T23:55,1,2,3\n", PIPED).lines())
        .contains("2024-01-08T00:00,a,1,1.0,2024-01-05T23:55");
    String saturday = "time,a,b,c\n2024-01-06T10:00,1,2,3\n";
    piped(saturday, PIPED).refused("weekend", "data.days=all");
    assertThat(piped(saturday, PIPED + " data.days=all").lines())
        .contains("2024-01-06T10:05,a,1,1.0,2024-01-06T10:00");
  }

  @Test
  void anotherIntervalIsRefused() {
    String hourly = "time,a,b,c\n2024-01-02T00:00,1,2,3\n2024-01-02T01:00,1,2,3\n";
    piped(hourly, PIPED).refused("in the run it is 5m", "1h");
    piped(hourly, PIPED + " data.interval=1h").refused("standard input", "every 1h");
  }

  @Test
  void tooShortAHistoryNamesTheFile() throws IOException {
    run("train data.values=@data.csv window=4 horizon=3 training.epochs=1 --out @net "
            + TINY_NETWORK)
        .done();
    write("short.csv", ramp(0, 3, "abc"));
    run("forecast @net --values @short.csv")
        .refused("short.csv: it has 3 steps, and the model needs 4");
    assertThat(piped(ramp(0, 4, "abc"), "forecast @net --values -").lines()).hasSize(10);
  }

  @Test
  void onlyTheReadingOfDataCanBeOverridden() {
    run("forecast @run --values @data.csv horizon=6").refused("horizon: a trained run fixes");
  }
}
