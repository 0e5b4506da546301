package roadcast.serving.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static roadcast.serving.internal.Served.table;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.serving.internal.monitor.Alert;
import roadcast.serving.internal.service.ForecastService;
import roadcast.serving.internal.service.ServiceStatus;

class AlertsTest {
  @TempDir private static Path trained;
  @TempDir private Path folder;
  private static Path run;

  @BeforeAll
  static void train() throws IOException {
    run = Served.train(trained, "model.type=historical-average");
  }

  /** Sends steps one by one, and returns all the alerts that there have been. */
  private static List<JsonNode> play(Served served, int to, Served.Speeds speeds) {
    for (int step = 0; step < to; step++) {
      served.csv(table(step, step + 1, speeds)).json();
    }
    List<JsonNode> all = new ArrayList<>();
    served.get("/api/v1/alerts?state=closed").json().forEach(all::add);
    served.get("/api/v1/alerts").json().forEach(all::add);
    return all;
  }

  private static String summary(JsonNode alert) {
    return Stream.of("kind", "opened", "closed")
            .map(key -> alert.path(key).asText("open").replace("2024-01-01T", ""))
            .collect(Collectors.joining(" "))
        + " "
        + alert.get("nodes");
  }

  @Test
  void neighboursShareAnIncidentWhichOpensAndClosesOnceAndOneStepIsNone() {
    try (Served served = new Served(run)) {
      List<JsonNode> alerts =
          play(
              served,
              30,
              (node, step) -> {
                boolean jam = node < 2 && step >= 10 + node && step < 20 && step != 15;
                return jam || (node == 3 && step == 5) ? 20 : Served.speed(node, step);
              });

      assertThat(alerts)
          .map(AlertsTest::summary)
          .containsExactly("incident 05:30 11:00 [\"a\",\"b\"]");
    }
  }

  @Test
  void silentAndStuckSensorsAreFound() {
    try (Served served = new Served(run)) {
      List<JsonNode> alerts =
          play(
              served,
              30,
              (node, step) ->
                  node == 0 && step >= 5 && step < 10
                      ? Float.NaN
                      : node == 2 && step >= 10 ? 61 : Served.speed(node, step));

      assertThat(alerts)
          .map(AlertsTest::summary)
          .containsExactly("silent 03:30 06:00 [\"a\"]", "stuck 10:30 open [\"c\"]");
    }
  }

  @Test
  void aLookAtTheFeedWaitsAndPublishesOnlyOnAChange() {
    try (Served served = new Served(run)) {
      ForecastService service = served.server.service();
      served.csv(table(0, 4)).json();
      ServiceStatus before = service.status();
      service.look(
          (any, history) ->
              CompletableFuture.runAsync(service::checkFeed).orTimeout(1, TimeUnit.MINUTES).join());
      assertThat(service.status()).isSameAs(before);

      served.now = served.now.plus(Duration.ofHours(3));
      service.checkFeed();
      ServiceStatus stopped = service.status();
      service.checkFeed();
      assertThat(service.status()).isSameAs(stopped);
      assertThat(served.warnings).containsOnlyOnce(stopped.message(Alert.Kind.FEED));

      served.csv(table(4, 5)).json();
      service.checkFeed();
      assertThat(service.status().alerts()).isEmpty();
    }
  }

  @Test
  void driftNeedsDaysAndTheErrorsAreThoseOfTheForecasts() throws IOException {
    Path last = Served.train(folder, "model.type=last-value");
    try (Served served = new Served(last)) {
      assertThat(play(served, 4 * Served.DAY, Served::speed)).isEmpty();
      double sum = 0;
      for (int step = 3 * Served.DAY; step < 4 * Served.DAY; step++) {
        for (int cell = 0; cell < 12; cell++) {
          sum +=
              Math.abs(Served.speed(cell % 4, step) - Served.speed(cell % 4, step - 1 - cell / 4));
        }
      }
      JsonNode day = served.get("/api/v1/accuracy").json().get("day");
      assertThat(day.get("mae").asDouble()).isCloseTo(sum / Served.DAY / 12, within(1e-5));
      assertThat(day.get("coverage").asDouble()).isBetween(84.0, 96.0);
    }
    try (Served served = new Served(run)) {
      assertThat(play(served, 4 * Served.DAY, (node, step) -> Served.speed(node, step) + 2))
          .map(AlertsTest::summary)
          .containsExactly("drift 2024-01-03T23:00 open []");
    }
  }

  @Test
  void aDailyJamIsExpectedBeforeItComes() throws IOException {
    Served.Speeds rush =
        (node, step) ->
            Served.speed(node, step) - (node == 1 && step % Served.DAY / 2 == 8 ? 40 : 0);
    Path file = Files.writeString(folder.resolve("rush.csv"), table(0, 30 * Served.DAY, rush));
    try (Served served =
        new Served(Served.train(folder, "model.type=historical-average", "data.values=" + file))) {
      List<JsonNode> alerts = play(served, 24, rush);

      assertThat(alerts).map(AlertsTest::summary).containsExactly("congestion 06:30 09:00 [\"b\"]");
      assertThat(alerts.get(0).get("probability").asDouble()).isEqualTo(0.99);
      assertThat(
              served.get("/api/v1/accuracy").json().get("reliability").findValuesAsText("observed"))
          .containsExactly("0.0", "1.0");
    }
  }
}
