package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.training.internal.devices.CudaHost;
import roadcast.training.internal.devices.DriverState;

class TrainCommandTest extends CommandTestBase {
  private static final String DATA = "data.values=@data.csv";

  @BeforeEach
  void writeData() throws IOException {
    write("data.csv", ramp(0, 100, "abcd"));
  }

  @Test
  void jsonIsTheRunsMetrics() throws IOException {
    JsonNode metrics = train(DATA + " --json").json();
    assertThat(metrics).isEqualTo(parse(read("run/metrics.json")));
    // On a ramp, the last value is k too low at step k. Twenty steps hold 18 origins.
    assertThat(metrics.at("/test/steps").findValuesAsText("mae"))
        .containsExactly("1.0", "2.0", "3.0");
    assertThat(metrics.at("/test/all/rmse").asDouble())
        .isCloseTo(Math.sqrt(14 / 3.0), within(1e-9));
    assertThat(metrics.at("/validation/all/count").asInt()).isEqualTo(18 * 3 * 4);
  }

  @Test
  void resultsGoToStandardOutputAndProgressToStandardError() {
    Outcome outcome = train(DATA).done();
    assertThat(outcome.out())
        .contains("Validation MAE", "Test MAE", "All steps")
        .doesNotContain("Fitting", "synthetic");
    assertThat(outcome.err())
        .contains("Using the CPU", "Fitting last-value")
        .doesNotContain("All steps", "\r", "\033");
  }

  @Test
  void aRunForServiceHasNoTestPart() {
    assertThat(train(DATA + " split=[0.8,0.2,0]").done().out()).doesNotContain("Test");
    run("evaluate @run").refused("no test period");
    assertThat(run("evaluate @run --from 2024-01-01T07:00 --json").json().get("origins").asInt())
        .isEqualTo(14);
  }

  @Test
  void aGraphIsLearnedOnlyWhereOneIsNeededAndThenItSaysSo() {
    assertThat(train(DATA).done().err()).doesNotContain("correlations");
    assertThat(train(DATA + " partition.method=metis partition.parts=2 --overwrite").done().err())
        .contains("No graph was given, so it is learned from correlations in the training period");
  }

  @Test
  void otherSettingsNeedOverwrite() {
    train(DATA).done();
    assertThat(train(DATA).done().err()).contains("already complete");
    train(DATA + " horizon=2").refused("horizon", "--overwrite");
    assertThat(train(DATA + " horizon=2 --overwrite --json").json().at("/test/steps")).hasSize(2);
  }

  @Test
  void changedDataIsRefused() throws IOException {
    train(DATA).done();
    write("data.csv", ramp(0, 101, "abcd"));
    Map<Path, String> before = snapshot();
    train(DATA).refused("--overwrite");
    assertThat(snapshot()).isEqualTo(before);
  }

  @Test
  void workerProcessesGiveTheSameScores() {
    String parts = DATA + " partition.method=random partition.parts=2 --overwrite --json";
    assertThat(train(parts + " --executor processes --workers 1 --threads 1").json().get("test"))
        .isEqualTo(train(parts).json().get("test"));
  }

  @Test
  void cudaWithoutADriverIsNeverAQuietRunOnTheCpu() {
    assumeTrue(CudaHost.probe().driver() instanceof DriverState.Unusable);
    run("train " + DATA + " --out @run --device cuda").refused("--device cuda", "driver");
    run("speed stgcn --device cuda:0,1").refused("--device cuda:0,1", "driver");
    assertThat(folder.resolve("run")).doesNotExist();
  }

