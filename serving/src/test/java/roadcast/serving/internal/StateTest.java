package roadcast.serving.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static roadcast.serving.internal.Served.table;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateTest {
  @TempDir private static Path trained;
  @TempDir private Path folder;
  private static Path run;

  @BeforeAll
  static void train() throws IOException {
    run = Served.train(trained);
  }

  @Test
  void aRestartHasWhatWasAcknowledgedWhereverTheLastWriteWasCut() throws IOException {
    Path journal = folder.resolve("journal.bin");
    JsonNode acknowledged;
    int size;
    try (Served served = new Served(run, folder)) {
      served.csv(table(0, 12)).json();
      acknowledged = served.forecast();
      size = (int) Files.size(journal);
      served.csv(table(12, 13)).json();
      assertThatThrownBy(() -> new Served(run, folder)).hasMessageContaining("another service");
    }
    byte[] whole = Files.readAllBytes(journal);
    for (int cut : List.of(size + 3, size + 20, whole.length - 1)) {
      Files.write(journal, Arrays.copyOf(whole, cut));
      try (Served served = new Served(run, folder)) {
        assertThat(served.forecast()).isEqualTo(acknowledged);
      }
    }
    whole[size / 2] ^= 1;
    Files.write(journal, whole);
    assertThatThrownBy(() -> new Served(run, folder)).hasMessageContaining("damaged");
    assertThat(journal).hasBinaryContent(whole);
  }

  @Test
  void theFolderStaysSmallAndASnapshotHoldsEverything() throws IOException {
    JsonNode forecast;
    JsonNode accuracy;
    int steps = 1_000;
    try (Served served = new Served(run, folder)) {
      for (int piece = 0; piece < 30; piece++) {
        served.csv(table(piece * steps, (piece + 1) * steps)).json();
      }
      forecast = served.forecast();
      accuracy = served.get("/api/v1/accuracy").json();
    }
    assertThat(Files.size(folder.resolve("journal.bin"))).isLessThan(1 << 20);
    assertThat(Files.size(folder.resolve("history.bin"))).isLessThan(100_000);
    try (Served served = new Served(run, folder)) {
      assertThat(served.forecast()).isEqualTo(forecast);
      assertThat(served.get("/api/v1/accuracy").json()).isEqualTo(accuracy);
    }
    Files.delete(folder.resolve("history.bin"));
    assertThatThrownBy(() -> new Served(run, folder)).hasMessageContaining("missing");
  }

  @Test
  void aReadingThatWasLeftOutStaysOutForARunThatKnowsItsNode() throws IOException {
    Path state = folder.resolve("volume");
    Files.createDirectories(state.resolve("lost+found"));
    try (Served served = new Served(Served.train(folder, "data.exclude=[b]"), state)) {
      served.csv(table(0, 12)).json();
      served.csv("time,node,value\n2024-01-01T05:30,a,1\n2099-01-01T05:30,b,1\n").json();
    }
    try (Served served = new Served(run, state)) {
      assertThat(served.forecast().get(0).get("time").asText()).isEqualTo("2024-01-01T06:00");
    }
  }

  @Test
  void aFolderOfOtherFilesOrOfALaterReleaseIsRefused() throws IOException {
    assertThatThrownBy(() -> new Served(run, trained)).hasMessageContaining("other files");
    Files.writeString(folder.resolve("state.json"), "{\"format\": 2}");
    assertThatThrownBy(() -> new Served(run, folder)).hasMessageContaining("format");
  }
}
