package roadcast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roadcast.training.internal.Mappers;

/** A real {@code mlflow server} on a free port of the loopback, read through its REST API. */
final class LocalMlflow {
  private final HttpClient client =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .build();
  private final Process server;
  private final Path log;
  private final String url;

  LocalMlflow(Path program, Path home) throws IOException {
    int port = freePort();
    url = "http://127.0.0.1:" + port;
    log = home.resolve("log");
    ProcessBuilder command =
        new ProcessBuilder(
                program.toString(), "server", "--host=127.0.0.1", "--port=" + port, "--workers=1")
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    command.environment().put("MLFLOW_DISABLE_TELEMETRY", "true");
    command.environment().put("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false");
    server = command.start();
  }

  static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }

  /** The program that ROADCAST_MLFLOW names, which then has to work, or else one on the PATH. */
  static Optional<Path> find() {
    return Optional.ofNullable(System.getenv("ROADCAST_MLFLOW"))
        .map(Path::of)
        .or(
            () ->
                Stream.of(System.getenv("PATH").split(File.pathSeparator))
                    .map(folder -> Path.of(folder, "mlflow"))
                    .filter(Files::isExecutable)
                    .findFirst());
  }

  void awaitReady() throws IOException, InterruptedException {
    for (int attempt = 0; ; attempt++) {
      try {
        text("/api/2.0/mlflow/experiments/search?max_results=1");
        return;
      } catch (IOException e) {
        assertThat(server.isAlive() && attempt < 1200).as(Files.readString(log)).isTrue();
        Thread.sleep(100);
      }
    }
  }

  String url() {
    return url;
  }

  /**
   * A run as the server has it.
   *
   * @param metrics the latest value of each
   */
  record Seen(
      String id,
      String name,
      String status,
      Map<String, String> params,
      Map<String, String> tags,
      Map<String, String> metrics) {
    double metric(String key) {
      assertThat(metrics).containsKey(key);
      return Double.parseDouble(metrics.getOrDefault(key, ""));
    }

    String parent() {
      return tags.getOrDefault("mlflow.parentRunId", "");
    }
  }

  /** An experiment's runs, by their names. */
  List<Seen> runs(String experiment) throws IOException, InterruptedException {
    JsonNode id =
        json("experiments/get-by-name?experiment_name=" + experiment)
            .at("/experiment/experiment_id");
    HttpRequest.Builder search =
        request("/api/2.0/mlflow/runs/search")
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString("{\"experiment_ids\": [" + id + "]}"));
    return Mappers.JSON
        .readTree(send(search))
        .path("runs")
        .valueStream()
        .map(
            run ->
                new Seen(
                    run.at("/info/run_id").asText(),
                    run.at("/info/run_name").asText(),
                    run.at("/info/status").asText(),
                    pairs(run.at("/data/params")),
                    pairs(run.at("/data/tags")),
                    pairs(run.at("/data/metrics"))))
        .sorted(Comparator.comparing(Seen::name))
        .toList();
  }

  private static Map<String, String> pairs(JsonNode list) {
    return list.valueStream()
        .collect(
            Collectors.toMap(
                each -> each.path("key").asText(), each -> each.path("value").asText()));
  }

  /** The step of each point of a metric, from the lowest up. */
  List<Integer> steps(Seen run, String key) throws IOException, InterruptedException {
    return json("metrics/get-history?max_results=99&run_id=" + run.id() + "&metric_key=" + key)
        .path("metrics")
        .valueStream()
        .map(point -> point.path("step").asInt())
        .sorted()
        .toList();
  }

  String file(Seen run, String name) throws IOException, InterruptedException {
    return text("/get-artifact?run_id=" + run.id() + "&path=" + name);
  }

  private JsonNode json(String method) throws IOException, InterruptedException {
    return Mappers.JSON.readTree(text("/api/2.0/mlflow/" + method));
  }

  private String text(String path) throws IOException, InterruptedException {
    return send(request(path));
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(url + path));
  }

  private String send(HttpRequest.Builder request) throws IOException, InterruptedException {
    HttpResponse<String> answer =
        client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return answer.body();
  }

  void stop() throws InterruptedException {
    server.descendants().forEach(ProcessHandle::destroyForcibly);
    server.destroyForcibly().waitFor();
  }
}
