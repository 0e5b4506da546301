package roadcast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import roadcast.training.Experiment;
import roadcast.training.Leaderboard;

class FoldsTest extends ComparisonTestBase {
  /** The last value's errors in the 191 origins from a step. */
  private static double[] errorsOfTheLastValue(int first) {
    return IntStream.range(0, 191 * 4)
        .mapToDouble(i -> flow(i % 2, first + i / 4 + i / 2 % 2) - flow(i % 2, first + i / 4 - 1))
        .toArray();
  }

  @Test
  void foldsRollBackByATestPeriodAndArePooled() throws IOException {
    Benchmark.Result result = Benchmark.run(on(LAST, MEAN, "folds=3"), out);
    Map<String, Double> csv = results();
    double squares = 0;
    for (int fold = 1; fold <= 3; fold++) {
      double[] errors = errorsOfTheLastValue(192 * (fold + 1));
      assertThat(csv.get("last,all,all,mae," + fold + ","))
          .isCloseTo(Arrays.stream(errors).map(Math::abs).average().orElseThrow(), within(1e-9));
      squares += Arrays.stream(errors).map(error -> error * error).sum();
    }
    assertThat(csv.get("last,all,all,rmse,all,"))
        .isCloseTo(Math.sqrt(squares / (3 * 191 * 4)), within(1e-9));
    assertThat(result.answer())
        .contains("mean, the best", "is significant. It is ahead in 3 of 3 folds.");
    assertThat(result.confidenceSet()).containsExactly("mean");
    Benchmark.Model last = result.models().get(0);
    assertThat(last.validation().mae()).isEqualTo(csv.get("last,validation,all,mae,1,"));
    assertThat((last.squaredDifference().lower() + last.squaredDifference().upper()) / 2)
        .isCloseTo(
            Math.pow(last.test().rmse(), 2) - Math.pow(csv.get("mean,all,all,rmse,all,"), 2),
            within(1e-6));
    assertThat(last.runs()).hasSize(3).endsWith(out.resolve("runs/last/seed-0"));
    assertThat(warnings).isEmpty();
    assertThat(result.notes()).noneMatch(note -> note.contains("unused"));
    assertThat(Files.readString(out.resolve("results.md")))
        .containsSubsequence("| mean | **", "| last | ", "## MAE by fold");
  }

  @Test
  void onlyTheLastFoldWarnsOfUnusedSteps() throws IOException {
    Benchmark.Result result = Benchmark.run(on(LAST, "folds=2", "split=[20d, 8d, 8d]"), out);
    assertThat(warnings).containsExactly("The split leaves the last 96 steps unused.");
    assertThat(result.notes()).containsAll(warnings);
    assertThat(out.resolve("runs/last/seed-0-back-1/provenance.json"))
        .content()
        .doesNotContain("unused");
  }

  /** The daily profile is exact but for one of six test days, on which the last value is closer. */
  private Experiment withAnOddDay(String... models) throws IOException {
    data = town("odd.csv", (node, t) -> t / 24 == 37 ? 103 + 4 * (t % 2) : 100 + 10 * (t % 2));
    return on(models).with("split=[26d, 8d, 6d]");
  }

  @Test
  void twoHolidaysDoNotSaveAModelThatIsFarWorseOnAllOtherDays() throws IOException {
    data = town("odd.csv", (node, t) -> t / 24 == 33 || t / 24 == 37 ? 118 : 100 + 10 * (t % 2));
    assertThat(Benchmark.run(on(LAST, MEAN, "folds=3"), out).confidenceSet())
        .containsExactly("mean");
  }

  @Test
  void theReportSaysWhereAHolidaySetsItsTwoTestsAtOdds() throws IOException {
    Benchmark.Result result = Benchmark.run(withAnOddDay(LAST, MEAN), out);
    assertThat(result.models().get(0).difference().significant()).isTrue();
    assertThat(result.confidenceSet()).containsExactly("mean", "last");
    assertThat(result.answer())
        .contains("up to 2 h ahead", "mean is probably better", "6 test days cannot rule out last.")
        .doesNotContain("significant", "one of these");
    assertThat(result.report()).content().contains("does find last worse");
    assertThat(Benchmark.run(withAnOddDay(LAST, MEAN, "reference=last"), out).report())
        .content()
        .contains("does find last worse");
  }

  @Test
  void theAnswerNamesAFurtherModelThatMayBeTheBest() throws IOException {
    Benchmark.Result result =
        Benchmark.run(withAnOddDay(LAST, MEAN, "models.twin.model.type=last-value"), out);
    assertThat(result.answer()).endsWith("is one of these: mean, last, twin.");
    assertThat(result.report()).content().containsOnlyOnce("is one of these");
  }

  @Test
  void nothingLaterReachesAnEarlierFold() throws IOException {
    Benchmark.run(on(AR, "folds=2"), out);
    Map<String, Double> before = results();
    data = town("later.csv", (node, step) -> step < 768 ? flow(node, step) : 7 + step % 5);
    Benchmark.run(on(AR, "folds=2").overwriting(), out);
    for (String metric : List.of("mae", "pinball", "mase", "coverage")) {
      String key = "ar,all,all," + metric;
      assertThat(results().get(key + ",1,")).isNotNull().isEqualTo(before.get(key + ",1,"));
      assertThat(results().get(key + ",2,")).isNotEqualTo(before.get(key + ",2,"));
    }
  }

