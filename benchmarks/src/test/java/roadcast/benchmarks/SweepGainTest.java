package roadcast.benchmarks;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import roadcast.training.Experiment;
import roadcast.training.Leaderboard;
import roadcast.training.Run;

class SweepGainTest extends ComparisonTestBase {
  private Experiment orders(String... more) {
    return on("model={type: ar, order: 1}", "sweep={method: grid, space: {model.order: [2, 3]}}")
        .with(more);
  }

  @Test
  void theBaselineIsAnOrdinaryRunOfTheWrittenSettingsAndFollowsThem() throws IOException {
    Run alone = on("model={type: ar, order: 1}").train(folder.resolve("alone"));
    double validation = alone.validation().all().rmse();
    double test = alone.test().orElseThrow().all().rmse();

    Sweep.Result result = Sweep.run(orders("sweep.objective=rmse"), out);

    Sweep.Gain gain = requireNonNull(result.gain());
    assertThat(gain.baseline()).isEqualTo(Map.of("model.order", "1"));
    assertThat(gain.baselineValidation()).isEqualTo(validation);
    assertThat(gain.baselineTest()).isEqualTo(test);
    assertThat(gain.testPercent())
        .isCloseTo(100 - 100 * requireNonNull(result.test()).all().rmse() / test, within(1e-9));
    assertThat(result.board().trials()).hasSize(2);
    assertThat(result.report()).content().contains("The winner beside the baseline", "on test");

    // The winner's own order needs no fit, and leaves nothing to gain.
    String best = result.board().trials().get(0).values().get("model.order");
    Sweep.Result again = Sweep.run(orders("sweep.objective=rmse", "model.order=" + best), out);
    assertThat(requireNonNull(again.gain()).testPercent()).isZero();
    assertThat(again.notes()).singleElement().asString().contains("gained nothing");
    assertThat(out.resolve("trials/baseline/fit-1/config.yaml")).content().contains("order: 1");
  }

  @Test
  void itHasTheTrialsFoldsAndChangesNoProposal() {
    Experiment search =
        orders("folds=2", "sweep={method: random, trials: 2}", "sweep.space.model.order=[1, 2]");

    Sweep.Result with = Sweep.run(search, out);
    Sweep.Result without = Sweep.run(search.with("sweep.baseline=false"), folder.resolve("b"));

    assertThat(with.board().trials())
        .isEqualTo(without.board().trials())
        .filteredOn(trial -> trial.values().containsValue("1"))
        .map(Leaderboard.Entry::score)
        .containsExactly(requireNonNull(with.gain()).baselineValidation());
    assertThat(without.gain()).isNull();
    assertThat(without.notes()).singleElement().asString().contains("sweep.baseline is false");
  }

  @Test
  void neitherAFixedKeyNorATrialWithoutAScoreIsCounted() {
    Experiment search =
        orders("model.order=3", "sweep.space.model.order=[1]", "sweep.space.window=[3, 4, 9999]");
    Sweep.Result result = Sweep.run(search, out);

    assertThat(result.board().trials()).hasSize(3);
    assertThat(result.importance()).isEmpty();
    assertThat(result.notes()).singleElement().asString().contains("from 2 trials");
  }

  @Test
  void settingsThatNeedASweptValueHaveNoBaseline() {
    Sweep.Result result =
        Sweep.run(on("model.type=last-value", "window=9999", "sweep.space.window=[2]"), out);

    assertThat(result.succeeded()).isTrue();
    assertThat(result.gain()).isNull();
    assertThat(result.notes()).singleElement().asString().contains("do not work without");
  }
}
