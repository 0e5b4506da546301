package roadcast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.training.Experiment;

class RoadChartsTest {
  /** Clicks on each direction of the first stretch, and then saves two charts. */
  private static final String SCRIPT =
      """
      <script>
      const map = echarts.getInstanceByDom(byId('map-error'));
      const [x, y] = map.convertToPixel('grid', project(data.roads.places)[0]);
      const box = byId('map-error').getBoundingClientRect();
      const titles = [2.4, -2.4].map(south => {
        for (const type of ['mousedown', 'mouseup', 'click']) {
          byId('map-error').querySelector('canvas').dispatchEvent(new MouseEvent(type,
            {bubbles: true, clientX: box.left + x, clientY: box.top + y + south}));
        }
        return byId('link-title').textContent;
      });
      const axes = echarts.getInstanceByDom(byId('diagram')).getOption();
      const saved = [];
      download = (name, type, text) => saved.push(text);
      const press = (id, text) => [...byId(id).nextSibling.children].find(each => each.textContent === text).click();
      press('map-error', 'CSV');
      press('corridor-truth', 'SVG');
      press('map-error', '+');
      press('map-error', 'SVG');
      const pictures = saved.slice(1).map(text => new DOMParser().parseFromString(text, 'image/svg+xml'));
      const texts = pictures.map(picture => [...picture.querySelectorAll('text')].map(each => each.textContent));
      document.querySelectorAll('.tools button').forEach(button => button.click());
      document.body.replaceChildren([
        ...titles, saved[0], 'corridor ' + data.roads.corridor.map(stop => stop.name),
        'name as text ' + texts[0].includes('=<e0>'), 'scale ' + texts[1].filter(text => text.endsWith('m')),
        'diagram ' + data.roads.diagrams.length, axes.xAxis[0].name, axes.yAxis[0].name].join('\\n'));
      </script>
      """;

  @TempDir Path folder;

  @Test
  void aTwoWayRoadIsDrawnClickedAndSaved() throws IOException, InterruptedException {
    // Five stretches of 556 m lead east, and five lead back.
    StringBuilder links = new StringBuilder("id,from,to,from_lat,from_lon,to_lat,to_lon\n");
    List<String> names = new ArrayList<>();
    for (int link = 0; link < 10; link++) {
      int from = link < 5 ? link : link - 4;
      int to = link < 5 ? from + 1 : from - 1;
      names.add(link == 0 ? "=<e0>" : (link < 5 ? "e" : "w") + link % 5);
      links.append(
          names.get(link) + ",j" + from + ",j" + to + ",60,10.0" + from + ",60,10.0" + to + "\n");
    }
    StringBuilder rows = new StringBuilder("time,node,speed,flow\n");
    SplittableRandom random = new SplittableRandom(0);
    for (int step = 0; step < 120; step++) {
      for (int link = 0; link < 10; link++) {
        int speed = 60 - (link < 5 ? 2 : 1) * (step % 24) + random.nextInt(3);
        rows.append(LocalDateTime.of(2024, 1, 1, 0, 0).plusHours(step) + "," + names.get(link));
        rows.append("," + speed + "," + (500 - speed) + "\n");
      }
    }
    Path store = folder.resolve("road.arrow");
    Experiment.of(
            "data.features=[speed, flow]",
            "graph.file=" + Files.writeString(folder.resolve("links.csv"), links))
        .values(Files.writeString(folder.resolve("road.csv"), rows))
        .importTo(store);
    Report.train(
        Experiment.of(
                "model.type=last-value",
                "horizon=1",
                "data.unit=km/h",
                "data.features=[speed, flow]")
            .values(store)
            .threads(1),
        folder.resolve("run"));

    String page = Files.readString(folder.resolve("run/report.html")) + SCRIPT;
    Browser.Visit visit =
        Browser.open(Files.writeString(folder.resolve("page.html"), page), folder);
    assertThat(visit.console()).isEmpty();
    assertThat(visit.dom().substring(visit.dom().indexOf("<body")))
        .containsSubsequence(
            "=&lt;e0&gt;, forecast 60 min ahead",
            "w0, forecast 60 min ahead",
            "node,latitude,longitude,MAE (km/h)\n'=&lt;e0&gt;,60,10.005,",
            "corridor =&lt;e0&gt;,e1,e2,e3,e4\n",
            "name as text true",
            "scale 200 m",
            "diagram 10",
            "Flow (per hour)",
            "Speed (km/h)");
  }
}
