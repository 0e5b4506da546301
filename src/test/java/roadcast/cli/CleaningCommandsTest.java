package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.LocalDateTime;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roadcast.training.Listener;
import roadcast.training.TrainedModel;

/** What selects and cleans a run's readings, from the import to the forecast. */
class CleaningCommandsTest extends CommandTestBase {
  private static final String CALENDAR = " data.start=2024-01-01 data.interval=5m";

  /** Five-minute rows of a long table, whose every 12th reading of a is stale. */
  private static String counts(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            step ->
                String.format(
                    "%1$s,a,%2$d,50,%3$s%n%1$s,007,9,50,ok%n",
                    MONDAY.plusMinutes(5L * step),
                    10 + step / 3 % 5,
                    step % 12 == 11 ? "stale" : "ok"))
        .collect(Collectors.joining("", "time,sensor,cars,speed,state\n", ""));
  }

  @Test
  void inspectGivesTheSettingsForStaleRowsTheClockAndTheTarget() throws IOException {
    StringBuilder rows = new StringBuilder("time,sensor,speed,Vehicle Count\n");
    for (int step = 0; step < 2 * 96; step++) {
      int hour = step / 2;
      boolean stale = hour >= 32 && hour < 48;
      int speed = stale ? 60 : hour % 24 == 5 ? 40 : hour % 30 == 0 ? 255 : 60 + hour % 3;
      int count = stale ? 0 : hour % 24 == 14 ? 30 : 9 + hour % 2;
      rows.append(LocalDateTime.of(2024, 1, 1, 0, 0).plusHours(hour))
          .append("," + "ab".charAt(step % 2) + "," + speed + "," + count + "\n");
    }
    write("stale.csv", rows.toString());
    Outcome found = run("inspect data.values=@stale.csv").done();
    assertThat(found.out())
        .contains("slowest from 05:00 to 06:00", "data.source_timezone", "data.unit")
        .contains("numbers in 'Vehicle Count'; data.target");
    assertThat(found.err())
        .containsSubsequence("'data.missing_when={\"Vehicle Count\": 0}'", "'data.missing=[255]'");

    Outcome counts = run("inspect data.values=@stale.csv data.target=flow data.unit=veh").done();
    assertThat(counts.out())
        .contains("busiest from 14:00 to 15:00")
        .doesNotContain("data.target", "data.unit");
  }

  @Test
  void aRunOnAStoreReadsNewFilesAsTheImportDid() throws IOException {
    write("old.csv", counts(0, 300));
    write("skip.txt", "007\n");
    run("import data.values=@old.csv data.target=cars data.counts=[cars] data.missing_when.state=stale data.range=[0,100] data.unit=veh data.exclude=@skip.txt data.interval=15m data.source_timezone=UTC data.timezone=Europe/Berlin data.from=2024-01-01T02:00 --out @old.arrow")
        .done();
    Files.delete(folder.resolve("skip.txt"));
    assertThat(train("data.values=@old.arrow").done().out()).contains("Test MAE (veh)");
    assertThat(read("run/report.html")).contains("MAE by horizon (veh)", "\"unit\":\"veh\"");
    assertThat(run("evaluate @run").done().out()).contains("RMSE (veh)");

    // The last step holds 13 twice, and a third reading that is stale or out of range.
    write("new.csv", counts(0, 12).replace("13,50,stale", "99,50,stale"));
    Outcome stale = run("forecast @run --values @new.csv");
    assertThat(stale.lines()).contains("2024-01-01T02:00,a,1,39.0,2024-01-01T01:45").hasSize(4);
    assertThat(stale.err()).isEmpty();
    write("new.csv", counts(0, 12).replace("13,50,stale", "900,50,ok"));
    assertThat(run("forecast @run --values @new.csv").out()).isEqualTo(stale.out());
  }

  @Test
  void newReadingsWithoutAHeaderHaveAllTheColumnsThatTheRunChoseFrom() throws IOException {
    write("old.csv", bare(0, 40, "abc"));
    write("keep.txt", "0\n2\n");
    train(
            "data.values=@old.csv data.quantity=other data.nodes=@keep.txt data.from=2024-01-01T00:10"
                + CALENDAR)
        .done();
    Files.copy(folder.resolve("old.csv"), folder.resolve("moved.csv"));
    assertThat(run("evaluate @run data.values=@moved.csv").done().out())
        .isEqualTo(run("evaluate @run").out());
    Files.delete(folder.resolve("keep.txt"));
    write("new.csv", bare(0, 4, "abc"));
    assertThat(run("forecast @run --values @new.csv" + CALENDAR).lines())
        .contains("2024-01-01T00:20,2,1,303.5,2024-01-01T00:15");
    write("new.csv", bare(0, 4, "ac"));
    run("forecast @run --values @new.csv" + CALENDAR).refused("2 columns", "chosen from 3 nodes");
  }

  @Test
  void aForecastWarnsOnlyOfWhatTrainingDidNot() throws IOException {
    write("old.csv", ramp(0, 40, "ab"));
    assertThat(train("data.values=@old.csv data.timezone=UTC").done().err())
        .contains("count up", "data.source_timezone");
    write("new.csv", ramp(20, 40, "a"));
    assertThat(run("forecast @run --values @new.csv").done().err())
        .contains("Absent")
        .doesNotContain("count up", "timezone");
    write("new.csv", ramp(20, 40, "ab").replace(",239.5", ",9000"));
    assertThat(run("forecast @run --values @new.csv").done().err())
        .contains("up to 9000")
        .doesNotContain("count up");
  }

  @Test
  void eachFeatureMayHaveItsOwnFile() throws IOException {
    write("q.csv", ramp(0, 40, "ab"));
    write("v.csv", ramp(0, 40, "ba"));
    write("city.yaml", "data: {values: {flow: none.csv, speed: v.csv}}");
    String settings = "@city.yaml data.values.flow=@q.csv";
    assertThat(run("inspect --json " + settings).json().get("features"))
        .hasToString("[\"flow\",\"speed\"]");
    String command = "train " + settings + " model.type=last-value window=4 horizon=3 --out @run";
    run(command).done();
    run(command).done();
    run("evaluate @run").done();
    run("evaluate @run --predictions @v.csv").refused("v.csv");

    Files.createDirectory(folder.resolve("new"));
    write("new/flow.csv", ramp(50, 54, "ab"));
    write("new/speed.csv", ramp(50, 54, "ab").replace(".5", ""));
    Outcome byName = run("forecast @run --values @new");
    assertThat(byName.lines()).contains("2024-01-01T04:30,a,1,153.5,2024-01-01T04:25");
    assertThat(
            run("forecast @run data.values.speed=@new/speed.csv data.values.flow=@new/flow.csv")
                .lines())
        .isEqualTo(byName.lines());
    run("forecast @run data.values.flow=@new/flow.csv").refused("'speed'");
    try (TrainedModel model = TrainedModel.load(folder.resolve("run"))) {
      String flow = "data.values.flow=" + folder.resolve("new/flow.csv");
      String speed = "data.values.speed=" + folder.resolve("new/speed.csv");
      assertThat(model.forecast(model.read(Listener.SILENT, flow, speed)).at("a", 1))
          .isEqualTo(153.5);
    }
  }

  @Test
  void valuesOfTheWrongShapeAreRefused() {
    run("inspect data.values=x.csv data.range=[5,1]").refused("data.range", "[0, 200]");
    run("inspect data.values=x.csv data.nodes.a=1").refused("data.nodes", "brackets");
    run("inspect data.values=x.csv data.nodes=[]").refused("data.nodes", "empty");
    run("inspect data.values.flow=[a]").refused("data.values.flow");
    run("inspect data.values=x.csv data.feature_files=x").refused("no such setting");
  }
}
