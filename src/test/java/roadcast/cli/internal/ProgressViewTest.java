package roadcast.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import roadcast.training.internal.ProgressEvent;

class ProgressViewTest {
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  private ProgressView view(int columns) {
    PrintStream stream = new PrintStream(printed, true, StandardCharsets.UTF_8);
    return new ProgressView(new Console(stream, stream, columns));
  }

  @Test
  void aLogGetsOneLineForADownload() {
    try (ProgressView view = view(0)) {
      view.downloading("a.zip", 500_000, 2_500_000);
      view.downloading("a.zip", 2_500_000, 2_500_000);
    }
    assertThat(printed.toString(StandardCharsets.UTF_8).lines())
        .containsExactly("a.zip: 2.5 of 2.5 MB (100%)");
  }

  @Test
  void onlyNotesOnPartsAreCutShort() {
    try (ProgressView view = view(0)) {
      for (int part = 0; part < 20; part++) {
        new ProgressEvent.Note("Resuming.", true).tell(view);
      }
      view.note("Part of the data is unused.");
    }
    List<String> lines = printed.toString(StandardCharsets.UTF_8).lines().toList();
    assertThat(lines.subList(0, 12)).containsOnly("Resuming.");
    assertThat(lines.subList(12, lines.size()))
        .containsExactly(
            "Further notes on subgraphs are in the run's provenance.json.",
            "Part of the data is unused.");
  }
}
