package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.Loading.assertRefused;
import static roadcast.datasets.internal.read.TableFiles.gzip;
import static roadcast.datasets.internal.read.TableFiles.saved;
import static roadcast.datasets.internal.read.TableFiles.text;
import static roadcast.datasets.internal.read.TableFiles.zip;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.datasets.Readings;

/** Excel's strict format, formats that are only named, and files that unpack too far. */
class ContainersTest extends TableTestBase {
  @Test
  void readsExcelsStrictFormat() throws IOException {
    Map<String, byte[]> parts = new HashMap<>();
    try (ZipInputStream book = new ZipInputStream(new ByteArrayInputStream(saved("iso.xlsx")))) {
      for (ZipEntry part = book.getNextEntry(); part != null; part = book.getNextEntry()) {
        String strict =
            new String(book.readAllBytes(), StandardCharsets.UTF_8)
                .replace(
                    "schemas.openxmlformats.org/officeDocument/2006",
                    "purl.oclc.org/ooxml/officeDocument")
                .replace(
                    "schemas.openxmlformats.org/spreadsheetml/2006",
                    "purl.oclc.org/ooxml/spreadsheetml");
        parts.put(part.getName(), strict.getBytes(StandardCharsets.UTF_8));
      }
    }
    Readings readings = load(write("strict.xlsx", zip(parts)), "").dataset().readings();
    assertThat(readings.timeline()).hasToString("every 5m from 2024-07-01T08:00");
    assertThat(readings.nodes()).containsExactly("007", "Søften, northbound");
    assertThat(readings.series(0, 1)).containsExactly(40, 41, 42);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          MATLAB 5.0 MAT-file, Platform: GLNXA64                              | MATLAB file | loadmat
          MATLAB 7.3 MAT-file, Platform: PCWIN64                              | MATLAB file | writematrix
          <?xml version="1.0"?> /  / <!-- generated today by Eclipse SUMO sumo | SUMO       | xml2csv
          <detector> / <interval begin="0.00" id="a"/>                        | SUMO        | xml2csv
          <?xml version="1.0"?> / <d2LogicalModel>                            | it is XML   | Convert it
          <?xml version="1.0"?> / <Error><Code>AccessDenied                   | error       | Download
          <?xml version="1.0"?> / <!DOCTYPE html> / <html>Eclipse             | web page    | Download
          <stata_dta><header>                                                 | Stata       | CSV
          """)
  void namesAFormatThatIsNotRead(String start, String format, String remedy) {
    assertRefused(() -> load(start, ""), format, remedy);
  }

  /** Parsing would stop at the word, so only a check ahead of it can name the size. */
  @Test
  void aBombIsRefusedBeforeItIsParsed() {
    byte[] blank = gzip(text((" ".repeat(1 << 20) + "\n").repeat(3) + "2024-01-03,fast\n"));
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    members.writeBytes(gzip(text("t,a / " + "2024-01-01,1 / 2024-01-02,2 / ".repeat(100))));
    IntStream.range(0, 11).forEach(i -> members.writeBytes(blank));
    assertRefused(() -> load(write("a.gz", members.toByteArray()), ""), "500 times its size");
    byte[] archive = zip(Map.of("a.csv", text("\0\n" + " ".repeat(33 << 20))));
    assertRefused(() -> load(write("a.zip", archive), ""), "500 times its size");
  }

  @Test
  void aDenseStretchWithinTheLimitIsRead() {
    String lines =
        "t,a / 2024-01-01,1 / " + (" ".repeat(1 << 20) + "\n").repeat(3) + "2024-01-02,2";
    assertThat(series(load(write("a.gz", gzip(text(lines))), ""), 0)).containsExactly(1, 2);
  }
}
