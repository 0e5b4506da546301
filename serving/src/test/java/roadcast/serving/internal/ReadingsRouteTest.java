package roadcast.serving.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.serving.internal.Served.table;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.serving.internal.service.ServeOptions;
import roadcast.training.Experiment;

class ReadingsRouteTest {
  @TempDir private static Path trained;
  @TempDir private Path folder;
  private static Path run;

  @BeforeAll
  static void train() throws IOException {
    run = Served.train(trained, "data.missing=[-1]", "data.timezone=Europe/Berlin");
  }

  @Test
  void itForecastsOnceItHasEnoughStepsAndKeepsNothingOfAForecastsBody() {
    try (Served served = new Served(run)) {
      served.get("/api/v1/forecast").refused(409, "0 steps", "longer history");
      JsonNode alone = served.post("/api/v1/forecast?level=90", "text/csv", table(0, 12)).json();
      served.get("/api/v1/forecast").refused(409, "0 steps");

      assertThat(served.csv(table(0, 12)).json().get("accepted").asInt()).isEqualTo(48);
      assertThat(served.forecast()).hasSize(12).isEqualTo(alone);
      JsonNode some = served.get("/api/v1/forecast?nodes=c,a&level=50,90").json();
      assertThat(some.findValuesAsText("node")).containsExactly("c", "a", "c", "a", "c", "a");
      assertThat(some.get(1).get("lower_90")).isEqualTo(alone.get(0).get("lower"));
      assertThat(served.get("/api/v1/model").json().get("steps_held").asInt()).isEqualTo(12);
    }
  }

  @Test
  void headHasTheStatusAndTypeOfGet() {
    try (Served served = new Served(run)) {
      assertThat(served.head("/api/v1/forecast").status()).isEqualTo(409);
      assertThat(served.head("/api/v1/alerts?state=none").status()).isEqualTo(400);
      served.csv(table(0, 12)).json();
      for (String path :
          List.of("/", "/healthz", "/metrics", "/openapi.json", "/api/v1/forecast")) {
        Served.Answer head = served.head(path);
        assertThat(head.status()).isEqualTo(200);
        assertThat(head.response().headers().firstValue("Content-Type"))
            .isEqualTo(served.get(path).response().headers().firstValue("Content-Type"));
      }
    }
  }

  @Test
  void aConditionInJsonMayHaveADecimalComma() {
    List<String> overrides = List.of("data.missing_when={quality: 0.5}");
    try (Served served = new Served(new ServeOptions(run, null, overrides, "cpu"), null, 0, null)) {
      for (int step = 0; step < 12; step++) {
        String quality = step < 11 ? "1,0" : "0,5";
        served
            .json(
                "[{'time': '%s', 'node': 'a', 'value': 60, 'quality': '%s'}]"
                    .formatted(Served.time(step), quality))
            .json();
      }
      assertThat(served.forecast().get(0).get("last_observed").asText())
          .isEqualTo(Served.time(10).toString());
    }
  }

  @Test
  void jsonIsReadWithTheRunsMasksAndZone() {
    try (Served sent = new Served(run);
        Served filed = new Served(run)) {
      sent.csv(table(0, 12)).json();
      JsonNode receipt =
          sent.json(
                  "[{'time':'2024-01-01T05:00:00Z','node':'a','value':40},"
                      + "{'time':'2024-01-01 06:00','node':'b','value':-1,'lane':2},"
                      + "{'time':1704085210,'node':'c','value':'41.5'},"
                      + "{'time':'2024-01-01T06:00','node':'new','value':null}]")
              .json();
      filed.csv(table(0, 12) + "2024-01-01T06:00,40,,41.5,\n").json();

      assertThat(sent.forecast()).isEqualTo(filed.forecast());
      assertThat(receipt.get("unknown_nodes").toString()).isEqualTo("[\"new\"]");
      assertThat(receipt.get("warnings").toString()).contains("'lane'");
    }
  }

