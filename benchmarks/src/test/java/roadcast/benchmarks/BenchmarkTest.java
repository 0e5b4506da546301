package roadcast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.benchmarks.internal.breakdown.OutageAges;
import roadcast.benchmarks.internal.comparison.BenchmarkFolder;
import roadcast.benchmarks.internal.significance.Holm;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Congestion;
import roadcast.datasets.Readings;
import roadcast.datasets.Simulation;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.models.ModelType;
import roadcast.models.internal.statistical.StatisticalSpec;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.Run;
import roadcast.training.Scores;

class BenchmarkTest {
  private static final String LAST = "models.last.model.type=last-value";
  private static final String AR = "models.ar.model.type=ar";
  private static final String NETWORK =
      "models.net={model: {type: stgcn, blocks: 1, channels: [4,2,4], head: 4, kernel: 2}, training: {epochs: 2}}";

  @TempDir Path folder;
  private Path data;
  private Path out;
  private final List<String> heard = new CopyOnWriteArrayList<>();

  @BeforeEach
  void simulate() {
    data = folder.resolve("data.arrow");
    out = folder.resolve("out");
    Simulation.write(8, 21, Duration.ofMinutes(30), 0, data);
  }

  private Experiment on(Experiment experiment) {
    Listener listener =
        new Listener() {
          @Override
          public void note(String message) {
            heard.add(message);
          }

          @Override
          public void warning(String message) {
            heard.add(message);
          }
        };
    return experiment.values(data).with("window=4", "horizon=3").threads(1).listener(listener);
  }

  private Experiment local(String... settings) {
    return on(Experiment.of(settings)).executor("local");
  }

  private Experiment file(String text) throws IOException {
    return on(Experiment.from(Files.writeString(folder.resolve("b.yaml"), text))).executor("local");
  }

  private String read(String name) throws IOException {
    return Files.readString(out.resolve(name));
  }

  private Map<String, Double> results() throws IOException {
    List<String> lines = read("results.csv").lines().toList();
    assertThat(lines.get(0)).isEqualTo("model,seed,condition,step,metric,value,fold,dataset");
    return lines.stream()
        .skip(1)
        .map(line -> line.replaceFirst(",all,$", ""))
        .collect(
            Collectors.toMap(
                line -> line.substring(0, line.lastIndexOf(',')),
                line -> Double.valueOf(line.substring(line.lastIndexOf(',') + 1))));
  }

  @Test
  void conditionsAgreeWithTheRunAndWithANaiveCount() throws IOException {
    Benchmark.Result result =
        Benchmark.run(local(LAST, AR, "models.mean.model.type=historical-average"), out);
    Map<String, Double> csv = results();
    for (Benchmark.Model model : result.models()) {
      Scores.Overall own = Run.open(model.runs().get(0)).test().orElseThrow().all();
      assertThat(model.test()).isEqualTo(new Benchmark.Errors(own.mae(), own.rmse(), own.mape()));
      assertThat(csv.get(model.model() + ",0,outage,all,count")).isEqualTo((double) own.count());
      assertThat(csv.get(model.model() + ",0,outage-hidden,all,count"))
          .isPositive()
          .isEqualTo(csv.get("last,0,outage-hidden,all,count"));
    }
    assertThat(csv.get("mean,0,outage,all,mae")).isEqualTo(csv.get("mean,0,all,all,mae"));
    assertThat(csv.get("last,0,outage,all,mae")).isNotEqualTo(csv.get("last,0,all,all,mae"));

    Readings readings = ArrowStore.read(data).readings();
    TravelTimeIndex index = TravelTimeIndex.of(readings.slice(0, 604), Congestion.FALLS);
    Map<String, Double> counts = new HashMap<>();
    for (int target = 806 + 1; target < 1008 - 1; target++) {
      LocalDateTime time = readings.timeline().time(target);
      boolean peak =
          time.getDayOfWeek().getValue() < 6
              && Set.of(7, 8, 9, 16, 17, 18).contains(time.getHour());
      for (int node = 0; node < 8; node++) {
        float value = readings.value(0, node, target);
        counts.merge(peak ? "peak" : "off-peak", Float.isNaN(value) ? 0.0 : 1, Double::sum);
        counts.merge("congested", index.isCongested(node, value) ? 1 : 0.0, Double::sum);
      }
    }
    counts.forEach(
        (name, count) -> assertThat(csv).containsEntry("ar,0," + name + ",2,count", count));

    Benchmark.Model best =
        Collections.min(
            result.models(), Comparator.comparingDouble(model -> model.validation().mae()));
    assertThat(result.reference()).isEqualTo(best.model());
    Benchmark.Model other = result.models().get(2);
    assertThat((other.difference().lower() + other.difference().upper()) / 2)
        .isCloseTo(other.test().mae() - best.test().mae(), within(1e-9));
    List<Benchmark.Difference> tests =
        result.models().stream().map(Benchmark.Model::difference).filter(Objects::nonNull).toList();
    double[] p = tests.stream().mapToDouble(Benchmark.Difference::p).toArray();
    assertThat(tests.stream().mapToDouble(Benchmark.Difference::holmP).toArray())
        .containsExactly(Holm.adjust(p))
        .isNotEqualTo(p);
  }

