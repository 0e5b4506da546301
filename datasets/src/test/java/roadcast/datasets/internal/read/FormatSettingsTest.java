package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.internal.format.npy.Npy;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.table.InheritedSettings;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.TimeSpan;

class FormatSettingsTest {
  @TempDir Path folder;

  @Test
  void aKeyForATableOfTextGetsAWarning() throws IOException {
    Path file = folder.resolve("a.csv");
    Files.writeString(file, "time,a\n2024-01-01T00:00,1\n2024-01-01T01:00,2\n");

    assertThat(warnings(file, DataSettings.DEFAULTS.with(draft -> draft.key = "speed")))
        .anyMatch(warning -> warning.contains("data.key has no effect"));
    assertThat(warnings(file, DataSettings.DEFAULTS.with(draft -> draft.header = true))).isEmpty();
  }

  @Test
  void aHeaderForAnArrayGetsAWarning() throws IOException {
    String header = "{'descr': '|u1', 'fortran_order': False, 'shape': (3, 1), }";
    Path file = folder.resolve("a.npy");
    Files.writeString(
        file,
        Npy.SIGNATURE + "\1\0" + (char) header.length() + "\0" + header + "\1\2\3",
        StandardCharsets.ISO_8859_1);
    DataSettings settings =
        DataSettings.DEFAULTS.with(
            draft -> {
              draft.start = LocalDateTime.of(2024, 1, 1, 0, 0);
              draft.interval = TimeSpan.parse("1h").orElseThrow();
              draft.header = true;
            });

    assertThat(warnings(file, settings))
        .singleElement()
        .asString()
        .contains("data.header has no effect");
  }

  private static List<String> warnings(Path file, DataSettings settings) {
    ReadNotes notes = new ReadNotes();
    ReadingsFiles.read(file, null, settings, InheritedSettings.NONE, notes);
    return notes.warnings();
  }
}
