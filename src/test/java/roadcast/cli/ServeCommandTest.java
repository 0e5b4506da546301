package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ServeCommandTest extends CommandTestBase {
  private final HttpClient client = HttpClient.newHttpClient();
  private Process process;
  private String url;

  @AfterEach
  void kill() throws InterruptedException {
    if (process != null) {
      process.destroyForcibly().waitFor();
    }
  }

  /** Starts a service whose files cannot grow beyond a size in KiB, as on a full disk. */
  private void start(String largestFile) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "bash",
                "-c",
                "ulimit -f " + largestFile + " && exec \"$@\"",
                "bash",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(words("serve @run --port 0 --state @state"));
    process = new ProcessBuilder(command).redirectError(folder.resolve("log").toFile()).start();
    url = process.inputReader().readLine();
    assertThat(url).as(read("log")).matches("http://127.0.0.1:\\d+");
  }

  private HttpResponse<String> send(String path, String table) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + "/api/v1/" + path));
    if (!table.isEmpty()) {
      request.header("Content-Type", "text/csv").POST(HttpRequest.BodyPublishers.ofString(table));
    }
    return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  @Test
  void aFullDiskRefusesReadingsAndAKillLosesNoneThatWasAcknowledged() throws Exception {
    write("speeds.csv", ramp(0, 100, "ab"));
    write("now.csv", ramp(100, 112, "ab"));
    train("data.values=@speeds.csv").done();
    JsonNode expected = run("forecast @run --values @now.csv --json").json();

    start("4");
    assertThat(send("readings", ramp(100, 110, "ab")).statusCode()).isEqualTo(200);
    assertThat(send("readings", ramp(110, 300, "ab")).statusCode()).isEqualTo(507);
    assertThat(send("alerts", "").body()).contains("New readings are refused");
    assertThat(parse(send("forecast", "").body()).get(0).get("forecast").asDouble())
        .isEqualTo(209.5);
    assertThat(send("readings", ramp(110, 112, "ab")).statusCode()).isEqualTo(200);
    assertThat(send("alerts", "").body()).isEqualTo("[]");
    kill();

    start("unlimited");
    assertThat(parse(send("forecast", "").body())).isEqualTo(expected);
    process.toHandle().destroy();
    assertThat(process.waitFor()).isEqualTo(143);
    assertThat(read("log")).contains("The service has stopped").doesNotContain("Error");
  }

  @Test
  void misuseIsRefusedBeforeAnythingListens() throws IOException {
    write("speeds.csv", ramp(0, 100, "ab"));
    train("data.values=@speeds.csv").done();

    run("serve @missing --port 0").refused("no such run");
    run("serve @run --port 0 --pace 2").refused("need --replay");
    run("serve @run --port 0 --replay @speeds.csv --pace fast").refused("'fast'");
    run("serve @run --port 0 --replay @speeds.csv --from 2030-01-01").refused("not within");
    run("serve @run --port 0 data.last=1d").refused("data.last", "does not apply");
    run("serve @run --port 0 horizon=2").refused("fixes this setting");
    run("demo --port 0").refused("need --serve");
  }
}
