package roadcast.serving.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static roadcast.serving.internal.Served.table;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.serving.internal.service.Playback;
import roadcast.serving.internal.service.RunWatcher;
import roadcast.serving.internal.service.ServeOptions;
import roadcast.training.Listener;

class ChangeOverTest {
  @TempDir private Path folder;

  private static String model(Served served) {
    return served.get("/api/v1/model").json().get("model").asText();
  }

  @Test
  void aNewRunTakesOverWithoutDroppingARequestAndADamagedOneDoesNot() throws Exception {
    Path run = Served.train(folder);
    try (Served served = new Served(run)) {
      served.csv(table(0, 20)).json();
      AtomicBoolean going = new AtomicBoolean(true);
      CompletableFuture<Void> client =
          CompletableFuture.runAsync(
              () -> {
                while (going.get()) {
                  served.csv(table(19, 20)).json();
                  served.forecast();
                }
              });
      try {
        Served.train(folder, "model.type=last-value", "data.exclude=[b]");
        Served.await("the new model", () -> model(served).equals("last-value"));
      } finally {
        going.set(false);
      }
      client.get();
      JsonNode forecast = served.forecast();
      assertThat(forecast).hasSize(9);
      assertThat(forecast.get(1).get("forecast").floatValue()).isEqualTo(Served.speed(2, 19));

      Path part = run.resolve("fit-2/parts/0.model");
      byte[] whole = Files.readAllBytes(part);
      Files.write(part, new byte[3]);
      Served.await("an alert", () -> !served.get("/api/v1/alerts").json().isEmpty());
      assertThat(served.get("/api/v1/model").json().get("problem").asText()).contains("0.model");
      assertThat(served.warnings).singleElement().asString().contains("old model stays");
      assertThat(served.forecast()).isEqualTo(forecast);

      Files.write(part, whole);
      Served.await("no alert", () -> served.get("/api/v1/alerts").json().isEmpty());
    }
  }

  @Test
  void aRunWithLongerStepsTakesTheHistoryResampled() throws Exception {
    Path run = Served.train(folder);
    try (Served served = new Served(run)) {
      served.csv(table(0, 20)).json();
      Served.train(folder, "model.type=last-value", "data.interval=1h", "data.counts=[]");
      Served.await("the new model", () -> model(served).equals("last-value"));

      assertThat(served.forecast().get(0).get("forecast").floatValue())
          .isEqualTo((Served.speed(0, 18) + Served.speed(0, 19)) / 2);
    }
  }

  @Test
  void aModelThatNeedsMoreStepsThanWereKeptTakesOverOnceTheyHaveCome() throws IOException {
    Path longer = Served.train(folder.resolve("longer"), "model.order=70");
    Path link = Files.createSymbolicLink(folder.resolve("link"), Served.train(folder));
    try (Served served = new Served(link)) {
      RunWatcher watcher = new RunWatcher(link, served.server.service(), Listener.SILENT);
      served.csv(table(0, 100)).json();
      Files.delete(link);
      Files.createSymbolicLink(link, longer);
      watcher.check();
      assertThat(served.get("/api/v1/model").json().get("problem").asText()).contains("needs 70");
      served.csv(table(0, 100)).json();
      watcher.check();
      assertThat(served.get("/api/v1/model").json().get("history").asInt()).isEqualTo(70);
    }
  }

  @Test
  void aRecordingWithoutTimesTakesItsStartFromTheOverrides() throws IOException {
    Path file =
        Files.writeString(folder.resolve("bare.csv"), table(0, 40).replaceAll("(?m)^[^,]+,", ""));
    ServeOptions options =
        new ServeOptions(Served.train(folder), null, List.of("data.start=2024-01-01T00:00"), "cpu");
    try (Served served =
        new Served(options, null, 0, new Playback.Recording(file, 1, Served.time(20)))) {
      assertThat(served.forecast().get(0).get("time").asText()).isEqualTo("2024-01-01T10:00");
    }
    assertThatThrownBy(() -> new Served(options, null, 0, null)).hasMessageContaining("data.start");
  }

  @Test
  void aReplayOfTheRunsOwnReadingsStartsAtItsTestPeriod() throws IOException {
    ServeOptions options = new ServeOptions(Served.train(folder), null);
    Playback.Recording own = new Playback.Recording(folder.resolve("speeds.csv"), 1, null);
    try (Served served = new Served(options, null, 0, own)) {
      assertThat(served.forecast().get(0).get("time").asText()).isEqualTo("2024-01-25T00:00");
      assertThat(served.get("/api/v1/accuracy").json().at("/week/count").asText()).isEqualTo("0");
      assertThat(served.warnings).isEmpty();
      assertThat(served.get("/live").json().get("notes")).isEmpty();
    }
  }

  @Test
  void aReplayWarnsUntilItLeavesTheReadingsThatTheModelHasSeen() throws Exception {
    ServeOptions options = new ServeOptions(Served.train(folder), null);
    Path file = folder.resolve("speeds.csv");
    String caveat = "fitted or chosen on the readings before 2024-01-25T00:00";
    LocalDateTime last = Served.time(24 * Served.DAY - 1);
    try (Served served = new Served(options, null, 0, new Playback.Recording(file, 1, last))) {
      assertThat(served.warnings).singleElement().asString().contains(caveat);
      assertThat(served.get("/live").json().at("/notes/0").asText()).contains(caveat);
    }
    Playback.Recording fast = new Playback.Recording(file, Double.POSITIVE_INFINITY, last);
    try (Served served = new Served(options, null, 0, fast)) {
      Served.await("the test period", () -> served.get("/live").json().get("notes").isEmpty());
    }
  }

  @Test
  void aReplayEndsOnTheRecordingsLastStep() throws Exception {
    Path run = Served.train(folder);
    Path file = Files.writeString(folder.resolve("recording.csv"), table(0, 40));
    Playback.Recording recording =
        new Playback.Recording(file, Double.POSITIVE_INFINITY, Served.time(20));
    try (Served served = new Served(new ServeOptions(run, null), null, 0, recording)) {
      Served.await(
          "the end", () -> served.get("/live").json().get("replay").asText().equals("ended"));

      assertThat(served.forecast())
          .isEqualTo(served.post("/api/v1/forecast?level=90", "text/csv", table(0, 40)).json());
    }
  }
}
