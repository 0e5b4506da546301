package roadcast.training.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnusedSettingsTest {
  private static SettingsTree written(String overrides) {
    return SettingsTree.overrides(List.of(overrides.split(" ")));
  }

  private static List<String> unused(SettingsTree written) {
    return UnusedSettings.of(written, Settings.of(written));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "model.type=ar training.epochs=3 | training has no effect, since ar is not trained",
        "model.type=jcm-ar data.features=[flow,speed] | jcm-ar reads only the target",
        "training.schedule=constant training.warmup=0.3 | training.warmup has no effect, since training.schedule is constant",
        "model.type=ar data.target=flow data.features=[speed] | ar reads only the target",
        "partition.halo=1 | partition.halo has no effect, since partition.method is none",
        "model.type=ar graph.kind=correlation | graph.kind has no effect, since ar reads no graph",
        "communities.percentile=10 | communities has no effect",
        "training.decay_every=2 | training.decay_every has no effect",
        "training.decay_after=[2] | training.decay_after has no effect",
        "training.decay_factor=0.2 | training.decay_factor has no effect",
        "training.schedule=step training.decay_after=[2] training.decay_every=3 | training.decay_every has no effect, since training.decay_after",
        "training.huber_delta=3 | training.huber_delta has no effect, since training.loss is mae"
      })
  void aSettingWithoutEffectGetsOneWarning(String overrides, String start) {
    assertThat(unused(written(overrides))).singleElement().asString().startsWith(start);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model.type=ar",
        "model.type=ar data.features=[flow,speed] partition.method=fuzzy-dtw",
        "data.features=[flow,speed] training.warmup=0.3",
        "training.schedule=step training.decay_every=2 training.loss=huber training.huber_delta=3"
      })
  void settingsThatCountAndTheirResolvedFormGetNone(String overrides) {
    assertThat(unused(written(overrides))).isEmpty();
    String resolved = ResolvedSettings.yaml(Settings.of(written(overrides)));
    assertThat(unused(SettingsTree.parse(resolved, Path.of("config.yaml")))).isEmpty();
  }

  private static List<String> ofBenchmark(String overrides) {
    return BenchmarkSettings.of(written("models.a.model.type=ar " + overrides)).warnings();
  }

  @Test
  void aBenchmarkWarnsOfAModelsOwnSettingsAndOfSharedOnesThatNoModelUses() {
    assertThat(ofBenchmark("training.epochs=2 models.b.model.type=stid")).isEmpty();
    assertThat(ofBenchmark("training.epochs=2 models.b.model.type=arima"))
        .containsExactly("training has no effect, since ar is not trained by gradient descent.");
    assertThat(ofBenchmark("models.b.model.type=stid models.b.training.huber_delta=2"))
        .containsExactly(
            "For 'b', training.huber_delta has no effect, since training.loss is mae.");
  }

  @Test
  void aSweepWarnsOfSettingsThatNoTrialUses() {
    String fixed = "model.type=ar training.epochs=2 sweep.space.seed=[1,2]";
    assertThat(UnusedSettings.of(SweepSettings.of(written(fixed)))).hasSize(1);
    String swept = "training.huber_delta=2 sweep.space.training.loss=[mae,huber]";
    assertThat(UnusedSettings.of(SweepSettings.of(written(swept)))).isEmpty();
  }

  @Test
  void anOverrideOfASweptKeyNamesTheWayToFixIt() {
    SettingsTree file =
        SettingsTree.parse(
            "{window: 3, sweep: {space: {window: [4, 6], seed: [1, 2]}}}", Path.of("a.yaml"));
    assertThat(UnusedSettings.of(SweepSettings.of(file))).isEmpty();
    assertThat(UnusedSettings.of(SweepSettings.of(file.with(written("window=8 sweep.grace=2")))))
        .containsExactly(
            "window has no effect on the trials, since it is swept. To fix its value, add sweep.space.window=null.",
            "sweep.grace has no effect, since sweep.halving is off.");
    SweepSettings fixed = SweepSettings.of(file.with(written("window=8 sweep.space.window=null")));
    assertThat(UnusedSettings.of(fixed)).isEmpty();
    assertThat(fixed.at(List.of(0.0)).window()).isEqualTo(8);
  }
}
