package roadcast.serving.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.serving.internal.Served.table;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.Simulation;
import roadcast.serving.internal.service.Playback;
import roadcast.serving.internal.service.ServeOptions;
import roadcast.training.Experiment;

class LivePageTest {
  @TempDir private Path folder;

  @Test
  void faultySensorsDoNotCrowdOutTheTraffic() throws Exception {
    Path run = Served.train(folder);
    try (DrivenBrowser browser =
            new DrivenBrowser(Files.createDirectory(folder.resolve("browser")));
        Served served = new Served(run)) {
      // Node a falls silent, b is the slowest but has hardly reported, and c is the next slowest.
      Served.Speeds patchy =
          (node, step) ->
              switch (node) {
                case 0 -> step > 46 ? Float.NaN : Served.speed(node, step);
                case 1 -> step < 52 ? Float.NaN : 20;
                default -> Served.speed(node, step) - (node == 2 ? 10 : 0);
              };
      served.csv(table(0, 54, patchy)).json();
      browser.call("Page.navigate", Map.of("url", served.server.url()));

      browser.sees("#picked", "Link c");
      browser.sees("#silent-count", "1 sensor fell silent");
      browser.sees("#silent", "'a' has sent no reading since 23:00 on Mon, 1 Jan 2024.");
      assertThat(browser.evaluate("byId('alerts').textContent")).doesNotContain("Silent");
      browser.sees("#accuracy", "Last week (only 6 hours scored)");
      browser.sees("#accuracy td:nth-child(3)", " error");
      assertThat(browser.evaluate("[0.91, 1.001, 1.2].map(comparison).join()"))
          .isEqualTo("9% less error,The same error,20% more error");
      assertThat(browser.evaluate("byId('outlook').textContent"))
          .matches(".* is \\d+\\.\\d, .* from \\d+\\.\\d to \\d+\\.\\d\\.");
    }
  }

  @Test
  void anOperatorSignsInWorksByKeyboardAndIsToldOfTrouble() throws Exception {
    Path run = Served.train(folder, "model.type=historical-average", "data.unit=km/h");
    String[] bearer = {"Authorization", "Bearer secret"};
    try (DrivenBrowser browser =
        new DrivenBrowser(Files.createDirectory(folder.resolve("browser")))) {
      browser.call(
          "Emulation.setDeviceMetricsOverride",
          Map.of("width", 380, "height", 800, "deviceScaleFactor", 1, "mobile", true));
      try (Served served = new Served(new ServeOptions(run, null), "secret", 0, null)) {
        browser.call("Page.navigate", Map.of("url", served.server.url()));
        browser.sees("form", "Sign in");
        browser.evaluate("document.querySelector('input').value = 'secret'");
        browser.press("input", "Enter");
        browser.sees("#headline", "No readings have come yet");

        Served.Speeds jam = (node, step) -> node == 3 && step >= 10 ? 25 : Served.speed(node, step);
        served.post("/api/v1/readings", "text/csv", table(0, 12, jam), bearer).json();
        browser.sees(
            "#headline", "Readings up to 05:30 on Mon, 1 Jan 2024. 1 of 4 links is congested.");
        browser.sees(
            "#alerts",
            "Incident since 05:30. '<img src=x onerror=alert(1)>' read 25.0 km/h at 05:30");
        browser.sees("#picked", "Link <img src=x");
        assertThat(browser.evaluate("document.images.length")).isEqualTo("0");
        assertThat(browser.evaluate("document.documentElement.scrollWidth")).isEqualTo("380");

        browser.press("#columns button", "Enter");
        browser.sees("#rows tr:last-child button", "c");
        browser.press("#rows tr:last-child button", "Enter");
        browser.sees("#picked", "Link c");
        assertThat(browser.evaluate("document.activeElement.textContent")).isEqualTo("c");
        browser.press("#step", "ArrowRight");
        browser.sees("#shown", "06:00, 30 minutes ahead");

        served.now = served.now.plus(Duration.ofHours(3));
        browser.sees("#alerts", "The feed has stopped");
        browser.sees("#trouble", "stale: no new readings have come for 3 hours");
      }
      browser.sees("#trouble", "The service cannot be reached");

      Path town = folder.resolve("town.arrow");
      Simulation.write(8, 4, Duration.ofMinutes(30), 0, town);
      Path located =
          Experiment.of("model.type=last-value")
              .values(town)
              .train(folder.resolve("town"))
              .folder();
      try (Served served =
          new Served(
              new ServeOptions(located, null), null, 0, new Playback.Recording(town, 1, null))) {
        browser.call("Page.navigate", Map.of("url", served.server.url()));
        browser.sees("#notes", "replay");
        browser.sees("#columns", "Speed");
        assertThat(browser.evaluate("drawMap.instance.getOption().series[0].data.length"))
            .isEqualTo("8");
      }
    }
  }
}
