package roadcast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.function.IntBinaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each fetch here is from a folder, so nothing is downloaded. */
class FetchCommandTest extends CommandTestBase {
  @BeforeEach
  void moveTheCache() {
    System.setProperty("roadcast.cache", folder.resolve("cache").toString());
  }

  @AfterEach
  void restoreTheCache() {
    System.clearProperty("roadcast.cache");
  }

  private static byte[] table(int rows, IntBinaryOperator cell) {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < 228; column++) {
        text.append(cell.applyAsInt(row, column)).append(column < 227 ? ',' : '\n');
      }
    }
    return text.toString().getBytes(UTF_8);
  }

  @Test
  void aNameBringsItsFilesCalendarGraphAndSplit() throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("PeMSD7_Full.zip")))) {
      zip.putNextEntry(new ZipEntry("PeMSD7_V_228.csv"));
      zip.write(table(12_672, (row, column) -> 1 + (row + column) % 7));
      zip.putNextEntry(new ZipEntry("PeMSD7_W_228.csv"));
      zip.write(table(228, (row, column) -> 2_000 * Math.abs(row - column)));
    }
    run("inspect data.name=pemsd7m").refused("roadcast fetch pemsd7m");
    assertThat(run("fetch pemsd7m --from @").done().out()).contains("data.name=pemsd7m");
    JsonNode found = run("inspect data.name=pemsd7m --json").json();
    assertThat(found.get("end").asText()).isEqualTo("2012-06-29T23:55");
    assertThat(found.get("edges").asInt()).isEqualTo(2 * 227);
    assertThat(found.get("understood").toString()).contains("test at 2012-06-25T00:00");

    train("data.name=pemsd7m data.last=2d split=[0.6,0.2,0.2]").done();
    assertThat(read("run/report.html")).contains("<dd>pemsd7m</dd>");
    Files.move(folder.resolve("cache"), folder.resolve("moved"));
    System.setProperty("roadcast.cache", folder.resolve("moved").toString());
    assertThat(run("evaluate @run --json").json().get("to").asText()).isEqualTo("2012-06-29T23:55");
    Files.write(folder.resolve("new.csv"), table(4, (row, column) -> 50));
    assertThat(run("forecast @run --values @new.csv data.start=2024-01-01").lines())
        .contains("2024-01-01T00:20,0,1,50.0,2024-01-01T00:15");
  }

  @Test
  void valuesReplaceAnInheritedNameWithAllItsDefaults() throws IOException {
    write("city.yaml", "data: {name: pems08}\n");
    write("data.csv", ramp(0, 100, "ab"));
    assertThat(run("inspect @city.yaml data.values=@data.csv --json").json().get("start").asText())
        .isEqualTo("2024-01-01T00:00");
    run("inspect data.name=pems08 data.values=@data.csv").refused("data.values is set too");
  }

  @Test
  void misuseIsRefused() {
    run("fetch --from @").refused("NAME", "metr-la");
    run("fetch paris --from @").refused("'paris'", "pems-bay");
    run("fetch pems08 --from @").refused("PEMS08.npz", "no such file");
    run("inspect data.name=paris").refused("data.name", "pems-bay");
    run("inspect data.name=pems08 data.interval=15m").refused("data.interval", "has its own");
  }
}