  @Test
  void tooManyFoldsAreRefusedWithASplitThatWorks() {
    assertThatThrownBy(() -> Benchmark.run(on(LAST, "folds=4"), out))
        .hasMessageContainingAll("folds: the first of 4", "'split=[0.80, 0.10, 0.10]'");
    assertThat(out).doesNotExist();
    assertThat(Benchmark.run(on(LAST, "folds=4", "split=[0.80, 0.10, 0.10]"), out).succeeded())
        .isTrue();
    assertThatThrownBy(() -> on("folds=2").train(out)).hasMessageContaining("or a sweep");
  }

  @Test
  void aSweepsFoldsAreValidationPeriodsBeforeTheTestPart() {
    Experiment sweep =
        on("model.type=last-value", "folds=3", "sweep={method: grid, space: {window: [2, 3]}}");
    Sweep.Result result = Sweep.run(sweep, out);
    assertThat(result.board().trials().get(0).score())
        .isCloseTo(
            IntStream.of(192, 384, 576)
                .mapToObj(FoldsTest::errorsOfTheLastValue)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .average()
                .orElseThrow(),
            within(1e-9));
    assertThat(Experiment.from(result.best()).train(folder.resolve("best")).test())
        .contains(result.test());
    assertThatThrownBy(() -> Sweep.run(sweep.with("folds=2"), out))
        .hasMessageContaining("folds was 3 and is now 2");
  }

  @Test
  void aNetworksTrialsPauseAndGoOnInEveryFold() {
    String tiny = "model={type: mlp, units: [4]}";
    String space = "sweep={method: grid, space: {seed: [0, 1, 2]}, grace: 1}";
    Experiment sweep = on(tiny, "training.epochs=2", "folds=2", space);
    Leaderboard halved = Sweep.run(sweep.with("sweep.halving=true"), out).board();
    Leaderboard.Entry winner = halved.trials().get(0);
    assertThat(halved.trials()).map(Leaderboard.Entry::epochs).containsExactly(2, 1, 1);
    double[] maes =
        Stream.of("[576h, 192h, 0]", "[384h, 192h, 0]")
            .map(split -> on(tiny, "training.epochs=2", "split=" + split))
            .map(each -> each.with("seed=" + winner.values().get("seed")).overwriting())
            .mapToDouble(each -> each.train(folder.resolve("alone")).validation().all().mae())
            .toArray();
    assertThat(winner.score()).isCloseTo((maes[0] + maes[1]) / 2, within(1e-6));
  }

  @Test
  void datasetsAreRankedAgainstOneReference() throws IOException {
    Path ramp = town("ramp.csv", (node, step) -> 10 + step);
    Experiment both =
        on(LAST, MEAN, "reference=mean", "datasets.town={}")
            .with("datasets.ramp.data.values=" + ramp);
    Benchmark.Result result = Benchmark.run(both, out);
    Map<String, Double> csv = results();
    double product = 1;
    for (String name : List.of("town", "ramp")) {
      product *= csv.get("last,all,all,mae,all," + name) / csv.get("mean,all,all,mae,all," + name);
      assertThat(result.datasets().get(name).reference()).isEqualTo("mean");
      assertThat(out.resolve("datasets/" + name + "/report.html")).exists();
    }
    assertThat(csv).containsEntry("last,all,all,mae,all,ramp", 1.5);
    assertThat(result.ranks()).map(Benchmark.Rank::meanRank).containsExactly(1.5, 1.5);
    assertThat(result.ranks().get(0).relativeMae()).isCloseTo(Math.sqrt(product), within(1e-12));
    assertThat(result.answer())
        .contains("last has on average", "is ahead on 1 of them", "significant on 2 of 2");
    assertThat(Files.readString(result.report())).contains("href=\"datasets/ramp/report.html\"");

    Path other = folder.resolve("other");
    assertThatThrownBy(() -> Benchmark.run(both.with("datasets.third.horizon=500"), other))
        .hasMessageContaining("(in the dataset 'third')");
    assertThatThrownBy(() -> Benchmark.run(both.with("reference=mena"), other))
        .hasMessageContainingAll("no model has the label 'mena'", "mean");
    assertThat(other).doesNotExist();
  }

  @Test
  void aRunsPageSetsItBesideTheRealRulesOfThumb() throws IOException {
    Benchmark.Result result = Benchmark.run(on(LAST, MEAN), out);
    Report.train(on("model.type=ar"), folder.resolve("run"));
    String page = Files.readString(folder.resolve("run/report.html"));
    for (Benchmark.Model rule : result.models()) {
      String label = rule.model().equals("last") ? "last-value" : "historical-average";
      String mae = String.format(Locale.ROOT, "%.3f", rule.test().mae());
      assertThat(page).containsPattern("<td>" + label + "</td><td[^>]*>" + mae + "<");
    }
    assertThat(page).contains("less error than last-value");
  }
}
