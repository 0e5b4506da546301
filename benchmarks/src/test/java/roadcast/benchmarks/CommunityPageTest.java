package roadcast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.training.Experiment;

class CommunityPageTest {
  private static final String MARKUP = "</script><img src=x>";

  /** Clicks on the map where the first link is drawn. */
  private static final String CLICK =
      """
      <script>
        const map = echarts.getInstanceByDom(byId('map'));
        const [x, y] = map.convertToPixel('grid', map.getOption().series[0].data[0].slice(0, 2));
        const box = byId('map').getBoundingClientRect();
        for (const type of ['mousedown', 'mouseup', 'click']) {
          byId('map').querySelector('canvas').dispatchEvent(
            new MouseEvent(type, {bubbles: true, clientX: box.left + x, clientY: box.top + y}));
        }
      </script></body>""";

  @TempDir Path folder;

  @Test
  void aClickOnTheMapShowsWhoFollows() throws IOException, InterruptedException {
    SplittableRandom random = new SplittableRandom(0);
    StringBuilder text = new StringBuilder("time,head,tail," + MARKUP + "\n");
    double before = 50;
    for (int step = 0; step < 5 * 96; step++) {
      double now = random.nextDouble(40, 60);
      text.append(
          LocalDateTime.of(2024, 1, 1, 0, 0).plusMinutes(15L * step)
              + ","
              + now
              + ","
              + before
              + ",30\n");
      before = now;
    }
    Path values = Files.writeString(folder.resolve("v.csv"), text);
    Path page =
        Communities.find(Experiment.of("communities.rows=50").values(values), folder.resolve("out"))
            .report();
    String html = Files.readString(page);
    assertThat(html).doesNotContain(MARKUP).contains("The best of as many random links");

    Files.writeString(page, html.substring(0, html.lastIndexOf("</body>")) + CLICK);
    Browser.Visit visit = Browser.open(page, folder);
    assertThat(visit.console()).isEmpty();
    assertThat(Pattern.compile("_echarts_instance_=\"ec_").matcher(visit.dom()).results())
        .hasSize(5);
    assertThat(visit.dom())
        .contains("head is in community 0", "Leads it: 0. Moves with it: 0. Follows it: 1.");
  }
}
