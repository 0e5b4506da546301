package roadcast.serving.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.serving.internal.http.ForecastServer;
import roadcast.serving.internal.http.ListenAddress;
import roadcast.serving.internal.service.Playback;
import roadcast.serving.internal.service.ServeOptions;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.internal.Mappers;

/** A service on the loopback, with a clock that a test moves, and small runs for it. */
final class Served implements AutoCloseable {
  static final LocalDateTime MONDAY = LocalDateTime.of(2024, 1, 1, 0, 0);
  static final int DAY = 48;
  static final List<String> NODES = List.of("a", "b", "c", "<img src=x onerror=alert(1)>");
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Answer(HttpResponse<String> response) {
    int status() {
      return response.statusCode();
    }

    JsonNode json() {
      assertThat(status()).as(response.body()).isEqualTo(200);
      return parse();
    }

    private JsonNode parse() {
      try {
        return Mappers.JSON.readTree(response.body());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    void refused(int status, String... phrases) {
      assertThat(status()).as(response.body()).isEqualTo(status);
      assertThat(response.headers().firstValue("Content-Type"))
          .contains("application/problem+json");
      assertThat(parse().get("remedy").asText()).isNotBlank();
      assertThat(parse().get("detail").asText()).contains(phrases);
    }
  }

  final List<String> warnings = new CopyOnWriteArrayList<>();
  final ForecastServer server;
  volatile Instant now = Instant.parse("2026-01-01T00:00:00Z");

  Served(Path run) {
    this(new ServeOptions(run, null), null, 0, null);
  }

  Served(Path run, Path state) {
    this(new ServeOptions(run, state), null, 0, null);
  }

  Served(ServeOptions options, String token, int port, Playback.Recording recording) {
    InstantSource source = () -> now;
    server =
        new ForecastServer(
            options,
            new ListenAddress("127.0.0.1", port, token),
            recording,
            source.withZone(ZoneOffset.UTC),
            new Listener() {
              @Override
              public void warning(String message) {
                warnings.add(message);
              }
            });
  }

  /** Half-hourly speeds near 60, with noise. */
  static float speed(int node, int step) {
    return 58 + node + new SplittableRandom(1_000L * step + node).nextInt(400) / 100f;
  }

  static LocalDateTime time(int step) {
    return MONDAY.plusMinutes(30L * step);
  }

  interface Speeds {
    float at(int node, int step);
  }

  static String table(int from, int to) {
    return table(from, to, Served::speed);
  }

  static String table(int from, int to, Speeds speeds) {
    StringBuilder text = new StringBuilder("time," + String.join(",", NODES) + "\n");
    for (int step = from; step < to; step++) {
      text.append(time(step));
      for (int node = 0; node < NODES.size(); node++) {
        text.append(',').append(CsvFields.number(speeds.at(node, step)));
      }
      text.append('\n');
    }
    return text.toString();
  }

  /** Trains on 30 days of those speeds, on a road a, b, c, into the folder "run". */
  static Path train(Path folder, String... settings) throws IOException {
    Files.createDirectories(folder);
    Path values = Files.writeString(folder.resolve("speeds.csv"), table(0, 30 * DAY));
    Path graph = Files.writeString(folder.resolve("edges.csv"), "from,to,weight\na,b,1\nb,c,1\n");
    return Experiment.of("model.type=ar", "window=4", "horizon=3", "graph.file=" + graph)
        .values(values)
        .with(settings)
        .threads(1)
        .overwriting()
        .train(folder.resolve("run"))
        .folder();
  }

  /** Waits until something holds, for up to a minute. */
  static void await(String what, BooleanSupplier holds) throws InterruptedException {
    for (int tries = 0; tries < 3_000 && !holds.getAsBoolean(); tries++) {
      Thread.sleep(20);
    }
    assertThat(holds.getAsBoolean()).as(what).isTrue();
  }

  Answer get(String path, String... headers) {
    return send(request(path, headers));
  }

  Answer head(String path) {
    return send(request(path).method("HEAD", HttpRequest.BodyPublishers.noBody()));
  }

  Answer post(String path, String type, String body, String... headers) {
    return send(
        request(path, headers)
            .header("Content-Type", type)
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  Answer csv(String table) {
    return post("/api/v1/readings", "text/csv", table);
  }

  /** With single quotes for double ones. */
  Answer json(String rows) {
    return post("/api/v1/readings", "application/json", rows.replace('\'', '"'));
  }

  JsonNode forecast() {
    return get("/api/v1/forecast?level=90").json();
  }

  HttpRequest.Builder request(String path, String... headers) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server.url() + path));
    return headers.length == 0 ? request : request.headers(headers);
  }

  Answer send(HttpRequest.Builder request) {
    try {
      return new Answer(CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString()));
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void close() {
    server.close();
  }
}
