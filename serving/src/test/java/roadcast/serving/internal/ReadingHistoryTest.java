package roadcast.serving.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.format.csv.CsvRecords;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.table.InheritedSettings;
import roadcast.datasets.internal.read.table.TableReader;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.serving.internal.feed.FeedRows;
import roadcast.serving.internal.feed.HistoryLayout;
import roadcast.serving.internal.feed.ReadingHistory;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

class ReadingHistoryTest {
  private static final List<String> NODES = List.of("a", "b", "c");

  /** Late, repeated, conflicting, jittered or finer readings, in any order and any pieces. */
  @Property(tries = 60, seed = "19")
  void anyFeedMakesTheStepsOfItsFile(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    int every = random.nextBoolean() ? 900 : 300;
    int jitter = random.nextBoolean() ? 0 : 20;
    boolean weekdays = random.nextBoolean();
    List<String> lines = new ArrayList<>();
    LocalDateTime friday = LocalDateTime.of(2024, 1, 5, 16, 0);
    for (String node : NODES) {
      for (int slot = 0; slot < 57_600 / every; slot++) {
        LocalDateTime time = friday.plusSeconds((long) slot * every);
        time = weekdays && time.getDayOfMonth() > 5 && slot % 20 > 0 ? time.plusDays(2) : time;
        time = time.plusSeconds(random.nextInt(2 * jitter + 1) - (long) jitter);
        int copies = random.nextInt(10) == 0 ? 2 * random.nextInt(2) : 1;
        for (int value = random.nextInt(9); copies > 0; copies--, value += random.nextInt(2)) {
          lines.add(time + "," + node + "," + value + "\n");
        }
      }
    }
    Collections.shuffle(lines, random);
    String header = "time,node," + (random.nextBoolean() ? "flow" : "speed") + "\n";
    DataSettings settings =
        Settings.data(
            SettingsTree.overrides(
                List.of(
                    "data.interval=15m",
                    "data.missing=[0]",
                    "data.days=" + (weekdays ? "weekdays" : "all"))));
    Readings expected = whole(header + String.join("", lines), settings);
    List<String> features = expected.features();
    HistoryLayout layout =
        new HistoryLayout(
            900,
            0,
            expected.timeline().days(),
            NODES,
            features,
            features.contains("flow") ? features : List.of(),
            100);

    ReadingHistory history = new ReadingHistory(layout);
    for (int from = 0; from < lines.size(); ) {
      int to = Math.min(lines.size(), from + 1 + random.nextInt(random.nextBoolean() ? 3 : 80));
      FeedRows rows = new FeedRows();
      reader(header + String.join("", lines.subList(from, to)), settings).drain(rows, "piece");
      history.add(rows);
      history =
          random.nextInt(5) > 0
              ? history
              : ReadingHistory.restore(history.outline(), history.arrays(), layout);
      from = to;
    }

    Readings found = history.before(history.latest() + 1);
    assertThat(found.timeline()).isEqualTo(expected.timeline());
    for (int node = 0; node < NODES.size(); node++) {
      assertThat(found.series(0, node)).containsExactly(expected.series(0, node));
    }
  }

  private static TableReader reader(String text, DataSettings settings) throws IOException {
    TableReader reader = new TableReader(settings, InheritedSettings.NONE, new ReadNotes());
    reader.add(CsvRecords.of("table", text.getBytes(StandardCharsets.UTF_8)), null);
    return reader;
  }

  private static Readings whole(String text, DataSettings settings) throws IOException {
    return reader(text, settings).finish("file").readings();
  }

  @Test
  void aReadingFromBeforeThoseThatAreKeptAsSentOnlyFillsAGap() {
    ReadingHistory history =
        new ReadingHistory(
            new HistoryLayout(
                300, 0, Timeline.Days.ALL, List.of("a"), List.of("speed"), List.of(), 5_000));
    history.add(rows(IntStream.range(0, 3_000).filter(step -> step != 7), 50));

    ReadingHistory.Intake intake = history.add(rows(IntStream.of(6, 7, 2_999), 60));

    assertThat(intake.tooLate()).isOne();
    Readings found = history.before(history.latest() + 1);
    assertThat(IntStream.of(6, 7, 2_999).mapToObj(step -> found.value(0, 0, step)))
        .containsExactly(50f, 60f, 55f);
  }

  private static FeedRows rows(IntStream steps, float value) {
    FeedRows rows = new FeedRows();
    rows.begin(List.of("a"), List.of("speed"), true);
    steps.forEach(step -> rows.add(0, 0, 1_704_067_200L + 300L * step, value, () -> ""));
    return rows;
  }
}
