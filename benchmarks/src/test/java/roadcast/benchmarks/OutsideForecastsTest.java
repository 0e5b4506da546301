package roadcast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.datasets.BadInputException;
import roadcast.training.Run;

class OutsideForecastsTest extends ComparisonTestBase {
  private static final String HEADER = "origin,node,step,forecast,fold";

  /** The last value, as another tool would write it from the list of origins. */
  private List<String> rows(String parts, String... settings) throws IOException {
    Path origins = folder.resolve("origins.csv");
    on(settings).originsTo(origins);
    List<String> listed = Files.readAllLines(origins);
    assertThat(listed.get(0)).isEqualTo("origin,part,fold");
    List<String> rows = new ArrayList<>(List.of(HEADER));
    for (String line : listed.subList(1, listed.size())) {
      String[] cells = line.split(",", -1);
      int origin = (int) Duration.between(START, LocalDateTime.parse(cells[0])).toHours();
      for (int i = 0; i < 4 && cells[1].matches(parts); i++) {
        String node = i < 2 ? ",a," : ",b,";
        rows.add(cells[0] + node + (i % 2 + 1) + "," + flow(i / 2, origin - 1) + "," + cells[2]);
      }
    }
    return rows;
  }

  private Benchmark.Result compare(List<String> rows, String... settings) throws IOException {
    Path file = Files.write(folder.resolve("theirs.csv"), rows);
    return Benchmark.run(on(settings).with("models.theirs.predictions=" + file), out);
  }

  @Test
  void theyAreScoredExactlyAsTheSameForecastsOfOurOwn() throws IOException {
    Benchmark.Result result = compare(rows(".*", "folds=2"), LAST, "folds=2");
    Map<String, Double> csv = results();
    assertThat(csv).containsKeys("theirs,validation,2,mae,1,", "theirs,all,all,geh,all,");
    csv.forEach(
        (key, value) -> assertThat(csv).containsEntry(key.replace("theirs,", "last,"), value));
    assertThat(result.answer())
        .contains("theirs, the best neural model, has the same error as last");
    assertThat(result.confidenceSet()).containsExactlyInAnyOrder("last", "theirs");
  }

  @Test
  void theFurtherMeasuresFollowTheirDefinitions() throws IOException {
    // Flows of 100 and 300 alternate by the day, and every forecast is 60 too high.
    data = town("steps.csv", (node, step) -> step / 24 % 2 == 0 ? 100 : 300);
    List<String> rows = new ArrayList<>(List.of("origin,node,step,forecast"));
    for (int step = 768; step < STEPS; step++) {
      for (String node : List.of("a", "b")) {
        rows.add(START.plusHours(step) + "," + node + ",1," + (step / 24 % 2 == 0 ? 160 : 360));
      }
    }
    compare(rows, LAST, "horizon=1");
    Map<String, Double> csv = results();
    Map.of(
            "all,mase", 60.0 / 200,
            "all,wape", 30.0,
            "all,geh", (Math.sqrt(7200.0 / 260) + Math.sqrt(7200.0 / 660)) / 2,
            "all,geh_under_5", 50.0,
            "1,residual_mae", 0.0)
        .forEach(
            (key, value) ->
                assertThat(csv.get("theirs,all," + key + ",all,")).isCloseTo(value, within(1e-9)));
  }

  @Test
  void eachDatasetTakesItsOwnRowsAndItsOwnUnit() throws IOException {
    data = town("flat.csv", (node, step) -> 100);
    List<String> rows = new ArrayList<>(List.of(HEADER + ",dataset"));
    for (String row : rows("test").stream().skip(1).toList()) {
      rows.add(row.replaceFirst("\\d+,1$", "150,1,hourly"));
      rows.add(row.replaceFirst("\\d+,1$", "60,1,quick"));
    }
    compare(
        rows,
        LAST,
        "datasets={hourly: {data: {unit: veh/h/lane}}, quick: {data: {unit: veh/min}}}");
    assertThat(results())
        .containsEntry("theirs,all,all,mae,all,hourly", 50.0)
        .containsEntry("theirs,all,all,mae,all,quick", 40.0);
    assertThat(results().get("theirs,all,all,geh,all,hourly"))
        .isCloseTo(Math.sqrt(20), within(1e-9));
    assertThat(results().get("theirs,all,all,geh,all,quick"))
        .isCloseTo(Math.sqrt(1200), within(1e-9));
  }

  @Test
  void thePinballLossIsThatOfTheRunsOwnQuantiles() throws IOException {
    Benchmark.Result result = Benchmark.run(on(AR), out);
    Path file = folder.resolve("quantiles.csv");
    Run.open(result.models().get(0).runs().get(0))
        .evaluation()
        .levels(List.of(50.0, 90.0))
        .predictions(file, List.of(), List.of())
        .score();
    Map<Integer, Double> shares = Map.of(4, 0.5, 6, 0.25, 7, 0.75, 8, 0.05, 9, 0.95);
    List<Double> losses = new ArrayList<>();
    for (String line : Files.readAllLines(file).stream().skip(1).toList()) {
      String[] row = line.split(",", -1);
      shares.forEach(
          (column, share) -> {
            double excess = Double.parseDouble(row[5]) - Double.parseDouble(row[column]);
            losses.add(excess > 0 ? share * excess : (share - 1) * excess);
          });
    }
    assertThat(results().get("ar,all,all,pinball,all,"))
        .isCloseTo(losses.stream().mapToDouble(each -> each).average().orElseThrow(), within(1e-4));
  }

