package roadcast.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.util.Map;
import roadcast.datasets.Readings;
import roadcast.serving.internal.http.ForecastServer;
import roadcast.serving.internal.http.ListenAddress;
import roadcast.serving.internal.service.ServeOptions;
import roadcast.training.Listener;

/** Serves a fixture's run, with its state in the folder {@code state}. */
final class FixtureService implements AutoCloseable {
  /** The routes whose answers follow from the state, by the files that hold those answers. */
  static final Map<String, String> ANSWERS =
      Map.of("expected/forecast.json", "forecast?level=80", "expected/accuracy.json", "accuracy");

  private final HttpClient client = HttpClient.newHttpClient();
  private final ForecastServer server;

  FixtureService(FixtureWorkspace place, Listener listener) {
    server =
        new ForecastServer(
            new ServeOptions(place.stored(), place.path("state"), place.covariates(), "cpu"),
            new ListenAddress("127.0.0.1", 0, null),
            null,
            Clock.systemUTC(),
            listener);
  }

  String get(String route) throws IOException, InterruptedException {
    return send(request(route));
  }

  void post(String route, String csv) throws IOException, InterruptedException {
    send(
        request(route)
            .header("Content-Type", "text/csv")
            .POST(HttpRequest.BodyPublishers.ofString(csv)));
  }

  void post(Readings readings) throws IOException, InterruptedException {
    StringBuilder csv = new StringBuilder("time,node,speed\n");
    for (int step = 0; step < readings.steps(); step++) {
      for (int node = 0; node < readings.nodes().size(); node++) {
        csv.append(readings.timeline().time(step) + "," + readings.nodes().get(node) + ",")
            .append(readings.value(0, node, step) + "\n");
      }
    }
    post("readings", csv.toString());
  }

  private HttpRequest.Builder request(String route) {
    return HttpRequest.newBuilder(URI.create(server.url() + "/api/v1/" + route));
  }

  private String send(HttpRequest.Builder request) throws IOException, InterruptedException {
    HttpResponse<String> answer =
        client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    assertThat(answer.statusCode()).as("%s", answer.body()).isEqualTo(200);
    return answer.body();
  }

  @Override
  public void close() {
    server.close();
  }
}