  @Test
  void aBadRowIsNamedAndNothingOfItsRequestIsKept() {
    String good = "[{'time':'2024-01-01T06:00','node':'a','value':1},";
    try (Served served = new Served(run)) {
      served.csv(table(0, 12)).json();
      JsonNode before = served.forecast();
      Map.of(
              "{'time':'noon','node':'a','value':1}]", "'noon' is no date",
              "{'time':'2024-01-01T06:00','value':1}]", "'node'",
              "{'time':'2024-01-01T06:00','node':'b'}]", "'value'",
              "{'time':'2024-01-01T06:00','node':'b','value':'fast'}]", "'fast' is not a number",
              "{'time':'2024-01-01T06:00','node':'b','value':1e30}]", "too large",
              "{'time':'2024-01-01T06:00','node':'b','value':1,'value':2}]", "twice",
              "{'time':'2025-01-01T06:00','node':'b','value':1}]", "mistyped date",
              "{'time':'2042-01-01T06:00','node':'b','value':1}]", "yet to come",
              "{'time':'2024-01-01T06:00'", "not valid JSON",
              "7]", "no object")
          .forEach((row, cause) -> served.json(good + row).refused(400, "row 2", cause));
      served.csv(table(12, 14) + "2024-01-01T07:00,1,x,1,1\n").refused(400, "line 4, column 3");
      served.csv(table(12, 14) + "2025-01-01T07:00,1,1,1,1\n").refused(400, "line 4", "mistyped");
      served.csv("time,x\n2024-01-01T06:00,1\n").refused(400, "none of the nodes");
      served.csv("time,a,b\n2024-01-01T06:00,1,err\n").refused(400, "line 2, column 3");
      served.csv("time,node,value\n2024-01-01T06:00,a,err\n").refused(400, "line 2, column 3");
      served.csv("").refused(400, "empty");

      assertThat(served.forecast()).isEqualTo(before);
    }
  }

  @Test
  void timeMayLeapAfterAnOutageOrWithEnoughSteps() {
    try (Served served = new Served(run)) {
      served.csv(table(0, 12)).json();
      served.csv(table(500, 501)).refused(400, "mistyped date");
      served.now = served.now.plus(Duration.ofDays(10));
      served.csv(table(500, 501)).json();
      served.csv(table(5_000, 5_012)).json();

      assertThat(served.csv(table(0, 12)).json().get("too_late").asInt()).isEqualTo(48);
      assertThat(served.forecast().get(0).get("time").asText())
          .isEqualTo(Served.time(5_012).toString());
    }
  }

  @Test
  void aLiveFeedMayFollowAnOlderExport() {
    try (Served served = new Served(run)) {
      served.now = Instant.parse("2024-03-20T11:00:00Z");
      served.csv(table(0, 12)).json();

      served.json("[{'time':'2024-01-10T12:00','node':'a','value':1}]").refused(400, "mistyped");
      served.json("[{'time':'2024-03-20T12:00','node':'a','value':1}]").json();
    }
  }

  @Test
  void aFirstReadingFromAWrongYearGivesWay() {
    try (Served served = new Served(run)) {
      served.json("[{'time':'2025-06-01T00:00','node':'a','value':1}]").json();
      served.csv(table(0, 12)).json();

      assertThat(served.forecast().get(0).get("time").asText()).isEqualTo("2024-01-01T06:00");
    }
  }

  @Test
  void aTableWithoutTimesTakesItsStartFromTheQueryAndNoQueryNamesAFile() {
    String bare = table(0, 12).replaceAll("(?m)^[^,]+,", "");
    try (Served served = new Served(run)) {
      served.post("/api/v1/readings?data.start=2024-01-01T00:00", "text/csv", bare).json();

      assertThat(served.post("/api/v1/forecast?level=90", "text/csv", table(0, 12)).json())
          .isEqualTo(served.forecast());
      served
          .post("/api/v1/readings?data.names=x", "text/csv", bare)
          .refused(400, "no such parameter");
      served.get("/api/v1/forecast?levels=90").refused(400, "level");
      served.get("/api/v1/forecast?level=100").refused(400, "'100' is no level");
      served.get("/api/v1/forecast?nodes=z").refused(400, "no node 'z'");
      served.post("/api/v1/readings", "text/plain", bare).refused(415, "text/csv");
      served.post("/api/v1/covariates", "text/csv", bare).refused(400, "reads no table");
      served.get("/api/v1/readings").refused(405, "no such route");
      served.get("/api/v1/forecast?nodes=%E5").refused(400, "UTF-8");
      served.get("/api/v1/forecast?nodes=" + "a,".repeat(6_000)).refused(414, "8 KiB");
      served
          .post("/api/v1/readings?data.decimal=point", "text/csv; charset=ansi", table(0, 1))
          .json();
      served.get("/nothing").refused(404, "no such route");
    }
  }