  @Test
  void withoutValidationTheyAreTestedButNeverChosen() throws IOException {
    data = town("ramp.csv", (node, step) -> 5 * step);
    Benchmark.Result result = compare(rows("test"), MEAN, "models.theirs.kind=statistical");
    assertThat(result.models().get(1).difference().mae()).isNotZero();
    assertThat(result.reference()).isEqualTo("mean");
    assertThat(result.answer()).contains("theirs, which has no validation forecasts");
    assertThatThrownBy(() -> compare(rows("test"))).hasMessageStartingWith("reference: no model");
  }

  @Test
  void aTableAsASpreadsheetSavesItReadsTheSame() throws IOException {
    List<String> clean = rows("test");
    double mae = compare(clean, LAST).models().get(1).test().mae();
    List<String> saved =
        new ArrayList<>(List.of("My forecasts;;;;", "Origin;NODE;Step;Forecast;Fold"));
    for (String row : clean.subList(1, clean.size())) {
      saved.add(
          2,
          row.replaceAll("(\\d+)-(\\d+)-(\\d+)T", "$3.$2.$1 ")
              .replace(',', ';')
              .replaceAll(";1$", ",0;1"));
    }
    saved.add(";;;;");
    assertThat(compare(saved, LAST).models().get(1).test().mae()).isEqualTo(mae);
  }

  @Test
  void anArrayHoldsTheTestOriginsInOrder() throws IOException {
    assertThat(withArray("191, 2, 2", 191).models())
        .map(model -> model.test().mae())
        .containsOnly(results().get("last,all,all,mae,all,"));
    assertThat(withArray("191, 2, 2, 1", 191).models())
        .map(model -> model.test().mae())
        .containsOnly(results().get("last,all,all,mae,all,"));
    assertThat(warnings).noneMatch(warning -> warning.contains("scaled"));
    assertThatThrownBy(() -> withArray("190, 2, 2", 190))
        .hasMessageContaining("and nodes are [191, 2, 2]");
  }

  @Test
  void forecastsThatAreStillScaledGetAWarning() throws IOException {
    data = town("flat.csv", (node, step) -> 100);
    compare(rows("test").stream().map(row -> row.replaceFirst("\\d+,1$", "0.5,1")).toList(), LAST);
    assertThat(warnings).anyMatch(each -> each.contains("a mean of 0.5") && each.contains("100.0"));
  }

  private Benchmark.Result withArray(String shape, int origins) throws IOException {
    String header = "{'descr': '>f4', 'fortran_order': False, 'shape': (" + shape + "), }\n";
    Path file = folder.resolve("theirs.npz");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry("arr_0.npy"));
      DataOutputStream array = new DataOutputStream(zip);
      array.writeBytes("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header);
      for (int i = 0; i < origins * 4; i++) {
        array.writeFloat((float) flow(i % 2, 767 + i / 4));
      }
    }
    return Benchmark.run(on(LAST, "models.theirs.predictions=" + file), out);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2024-02-03T05:00.*\\n | '' | the test origin 2024-02-03T05:00 is missing",
        "2024-02-03T05:00[0:]*,b,2.*\\n | '' | node 'b' at step 2 from the origin 2024-02-03T05:00",
        "(2024-02-03T05:00[0:]*,a,1.*\\n) | $1$1 | is repeated for node 'a' and step 1",
        "2024-02-09T22:00 | 2024-02-01T23:00 | 2024-02-01T23:00 is no origin",
        "2024-02-09T22:00 | 2024-01-25T00:00 | the test origin 2024-02-09T22:00 is missing",
        "(2024-02-09)T(22:00.*\\n) | $1T$2$1 $2 | 2024-02-09T22:00 is repeated, in another spelling",
        "(2024-02-09T22:00)(.*\\n) | 2024-01-25T00:00$2$1$2 | validation origin 2024-01-25T01:00 is missing",
        ",a,1, | ,a,0, | is no step of",
        ",a,1, | ,a,1,about | is not a number. Write plain numbers",
        ",b, | ,c, | no node named 'c'",
        "forecast | yhat | no column 'forecast'"
      })
  void aFaultyTableIsRefusedBeforeAnyFit(String pattern, String by, String message)
      throws IOException {
    String text = (String.join("\n", rows("test")) + "\n").replaceAll(pattern, by);
    assertThatThrownBy(() -> compare(text.lines().toList(), LAST))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
    assertThat(out).doesNotExist();
  }

  @Test
  void settingsThatCannotApplyToThemAreRefused() {
    assertThatThrownBy(() -> compare(List.of(HEADER), LAST, "models.theirs.window=3"))
        .hasMessageContaining("no effect beside predictions");
    assertThatThrownBy(() -> compare(List.of("origin,node,step,forecast"), LAST, "folds=2"))
        .hasMessageContaining("no column 'fold'");
  }
}