  @Test
  void theReferenceIsChosenOnValidationEvenIfItLosesOnTest() throws IOException {
    // Validation lies off the training mean, and the test part jumps about it.
    StringBuilder text = new StringBuilder("time,a\n");
    for (int step = 0; step < 240; step++) {
      int value = step < 144 ? 50 : step < 192 ? 70 : 45 + 10 * (step % 2);
      text.append(LocalDateTime.of(2024, 1, 1, 0, 0).plusHours(step) + "," + value + "\n");
    }
    data = Files.writeString(folder.resolve("shift.csv"), text);
    Benchmark.Result result =
        Benchmark.run(local("models.mean.model.type=historical-average", LAST), out);
    assertThat(result.reference()).isEqualTo("last");
    assertThat(result.models().get(0).difference().mae()).isNegative();
  }

  /** Series that rise by 1 a step, where the last value is as wrong as it is old. */
  private void ramps(int nodes, int steps) throws IOException {
    data = folder.resolve("ramps.csv");
    StringBuilder text = new StringBuilder("time");
    IntStream.range(0, nodes).forEach(node -> text.append(",</script><b>n").append(node));
    for (int step = 0; step < steps; step++) {
      text.append("\n").append(LocalDateTime.of(2024, 1, 1, 0, 0).plusMinutes(5L * step));
      text.append(("," + (10 + step)).repeat(nodes));
    }
    Files.writeString(data, text + "\n");
  }

  @Test
  void outagesCanReadZero() throws IOException {
    ramps(60, 1500);
    Benchmark.run(local(LAST, "data.outages=zero"), out);
    // The last value then forecasts 0, which is all of the truth off.
    assertThat(results().get("last,0,outage-hidden,all,mape")).isCloseTo(100, within(1e-6));
  }

