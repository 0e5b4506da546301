package roadcast.training.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.datasets.BadInputException;
import roadcast.training.internal.search.Dimension;

class SweepSettingsTest {
  private static SettingsTree yaml(String text) {
    return SettingsTree.parse(text, Path.of("dir/s.yaml"));
  }

  private static SweepSettings space(String entries, String... overrides) {
    return SweepSettings.of(
        yaml("sweep:\n  space: {" + entries + "}")
            .with(SettingsTree.overrides(List.of(overrides))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          training.lerning_rate: [1, 2]                  | Did you mean training.learning_rate?
          modle.blocks: [1, 2]                           | Did you mean model?
          training.batch: [8], model.order: [1, 2]       | model.order: there is no such setting
          model.type: [ar, stgnc]                        | Did you mean stgcn?
          training.batch: []                             | its list is empty
          training.batch: {}                             | neither a list nor a range
          training.batch: 8                              | neither a list nor a range
          training.batch: [8, 8]                         | it repeats a value
          training.batch: [8, 0]                         | line 2, training.batch: 0 is
          training.batch: {min: 8, max: 4}               | its min is above its max
          training.batch: {min: 8, max: 8}               | its range is empty
          training.batch: {min: 8}                       | needs both min and max
          training.batch: {min: 8, max: 9, step: 2}      | training.batch.step: there is no such
          training.batch: {min: 8.5, max: 16}            | Give a whole number
          training.clip: {min: 0, max: 1, log: true}     | cannot reach zero
          training.clip: {min: -1, max: 1, log: true}    | cannot reach zero
          training.clip: {min: 0, max: .inf}             | is not a possible value
          model.dropout: {min: 0, max: 2}                | model.dropout: 2.0 is out of range
          training.batch: [8], training: {batch: [9]}    | it is swept twice
          model: [{type: ar}], model.order: [1, 2]       | along with a section
          horizon: [3, 6]                                | so it cannot be swept
          split: [[0.6, 0.2, 0.2], [0.8, 0.2, 0]]        | so it cannot be swept
          data.target: [flow, speed]                     | so it cannot be swept
          data: {missing: [[0], []]}                     | so it cannot be swept
          data: [{values: a.csv}]                        | so it cannot be swept
          sweep.trials: [1, 2]                           | it is no setting of a run
          communities.anything: [1, 2]                   | it is no setting of a run
          model.type: [ar], training.batch: [8, 16]      | ar does not use it
          model.type: [gru], graph.threshold: [0.1, 0.2] | gru does not use it
          """)
  void aBadSpaceIsRefusedWithItsLine(String entries, String phrase) {
    assertThatThrownBy(() -> space(entries))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("s.yaml, line 2", phrase);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sweep.method=tpee     | Did you mean tpe?
          sweep.objective=test  | mae, rmse, mape
          sweep.trials=0        | from 1 to 10000
          sweep.time=0h         | no time at all
          sweep.reduction=1     | from 2 to 10
          sweep.trails=3        | Did you mean sweep.trials?
          sweep.space=null      | does not map settings
          sweep=null            | does not map settings
          sweep.method=grid     | its grid has 10,100 points, and 10,000 is the most
          data.values=-         | standard input
          seeds=[1, 2]          | it belongs to a benchmark
          """)
  void aBadSectionIsRefused(String override, String phrase) {
    assertThatThrownBy(
            () -> space("window: {min: 1, max: 100}, training.batch: {min: 1, max: 101}", override))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(phrase);
  }

  @Test
  void aGridTakesNoRangeOfRealNumbers() {
    assertThatThrownBy(() -> space("training.clip: {min: 1, max: 5}", "sweep.method=grid"))
        .hasMessageContaining("a grid cannot step");
  }

  @Test
  void aRangeTakesItsKindOfNumberFromItsKey() {
    assertThat(
            space("training.clip: {min: 1, max: 5}, window: {min: 1, max: 5}").space().dimensions())
        .containsExactly(
            new Dimension.Range("training.clip", 1, 5, false, false),
            new Dimension.Range("window", 1, 5, false, true));
  }

  @Test
  void aSpaceMergesKeyByKeyHoweverItIsWritten() {
    SweepSettings merged =
        space(
            "training.batch: [8], training.clip: {min: 1, max: 5}, model: {blocks: [1]}",
            "sweep.space.training.batch=[16, 32]",
            "sweep.space={training.clip.max: 9}",
            "sweep.space.model.blocks=null");
    assertThat(merged.space().dimensions())
        .map(each -> each.key() + " " + each.describe())
        .containsExactly("training.batch [16, 32]", "training.clip {min: 1, max: 9}");
  }

  @Test
  void aSectionIsSweptWholeAndPathsAreRelativeToTheirFile() {
    SweepSettings sweep =
        space(
            "model: [{type: ar, order: 2}, {type: stgcn}], graph.file: [a.csv]",
            "model={type: stid, blocks: 1}");
    Settings first = sweep.at(List.of(0.0, 0.0));
    assertThat(ResolvedSettings.identity(first)).containsEntry("model.order", "2");
    assertThat(first.graph().file()).isEqualTo(Path.of("dir/a.csv"));
    assertThat(sweep.common().model().type()).isEqualTo("stgcn");
  }

  @Test
  void theBudgetNeverExceedsTheSpace() {
    String real = "training.clip: {min: 1, max: 5}";
    assertThat(space(real).budget()).hasValue(16);
    assertThat(space(real, "sweep.time=1h").budget()).isEmpty();
    assertThat(space("window: [3, 4]", "sweep.trials=9").budget()).hasValue(2);
    assertThat(space("window: {min: 1, max: 40}", "sweep.method=grid").budget()).hasValue(40);
  }

  @ParameterizedTest
  @CsvSource({
    "training.epochs=5, 1",
    "training.epochs=9, 2",
    "training.epochs=15, 3",
    "sweep.grace=7, 7"
  })
  void theFirstPauseComesAfterAFifthOfTheEpochs(String override, int epoch) {
    assertThat(space("window: [3, 4]", override).grace()).isEqualTo(epoch);
  }

  @Test
  void otherCommandsDoNotPassOverASweep() {
    SettingsTree written = yaml("sweep: {space: {window: [3, 4]}}");
    assertThatThrownBy(() -> Settings.of(written)).hasMessageContaining("sweep=null");
    assertThatThrownBy(() -> BenchmarkSettings.of(written)).hasMessageContaining("sweep=null");
    assertThat(Settings.of(written.with(SettingsTree.overrides(List.of("sweep=null")))).window())
        .isEqualTo(12);
  }

  static List<Path> shipped() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("../configs/sweeps"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("shipped")
  void everyShippedSweepBindsThroughoutItsSpace(Path file) {
    SweepSettings sweep = SweepSettings.of(SettingsTree.read(file));
    SplittableRandom random = new SplittableRandom(0);
    assertThat(Stream.generate(() -> sweep.at(sweep.space().draw(random))).limit(20).distinct())
        .hasSizeGreaterThan(3)
        .allMatch(trial -> trial.model().type().equals(sweep.common().model().type()));
  }

  @Test
  void theStudyOfPartsGivesEveryMethodTheSameHalo() {
    SweepSettings study =
        SweepSettings.of(
            SettingsTree.read(Path.of("../configs/sweeps/emgc-parts.yaml"))
                .with(
                    SettingsTree.overrides(
                        List.of("sweep.space.partition.method=[emgc, metis, random]"))));
    assertThat(IntStream.range(0, 12).mapToObj(study.space()::nth).map(study::at))
        .map(trial -> trial.partition().halo())
        .containsOnly(1);
  }
}