  @Test
  void aTerminalShowsOneBarForAllPartsAndConstantOrSilentSensorsTrain() throws IOException {
    write(
        "odd.csv", ramp(0, 100, "ab").replace("\n", ",7,\n").replace("b,7,", "b,constant,silent"));
    Outcome outcome =
        run(
            words(
                "train data.values=@odd.csv window=4 horizon=3 training.epochs=2 partition.method=random partition.parts=2 --out @run --json "
                    + TINY_NETWORK),
            100);
    assertThat(outcome.json().at("/test/all/mae").asDouble()).isFinite().isPositive();
    assertThat(outcome.err())
        .containsPattern(
            "\\[[= ]+] +\\d+%  [01]/2 subgraphs, loss [\\d.]+, [\\d,]+ samples/s, \\d+:\\d\\d left")
        .contains("Subgraph 1, epoch 2: loss");
  }

  @Test
  void aTrainingOfFewStepsIsPointedOut() {
    String train = "train " + DATA + " window=4 horizon=3 " + TINY_NETWORK + " training.epochs=2";
    assertThat(run(train + " training.batch=32 --out @short").done().err())
        .containsOnlyOnce("only 4 optimiser steps");
    assertThat(run(train + " training.batch=1 --out @long").done().err())
        .contains("Epoch 2")
        .doesNotContain("optimiser steps");
  }

  @Test
  void aLossThatDivergesIsReported() {
    run("train "
            + DATA
            + " window=4 horizon=3 training.learning_rate=1e30 training.batch=4 --out @run "
            + TINY_NETWORK)
        .refused("diverged", "training.learning_rate");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      data.values=@none.csv                       | ""                                    | none.csv
      data.values=@bad.csv                        | ""                                    | empty
      data.values=@bad.csv                        | time,a,b/2024-01-01,1,2/2024-01-02,1  | line 3
      data.values=@bad.csv                        | time,a,b/2024-01-01,1,2/2024-01-02,1,x | 'x'
      data.values=@bad.csv                        | time,a,b/2024-01-01,1,2/2024-01-02,1,2 | too few rows
      graph.file=@bad.csv                         | 0,1,0/1,0,1/0,1,0                     | it has 3 nodes
      graph.file=@bad.csv                         | from,to/a,b/b,z                       | 'z'
      graph.file=@bad.csv | 0,900,800,700/900,0,600,500/800,600,0,400/700,500,400,0      | graph.kind=distances
      split=[34d,5d,5d]                           | ""                                    | the data has 100 steps
      training.epoch=3                            | ""                                    | Did you mean training.epochs?
      window=0                                    | ""                                    | window: 0 is out of range
      partition.method=metis partition.parts=5    | ""                                    | partition.parts
      partition.method=file partition.file=@bad.csv | node,part/a,0/b,0/c,1               | 'd'
      partition.method=file partition.file=@bad.csv | node,part/a,0/a,0/b,0/c,1/d,1       | 'a'
      partition.method=file partition.file=@bad.csv | node,part/a,0/b,0/c,1/d,1/z,1       | 'z'
      """)
  void badInputLeavesEarlierOutputIntact(String settings, String content, String phrase)
      throws IOException {
    train(DATA).done();
    write("bad.csv", content.replace('/', '\n'));
    write("parts.csv", "earlier");
    Map<Path, String> before = snapshot();
    train(DATA + " " + settings + " --overwrite").refused(phrase);
    run("partition " + DATA + " " + settings + " --out @parts.csv").refused(phrase);
    assertThat(snapshot()).isEqualTo(before);
  }

  @Test
  void aDamagedOrNewerRunIsRefused() throws IOException {
    train(DATA).done();
    String manifest = read("run/run.json");
    List<String> readers = List.of("evaluate @run", "forecast @run --values @data.csv");
    write("run/run.json", manifest.replaceFirst("(\"format\" ?: ?)\\d+", "$199"));
    readers.forEach(line -> run(line).refused("run.json", "99"));
    write("run/run.json", manifest.substring(0, 30));
    readers.forEach(line -> run(line).refused("run.json"));
    write("run/run.json", manifest);
    write("run/" + parse(manifest).get("fit").asText() + "/config.yaml", "horizon: 1");
    readers.forEach(line -> run(line).refused("config.yaml", "damaged"));
  }
}