  @Test
  void covariatesThatAreSentCountAsTheirFileDoesAndSurviveARestart() throws IOException {
    String rain =
        IntStream.range(0, 30 * Served.DAY)
            .mapToObj(step -> Served.time(step) + "," + (Served.speed(0, step + 1) - 58) + "\n")
            .collect(Collectors.joining("", "time,rain\n", ""));
    Path file = Files.writeString(folder.resolve("rain.csv"), rain);
    Path wet = Served.train(folder, "model.type=median-ar", "covariates.past=" + file);
    String later = "time,rain\n" + Served.time(1_450) + ",3.5\n" + Served.time(1_451) + ",0.25\n";
    JsonNode sent;
    try (Served served = new Served(wet, folder.resolve("state"))) {
      served.csv(table(1_400, 1_452)).json();
      JsonNode without = served.forecast();
      assertThat(served.get("/api/v1/forecast").response().headers().allValues("Roadcast-Warning"))
          .anyMatch(warning -> warning.contains("stale"));
      served
          .post("/api/v1/covariates", "text/csv", "time,snow\n2024-02-01,1\n")
          .refused(400, "'rain'");
      served.post("/api/v1/covariates", "text/csv", later.replace("0.25", "9")).json();
      served.post("/api/v1/covariates", "text/csv", later).json();
      sent = served.forecast();
      assertThat(sent).isNotEqualTo(without);
    }
    try (Served served = new Served(wet, folder.resolve("state"))) {
      assertThat(served.forecast()).isEqualTo(sent);
    }
    Files.writeString(file, rain + later.substring("time,rain\n".length()));
    try (Served served = new Served(wet)) {
      served.csv(table(1_400, 1_452)).json();
      assertThat(served.forecast()).isEqualTo(sent);
    }
  }

  @Test
  void aTableThatLacksAFeatureOrSuitsNoCovariatesIsToldWhy() throws IOException {
    Path rain = folder.resolve("rain.csv");
    Files.writeString(
        rain,
        table(0, 30 * Served.DAY)
            .replaceAll("(?m)(,[^,\n]+){3}$", "")
            .replace("time,a", "time,rain"));
    Path works = folder.resolve("works.csv");
    Files.writeString(works, "start,end,lanes\n2024-01-02T08:00,2024-01-02T12:00,1\n");
    Path both =
        Served.train(
            folder, "model.type=median-ar", "covariates.past=" + rain, "covariates.known=" + works);
    try (Served served = new Served(both)) {
      served
          .post("/api/v1/covariates", "text/csv", "time,rain\n2024-02-01,1\nnoon,2\n")
          .refused(400, "line 3", "'noon'");
    }
    Path file = folder.resolve("speeds.csv");
    Path two =
        Experiment.of(
                "model.type=last-value", "data.values.speed=" + file, "data.values.flow=" + file)
            .threads(1)
            .train(folder.resolve("two"))
            .folder();
    try (Served served = new Served(two)) {
      served.csv(table(0, 2)).refused(400, "?feature=speed");
      served.post("/api/v1/readings?feature=speed", "text/csv", table(0, 2)).json();
    }
  }

  @Test
  void theDescriptionNamesEveryRouteAndField() {
    try (Served served = new Served(run)) {
      JsonNode receipt = served.csv(table(0, 12)).json();
      JsonNode api = served.get("/openapi.json").json();
      Map.of(
              "Receipt", receipt,
              "Model", served.get("/api/v1/model").json(),
              "Accuracy", served.get("/api/v1/accuracy").json(),
              "Forecast", served.forecast().get(0))
          .forEach(
              (name, answer) ->
                  assertThat(api.at("/components/schemas/" + name + "/properties").fieldNames())
                      .toIterable()
                      .containsAll(answer::fieldNames));
      for (Map.Entry<String, JsonNode> route : api.get("paths").properties()) {
        assertThat(served.get(route.getKey()).status())
            .isEqualTo(route.getValue().has("get") ? 200 : 405);
      }
      assertThat(served.get("/metrics").response().body())
          .contains(
              "roadcast_readings_total{outcome=\"accepted\"} 48.0", "route=\"GET /api/v1/model\"");
    }
  }
}
