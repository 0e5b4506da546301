package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SweepCommandTest extends CommandTestBase {
  @BeforeEach
  void writeASweep() throws IOException {
    run("simulate --nodes 4 --days 5 --interval 30m --out @town.arrow").done();
    write(
        "search.yaml",
        """
        data: {values: town.arrow}
        horizon: 2
        model: {type: ar}
        sweep:
          method: grid
          space:
            model.order: [1, 3]
        """);
  }

  @Test
  void itsBestSettingsTrainFromAnywhereAndJoinABenchmark() throws IOException {
    JsonNode found = run("sweep @search.yaml --out @sweep --json").json();
    assertThat(found.at("/board/trials/0/score")).isEqualTo(found.at("/validation/all/mae"));
    assertThat(found.at("/board/trials/1/status").asText()).isEqualTo("complete");
    assertThat(read("sweep/trials.csv").lines())
        .hasSize(3)
        .first()
        .asString()
        .startsWith("trial,status,model.order,validation_mae,");

    Files.copy(
        folder.resolve("sweep/best.yaml"),
        Files.createDirectories(folder.resolve("a/b")).resolve("moved.yaml"));
    assertThat(run("train @a/b/moved.yaml --out @run --json").json().get("test"))
        .isEqualTo(found.get("test"));
    assertThat(run("forecast " + found.get("run").asText() + " --values @town.arrow").lines())
        .hasSize(9);

    write(
        "compare.yaml",
        """
        data: {values: town.arrow}
        horizon: 2
        models:
          naive: {model: {type: last-value}}
          tuned: {extends: sweep/best.yaml}
        """);
    JsonNode compared =
        run("benchmark @compare.yaml --out @compared --executor local --json").json();
    assertThat(compared.at("/models/1/test/mae")).isEqualTo(found.at("/test/all/mae"));
  }

  @Test
  void onlyATerminalGetsTheLiveBoard() {
    Outcome live = run(words("sweep @search.yaml --workers 1 --out @live"), 80).done();
    assertThat(live.err())
        .containsSubsequence(
            "2 trials: 2 waiting", "Validation MAE  order", "1 complete, 1 waiting")
        .contains("\033[A");
    Outcome plain = run("sweep @search.yaml --out @plain").done();
    assertThat(plain.err())
        .contains("Trial 2 (model.order=3): validation MAE")
        .doesNotContain("\033");
    assertThat(plain.out())
        .contains("2 trials: 2 complete.", "is the best", "synthetic", "report.html");
  }

  @Test
  void badSettingsAreRefusedBeforeAnythingIsWritten() {
    run("sweep @search.yaml sweep.space.horizon=[1,2] --out @sweep")
        .refused("sweep.space.horizon", "cannot be swept");
    run("sweep @search.yaml").refused("--out is missing");
    run("train @search.yaml --out @sweep").refused("line 4, sweep", "roadcast sweep");
    assertThat(folder.resolve("sweep")).doesNotExist();
    run("inspect @search.yaml").done();
  }
}
