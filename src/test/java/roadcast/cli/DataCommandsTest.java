package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataCommandsTest extends CommandTestBase {
  private static final String DATA = "data.values=@data.csv graph.file=@edges.csv";

  @BeforeEach
  void writeFiles() throws IOException {
    write("data.csv", ramp(0, 100, "abcd"));
    write("edges.csv", "from,to\na,b\nb,a\nc,d\n");
  }

  @Test
  void aFlowNeedsItsCongestionStated() {
    String line =
        "partition " + DATA + " data.quantity=flow partition.method=scsc --out @parts.csv";
    run(line).refused("data.congestion");
    run(line + " data.congestion=rises").done();
  }

  @Test
  void inspectCountsWhatItRead() {
    JsonNode found = run("inspect " + DATA + " data.missing=[100.5] --json").json();
    assertThat(found.properties())
        .containsAll(
            parse(
                    """
        {"nodes": 4, "steps": 100, "start": "2024-01-01T00:00", "end": "2024-01-01T08:15",
         "interval_seconds": 300, "features": ["value"], "observed": 399, "edges": 3,
         "components": 2, "synthetic": false}""")
                .properties());
    assertThat(found.get("mean").asDouble()).isCloseTo(300.5, within(1e-9));
  }

  @Test
  void inspectNamesEachFileOnceAndWarnsOnStandardError() {
    Outcome outcome = run("inspect " + DATA + " window=90").done();
    assertThat(outcome.out())
        .containsOnlyOnce("data.csv")
        .contains("3 directed edges, 2 components")
        .doesNotContain("Warning");
    assertThat(outcome.err()).contains("Warning: Training would be refused", "too few rows");
  }

  @Test
  void trainRepeatsOnlyTheSeriousFindings() throws IOException {
    StringBuilder rows = new StringBuilder("time,a,b\n");
    for (int step = 0; step < 100; step++) {
      String cells = step == 9 ? "," : (step == 30 ? 900 : 50 + step % 3) + "," + (40 + step % 5);
      rows.append(MONDAY.plusHours(step)).append(',').append(cells).append('\n');
    }
    write("hours.csv", rows.toString());
    Outcome inspected = run("inspect data.values=@hours.csv --out @page.html").done();
    assertThat(inspected.err()).contains("Warning: The speed is over 250");
    assertThat(inspected.out()).contains("1 minor finding", "No node has a reading", "page.html");
    assertThat(read("page.html")).contains("The speed is over 250", "No node has a reading");
    assertThat(run("inspect data.values=@hours.csv --json").json().findValuesAsText("kind"))
        .containsExactly("impossible", "gaps");
    assertThat(train("data.values=@hours.csv").done().err())
        .contains("Warning: The speed is over 250")
        .doesNotContain("No node has a reading");
  }

  @Test
  void anImportedStoreHoldsTheSameData() {
    assertThat(run("import " + DATA + " --out=@store.arrow --json").json().get("file").asText())
        .endsWith("store.arrow");
    JsonNode stored = run("inspect data.values=@store.arrow --json").json();
    JsonNode original = run("inspect " + DATA + " --json").json();
    for (String key : List.of("nodes", "steps", "start", "end", "observed", "mean", "edges")) {
      assertThat(stored.get(key)).isEqualTo(original.get(key));
    }
  }

  @Test
  void aRunOnAStoreMasksNewReadingsAsTheImportDid() {
    run("import " + DATA + " data.missing=[0,-1e12] --out @store.arrow").done();
    train("data.values=@store.arrow").done();
    String outage = "time,a,b,c,d\n2024-01-02T00:00,7,7,7,7\n2024-01-02T00:05,0,-1e12,8,8\n";
    assertThat(piped(outage, "forecast @run --values -").lines())
        .contains(
            "2024-01-02T00:10,a,1,7.0,2024-01-02T00:00",
            "2024-01-02T00:10,b,1,7.0,2024-01-02T00:00",
            "2024-01-02T00:10,c,1,8.0,2024-01-02T00:05");
  }

  @Test
  void partitionWritesEachNodesPart() throws IOException {
    String line =
        "partition " + DATA + " partition.method=metis partition.parts=2 --out @parts.csv";
    assertThat(run(line).done().out()).contains("metis cuts 0 of 2 undirected edges");
    assertThat(read("parts.csv").lines()).hasSize(5).startsWith("node,part,membership");
    run(line + " --report @parts.csv").refused("Give the report a folder");
    assertThat(run(line + " --report @about").done().out()).contains("If independent");
    assertThat(read("about/stationarity.csv").lines()).hasSize(3);
    JsonNode parts = run(line + " --json").json().get("parts");
    assertThat(parts.findValues("independent_stationarity")).hasSize(2);
    assertThat(parts.findValues("nodes")).hasToString("[2, 2]");
    assertThat(parts.findValues("stationarity"))
        .hasSize(2)
        .allMatch(ratio -> ratio.asDouble() > 0 && ratio.asDouble() <= 1);
    assertThat(
            train(DATA + " partition.method=file partition.file=@parts.csv --json")
                .json()
                .get("parts")
                .asInt())
        .isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"data.csv", "edges.csv", "parts.csv", "city.yaml", "base.yaml", "link/data.csv"})
  void noOutputReplacesAnInput(String name) throws IOException {
    write("parts.csv", "0\n0\n1\n1\n");
    write("base.yaml", "data: {values: data.csv}\ngraph: {file: edges.csv}\n");
    write("city.yaml", "extends: base.yaml\npartition: {method: file, file: parts.csv}\n");
    Files.createSymbolicLink(folder.resolve("link"), folder);
    Map<Path, String> before = snapshot();
    run("import @city.yaml --out @" + name).refused("also an input");
    run("inspect @city.yaml --out @" + name).refused("also an input");
    run("partition @city.yaml --out @" + name).refused("also an input");
    assertThat(snapshot()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"days", "days/*.csv", "d*/?.csv", "days/**/*.csv", "link/*.csv"})
  void noOutputReplacesAFileOfAFolderOrAGlob(String values) throws IOException {
    Files.createDirectory(folder.resolve("days"));
    Files.createSymbolicLink(folder.resolve("link"), folder.resolve("days"));
    write("days/1.csv", ramp(0, 50, "ab"));
    write("days/2.csv", ramp(50, 100, "ab"));
    write("days/page.html", "earlier");
    String data = "data.values=@" + values;
    train(data).done();
    Map<Path, String> before = snapshot();
    run("import " + data + " --out @days/2.csv").refused("also an input");
    run("partition " + data + " --out @link/2.csv").refused("also an input");
    run("evaluate @run --predictions @days/1.csv").refused("also an input");
    assertThat(snapshot()).isEqualTo(before);
    run("inspect " + data + " --out @days/page.html").done();
    run("partition " + data + " --out @edges.csv").done();
  }

  @Test
  void theSeedDecidesASimulation() throws IOException {
    String line = "simulate --nodes 5 --days 2 --interval 15m --out @";
    run(line + "first.arrow").done();
    run(line + "again.arrow --seed 0").done();
    run(line + "other.arrow --seed -1").done();
    assertThat(Files.mismatch(folder.resolve("first.arrow"), folder.resolve("again.arrow")))
        .isNegative();
    assertThat(Files.mismatch(folder.resolve("first.arrow"), folder.resolve("other.arrow")))
        .isPositive();
    assertThat(run("inspect data.values=@first.arrow --json").json().get("steps").asInt())
        .isEqualTo(192);
  }

  @Test
  void simulatedDataIsCalledSyntheticWhereverItIsShown() {
    String simulate = "simulate --nodes 5 --days 2 --out @made.arrow";
    run(simulate).done();
    assertThat(run("import data.values=@made.arrow --out @copy.arrow").done().err())
        .contains("synthetic");
    for (String line :
        List.of(
            simulate,
            "inspect data.values=@copy.arrow",
            "partition data.values=@copy.arrow --out @parts.csv",
            "train data.values=@copy.arrow model.type=last-value --out @run",
            "evaluate @run")) {
      assertThat(run(line).done().out()).as(line).contains("synthetic");
      assertThat(run(line + " --json").json().path("synthetic").asBoolean()).as(line).isTrue();
    }
    assertThat(run("forecast @run --values @made.arrow").done().err()).contains("synthetic");
  }
}