  @Test
  void outagesHideInputsAndNoTarget() throws IOException {
    ramps(60, 1500);
    Benchmark.run(local(LAST, "data.carry_forward=1d"), out);
    Map<String, Double> csv = results();
    double hidden = csv.get("last,0,outage-hidden,1,count");
    double all = csv.get("last,0,all,1,count");
    double error = csv.get("last,0,outage-hidden,1,mae");
    // A ramp rises by 1 a step, so the error of the last visible reading is its age.
    Timeline timeline = Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofMinutes(5));
    assertThat(error).isCloseTo(OutageAges.mean(timeline, 60, 1500, 3), within(1e-6));
    assertThat(csv.get("last,0,outage,1,mae") * all)
        .isCloseTo(all - hidden + error * hidden, within(1e-6));
  }

  @Test
  void onlyWhatIsNewOrChangedIsFitted() throws IOException {
    Benchmark.run(local(LAST, AR), out);
    Map<String, Double> before = results();
    heard.clear();
    Benchmark.run(local(LAST, AR, "models.more.model={type: ar, order: 2}", "seeds=[0,5]"), out);
    assertThat(heard).contains("Keeping 'last'.", "Keeping 'ar'.", "Fitting 'more'.");
    assertThat(results()).containsAllEntriesOf(before).containsKey("ar,5,all,all,mae");

    Experiment changed =
        local("models.new.model.type=last-value", LAST, AR, "models.ar.model.order=3");
    assertThatThrownBy(() -> Benchmark.run(changed, out))
        .hasMessageContainingAll("'ar'", "model.order was 6 and is now 3", "--overwrite");
    assertThat(out.resolve("runs/new")).doesNotExist();
    Files.writeString(out.resolve("runs/last/seed-0.scores.json"), "{\"format\": 1");
    heard.clear();
    Benchmark.run(changed.with("models.more.model={type: ar, order: 2}").overwriting(), out);
    assertThat(heard).contains("Scoring 'last'.", "Fitting 'ar'.", "Keeping 'more'.");
    assertThat(results().get("ar,0,all,all,mae")).isNotEqualTo(before.get("ar,0,all,all,mae"));
  }

  @Test
  void aRefusalFailsOneModelAndEachProcessHasItsOwnMemory() throws IOException {
    ramps(3, 400);
    Benchmark.Result result =
        Benchmark.run(
            on(Experiment.of("models.jcm.model.type=jcm-tar", LAST, "data.quantity=flow"))
                .device("cuda"),
            out);
    assertThat(result.succeeded()).isFalse();
    assertThat(result.models().get(0).failure()).contains("data.congestion");
    assertThat(result.notes())
        .anyMatch(note -> note.startsWith("The congested condition is left out"));
    assertThat(results())
        .containsKeys("jcm,0,all,all,failed", "last,0,all,all,mae")
        .doesNotContainKey("last,0,congested,all,count");
    assertThat(read("results.md")).contains("| jcm | failed |");
    if (Files.exists(Path.of("/proc/self/status"))) {
      assertThat(result.models().get(1).peakMemoryMb()).isBetween(20.0, 2000.0);
    }
  }

  @Test
  void aShortTestPeriodIsSaidToBe() {
    Benchmark.Result result = Benchmark.run(local(LAST, AR, "split=[14d, 5d, 2d]"), out);
    assertThat(result.answer()).startsWith("On synthetic data").contains("too short to tell");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "horizon: 6 | line 5, horizon: all models are scored on the same",
        "split: [0.5, 0.3, 0.2] | line 5, split: all models",
        "data: {missing: [0]} | line 5, data.missing: all models",
        "data: {values: other.csv} | line 5, data.values: all models",
        "model: {type: ar, ordr: 2} | line 5, model.ordr: there is no such setting (in the model 'a/b.c')",
        "seed: 3 | line 5, models.a~1b.c.seed: a model cannot",
        "seeds: [3, 3] | line 5, seeds: it is empty, or repeats",
        "extends: none.yaml | line 5, extends: there is no file",
        "graph: {file: none.csv} | none.csv"
      })
  void aBadEntryIsRefusedBeforeAnyFit(String line, String message) throws IOException {
    Experiment bad = file("models:\n  good:\n    model: {type: ar}\n  a/b.c:\n    " + line + "\n");
    assertThatThrownBy(() -> Benchmark.run(bad, out))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
    assertThat(out.resolve("runs")).doesNotExist();
  }

  @Test
  void whatIsNoBenchmarkIsRefused() throws IOException {
    assertThatThrownBy(() -> Benchmark.run(local(), out)).hasMessageContaining("Name the models");
    assertThatThrownBy(() -> Benchmark.run(local(AR, "seeds=[1,1]"), out))
        .hasMessageStartingWith("seeds: ");
    assertThatThrownBy(() -> Benchmark.run(local(AR, "split=[0.8,0.2,0]"), out))
        .hasMessageContaining("no test period");
    assertThatThrownBy(() -> local(AR).train(out)).hasMessageContaining("roadcast benchmark");
    try (BenchmarkFolder held = new BenchmarkFolder(out)) {
      assertThatThrownBy(() -> Benchmark.run(local(AR), held.path()))
          .hasMessageContaining("another command");
    }
    Files.writeString(out.resolve("results.csv"), "mine");
    assertThatThrownBy(() -> Benchmark.run(local(AR), out)).hasMessageContaining("not a benchmark");
    assertThat(read("results.csv")).isEqualTo("mine");
    ramps(1, 15);
    assertThatThrownBy(() -> Benchmark.run(local(AR, "data.missing=[19,20,21]"), out))
        .hasMessageContaining("the validation period has no reading");
  }

  @Test
  void anEntryMayExtendARunsSettings() throws IOException {
    local("model={type: ar, order: 2}").train(folder.resolve("run"));
    Benchmark.Result result =
        Benchmark.run(
            file("models: {best: {extends: run/config.yaml}}").with("model.order=5"), out);
    assertThat(result.models().get(0).test().mae())
        .isEqualTo(Run.open(folder.resolve("run")).test().orElseThrow().all().mae());
    assertThat(heard).anyMatch(line -> line.startsWith("'best' keeps its own model.order"));
  }

  @Test
  void theSeedCannotMatterToAModelThatIsFittedOnce() {
    List<String> seedless =
        ServiceLoader.load(ModelType.class).stream()
            .map(ServiceLoader.Provider::get)
            .filter(type -> type.defaults() instanceof StatisticalSpec)
            .map(ModelType::name)
            .toList();
    assertThat(seedless).contains("last-value", "ar", "jcm-tar");
    for (String type : seedless) {
      Experiment model = local("model.type=" + type, "partition.method=scsc", "data.last=9d");
      assertThat(model.with("seed=1").train(folder.resolve(type + 1)).test())
          .isEqualTo(model.train(folder.resolve(type)).test());
    }
    Benchmark.Result result =
        Benchmark.run(local(AR, "partition={method: random, parts: 2}", "seeds=[0,1]"), out);
    assertThat(result.models().get(0).runs()).hasSize(2);
  }

  @Test
  void aModelMayHaveSeedsOfItsOwn() throws IOException {
    Benchmark.Result result =
        Benchmark.run(
            file("models: {usual: {}, slow: {seeds: [1]}}")
                .with("model.type=ar", "partition={method: random, parts: 2}", "seeds=[0,1]"),
            out);
    assertThat(result.models().get(0).runs()).hasSize(2);
    assertThat(result.models().get(1).runs()).hasSize(1);
    assertThat(results())
        .containsEntry("slow,1,all,all,mae", results().get("usual,1,all,all,mae"))
        .doesNotContainKey("slow,0,all,all,mae");
    assertThat(read("results.md")).contains("over 2 seeds (slow has 1)");
    assertThat(heard).anyMatch(line -> line.startsWith("'slow' keeps its own seeds"));
  }

  @Test
  void labelsStayTextAndHaveFoldersOfTheirOwn() throws IOException {
    List<String> labels = List.of("<b>", "=1+1", "a_b|c", "..", "A", "a", "[x], y");
    String entries =
        labels.stream().map(label -> "'" + label + "': {}").collect(Collectors.joining(", "));
    Benchmark.Result result =
        Benchmark.run(file("model: {type: last-value}\nmodels: {" + entries + "}"), out);
    assertThat(result.models())
        .map(model -> model.runs().get(0).normalize())
        .allMatch(run -> run.getParent().getParent().equals(out.resolve("runs")))
        .map(run -> run.toString().toLowerCase(Locale.ROOT))
        .doesNotHaveDuplicates();
    assertThat(read("results.csv"))
        .contains("\n<b>,0,", "\n'=1+1,0,", "\na_b|c,0,", "\n\"[x], y\",0,");
    assertThat(read("results.md")).contains("| \\<b\\> |", "| =1+1 |", "| a\\_b\\|c |");
    assertThat(read("results.tex"))
        .contains(
            "\n\\textless{}b\\textgreater{} &",
            "\na\\_b\\textbar{}c &",
            "\n{[}x{]}, y &",
            "synthetic");
    assertThat(read("report.html"))
        .contains("<td>&lt;b&gt;</td>", "\\u003cb>")
        .doesNotContain("<b>");
  }

  @Test
  void theReportDrawsEveryChartWithNoErrorAndNoRequest() throws IOException, InterruptedException {
    Benchmark.Result result =
        Benchmark.run(
            local("models={'</script><img src=x>': {model: {type: ar}}}", NETWORK, "seeds=[0,1]"),
            out);
    assertThat(result.answer()).contains("net, the best neural model");
    assertThat(result.report()).content().contains("Learning curves");
    assertThat(read("results.md")).containsPattern("\\| net \\| [\\d.]+ ± ");
    Browser.Visit visit = Browser.open(result.report(), folder);
    assertThat(visit.console()).isEmpty();
    // A chart may have several canvases, so this counts the first of each.
    Pattern drawn = Pattern.compile("_echarts_instance_[^>]*><div[^>]*><canvas data-zr-dom-id");
    // No model is in parts, so there is no map of them.
    assertThat(drawn.matcher(visit.dom()).results()).hasSize(10);
    assertThat(result.notes()).anyMatch(note -> note.matches("net .*Raise training.epochs.*"));

    // The check above can fail: a request does show in the console.
    Path asking = folder.resolve("asking.html");
    Files.writeString(
        asking, read("report.html").replaceFirst("(?s)<main>.*", "<img src=\"none.png\">"));
    assertThat(Browser.open(asking, folder).console()).anyMatch(line -> line.contains("none.png"));
  }

  @Test
  void everyChoiceInTheReportRedrawsItsChart() throws IOException, InterruptedException {
    Benchmark.run(local(LAST, "models.jcm.model.type=jcm-tar"), out);
    String choose =
        """
        <script>
        document.body.dataset.redrawn = [...document.querySelectorAll('select')].map(select => {
          const canvas = select.closest('section').querySelector('canvas');
          const pictures = [...select.options].map(option => {
            option.selected = true;
            select.dispatchEvent(new Event('change'));
            return canvas.toDataURL();
          });
          return `${select.id} ${new Set(pictures).size}`;
        }).join(', ');
        </script>
        """;
    Path page = Files.writeString(folder.resolve("choosing.html"), read("report.html") + choose);
    Browser.Visit visit = Browser.open(page, folder);
    assertThat(visit.console()).isEmpty();
    assertThat(visit.dom().lines().filter(line -> line.contains("<body data-redrawn")))
        .singleElement()
        .asString()
        .contains("trace-model 2, trace-node 8, trace-step 3, map-model 2");
  }

  @Test
  void aLargeNetworksReportIsASmallSample() throws IOException {
    Simulation.write(5000, 2, Duration.ofMinutes(60), 0, data);
    Benchmark.run(local(LAST), out);
    assertThat(Files.size(out.resolve("report.html"))).isLessThan(3_000_000);
    assertThat(read("report.html")).contains("a sample: 48 of 5,000 nodes");
  }

  @Test
  void moreModelsShareTheSameRoomInTheReport() throws IOException {
    ramps(48, 1500);
    String[] models =
        IntStream.range(0, 5).mapToObj(i -> "models.m" + i + "={}").toArray(String[]::new);
    Benchmark.run(local(models).with("model.type=last-value", "horizon=12"), out);
    assertThat(Files.size(out.resolve("report.html"))).isBetween(5_000_000L, 6_500_000L);
    assertThat(read("report.html")).contains(" of 48 nodes");
  }

  @Test
  void aRunsReportNeedsNoTestPartAndItsFailureLosesNoRun() throws IOException {
    ramps(2, 3000);
    Experiment experiment = local("model.type=last-value", "split=[0.7,0.3,0]");
    Run run = Report.train(experiment, out);
    String page = read("report.html");
    assertThat(page)
        .contains("error of 2.000 on the validation period", "sample of 480 of the 898 forecasts")
        .doesNotContain("<b>");
    assertThat(Report.write(run)).hasContent(page);

    experiment.with("horizon=2").overwriting().train(out);
    assertThat(out.resolve("report.html")).doesNotExist();
    Files.createDirectories(out.resolve("report.html/in the way"));
    assertThat(Report.train(experiment.with("horizon=2"), out).validation().all().mae())
        .isEqualTo(1.5);
    assertThat(heard).anyMatch(line -> line.contains("its report was not written"));
    ramps(2, 3001);
    assertThatThrownBy(() -> Report.write(run)).hasMessageContaining("have changed");
  }
}
