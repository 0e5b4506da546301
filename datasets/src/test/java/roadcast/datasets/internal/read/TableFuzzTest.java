package roadcast.datasets.internal.read;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;

/** A garbled table gives readings or the one exception. -Dfuzz=20 tries twenty times as many. */
class TableFuzzTest extends TableTestBase {
  private static final int TIMES = Integer.getInteger("fuzz", 1);

  private static final List<String> TEXTS =
      List.of(
          "time,sensor,speed,count / 2024-03-31T00:55:00Z,a,61.5,3 / 2024-03-31T01:00:07+00:00,a,0,4 / 2024-03-31T01:05Z,a,7,0",
          "Report / Date;Time;\"a;1\";b / ;;mph;mph / 31.01.2024;8:00 AM;1,5;1.234,5 / 31.01.2024;8:05 AM;-;2 / Total;;1;2",
          ",t,a / 0,1704067200,1 / 1,1704067500,2 / 2,1704068100,3",
          "01/13/2024 00:00:00,7,7,5,S,ML,.4,30,100,210,.05,68 / 01/13/2024 00:05:00,7,7,5,S,ML,.4,30,0,9,.05,66",
          "Legacy ID,Name / 3,x /  / Local Date,Local Time,Day Type ID,Speed Value / 1/2/2024,00:14,1,9 / 1/2/2024,00:29,1,8",
          "day\thour\ta / 5 Jan 2024\t23\t1 / 5 Jan 2024\t24\t2",
          "# a,b / 1.5,2 / , / 3,4");

  private static final List<String> PIECES =
      List.of(
          "", ",", ";", "\t", "\n", "\r", "\"", " ", "0", "9", "99", "-", "+", ".", ":", "/", "e",
          "Z", "#", "ø", "NaN", "time", "id", "1e38");

  private static final List<String> SETTINGS =
      List.of(
          "",
          "",
          Loading.CALENDAR,
          "interval=15m quantity=FLOW",
          "timezone=Europe/London last=1h",
          "days=WEEKDAYS",
          "header=true",
          "missing_when=count:0 features=speed,count",
          "time_column=t node_column=a");

  private final SplittableRandom random = new SplittableRandom(TIMES);

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String garble(String text) {
    StringBuilder garbled = new StringBuilder(text);
    for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
      int at = random.nextInt(garbled.length() + 1);
      garbled.replace(at, at + random.nextInt(random.nextInt(4) > 0 ? 2 : 30), any(PIECES));
    }
    return garbled.toString();
  }

  private byte[] garble(byte[] bytes) {
    byte[] garbled =
        Arrays.copyOf(
            bytes, random.nextInt(10) > 0 ? bytes.length : random.nextInt(1, bytes.length));
    for (int edits = random.nextInt(1, 3); edits > 0; edits--) {
      garbled[random.nextInt(garbled.length)] =
          any(List.of(0, 1, 0x7f, 0xff, random.nextInt())).byteValue();
    }
    return garbled;
  }

  /** Both outcomes must occur, or the garbling would be too weak or too coarse to show much. */
  private void fuzz(int trials, Supplier<byte[]> files, List<String> settings) {
    int refused = 0;
    for (int trial = 0; trial < trials * TIMES; trial++) {
      byte[] bytes = files.get();
      String stated = any(settings);
      try {
        assertThat(load(write("garbled", bytes), stated).dataset().readings().steps()).isPositive();
      } catch (BadInputException e) {
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError(
            "trial "
                + trial
                + " with "
                + stated
                + ":\n"
                + new String(bytes, 0, Math.min(300, bytes.length), UTF_8),
            e);
      }
    }
    assertThat(refused).isBetween(1, trials * TIMES - 1);
  }

  @Test
  void text() {
    fuzz(1_200, () -> TableFiles.text(garble(any(TEXTS).replace(" / ", "\n"))), SETTINGS);
  }

  @Test
  void archivesAndUtf16() {
    byte[] plain = TableFiles.text(TEXTS.get(0));
    List<byte[]> clean =
        List.of(
            TableFiles.gzip(plain),
            TableFiles.zip(Map.of("a.csv", plain, "b.gz", TableFiles.gzip(plain))),
            TEXTS.get(0).replace(" / ", "\n").getBytes(UTF_16));
    fuzz(400, () -> garble(any(clean)), List.of(""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "typed.arrow",
        "lz4.arrow",
        "zstd.arrow",
        "views.arrow",
        "stream.arrows",
        "typed.parquet",
        "zstd.parquet",
        "spark.parquet"
      })
  void columns(String name) {
    byte[] clean = TableFiles.saved(name);
    fuzz(name.endsWith("parquet") ? 60 : 150, () -> garble(clean), List.of(""));
  }

  @Test
  void thePartsOfAWorkbook() throws IOException {
    Map<String, byte[]> parts = new HashMap<>();
    try (ZipInputStream zip =
        new ZipInputStream(new ByteArrayInputStream(TableFiles.saved("report.xlsx")))) {
      for (ZipEntry part = zip.getNextEntry(); part != null; part = zip.getNextEntry()) {
        parts.put(part.getName(), zip.readAllBytes());
      }
    }
    List<String> names =
        parts.keySet().stream()
            .filter(name -> !name.matches(".*(theme|docProps).*"))
            .sorted()
            .toList();
    fuzz(
        100,
        () -> {
          Map<String, byte[]> garbled = new HashMap<>(parts);
          garbled.compute(
              any(names), (name, xml) -> TableFiles.text(garble(new String(xml, UTF_8))));
          return TableFiles.zip(garbled);
        },
        List.of(""));
  }
}
