package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import roadcast.datasets.internal.read.rows.CleanRows;

/** Nodes' names from one command to the next, and outputs that follow their files' names. */
class NamedFilesTest extends CommandTestBase {
  private static final String ONE_ORIGIN = "evaluate @run --to 2024-01-01T06:50 --steps 1";

  @Test
  void aRunKeepsTheNamesOfItsListEvenWhenThatIsGone() throws IOException {
    write("data.csv", bare(0, 100, "ab"));
    write("ids.txt", "b\na\n");
    train("data.values=@data.csv data.names=@ids.txt data.start=2024-01-01 data.interval=5m")
        .done();
    write("bare.csv", bare(100, 104, "ab"));
    write("named.csv", ramp(100, 104, "ab"));
    for (int time = 0; time < 2; time++) {
      assertThat(run("forecast @run --values @bare.csv data.start=2024-01-02").lines().get(1))
          .contains(",b,1,203.5,");
      Outcome named = run("forecast @run --values @named.csv");
      assertThat(named.lines().get(1)).contains(",b,1,303.5,");
      assertThat(named.err()).doesNotContain("data.names");
      assertThat(run("evaluate @run --json").json().get("origins").asInt()).isEqualTo(18);
      run("evaluate @run data.values=@data.csv").done();
      Files.deleteIfExists(folder.resolve("ids.txt"));
    }
    write("wider.csv", bare(100, 104, "abc"));
    run("forecast @run --values @wider.csv data.start=2024-01-02").refused("ids.txt", "data.names");
  }

  @Test
  void nodesCanBeNamedWithTheirCommasAndPredictionsAreTyped() throws IOException {
    write("data.csv", ramp(0, 100, "abc").replace("a,b,c", "B2,\"B2, east\",-A1 south"));
    train("data.values=@data.csv").done();
    for (String nodes :
        List.of("B2, east,-A1 south", "'-A1 south,\"B2, east\"", "-A1 south, B2, east")) {
      List<String> words = new ArrayList<>(words(ONE_ORIGIN + " --predictions @p.parquet --nodes"));
      words.add(nodes);
      run(words, 0).done();
      assertThat(Files.readString(folder.resolve("p.parquet"), StandardCharsets.ISO_8859_1))
          .startsWith("PAR1");
      assertThat(CleanRows.readAll(folder.resolve("p.parquet")))
          .extracting(row -> String.join("|", row.cells()))
          .containsExactly(
              "origin|time|node|step|forecast|actual",
              "2024-01-01T06:40|2024-01-01T06:40|B2, east|1|279.5|280.5",
              "2024-01-01T06:40|2024-01-01T06:40|-A1 south|1|379.5|380.5");
    }
    assertThat(run(ONE_ORIGIN + " --predictions @p.xlsx").done().err()).contains("written as CSV");
  }

  @Test
  void otherOutputsFollowTheirNamesOrSaySo() throws IOException {
    write("data.csv", ramp(0, 100, "abcd"));
    write("edges.csv", "from,to\na,b\nb,c\nc,d\n");
    String data = " data.values=@data.csv graph.file=@edges.csv";
    String partition =
        "partition" + data + " partition.method=random partition.parts=2 --out @parts.";
    run(partition + "csv").done();
    run(partition + "arrow").done();
    assertThat(Files.readString(folder.resolve("parts.arrow"), StandardCharsets.ISO_8859_1))
        .startsWith("ARROW1");
    assertThat(CleanRows.readAll(folder.resolve("parts.arrow")))
        .extracting(row -> String.join(",", row.cells()))
        .isEqualTo(read("parts.csv").lines().toList());
    assertThat(run("import" + data + " --out @town.parquet").done().err())
        .contains("written as Arrow");
    assertThat(run("simulate --nodes 2 --days 1 --out @town.csv").done().err())
        .contains("written as Arrow");
  }
}
