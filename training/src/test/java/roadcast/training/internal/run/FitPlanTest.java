package roadcast.training.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.training.Listener;
import roadcast.training.Town;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/** A stored fit is still the same fit after a release adds a setting. */
class FitPlanTest {
  @TempDir private Path folder;

  private FitPlan plan(String... overrides) {
    Settings settings = Settings.of(SettingsTree.overrides(Town.SMALL.settings(folder, overrides)));
    return PreparedData.of(settings, ResourceRequest.DEFAULTS, Listener.SILENT).plan();
  }

  private static FitPlan without(FitPlan plan, String key) {
    TreeMap<String, String> settings = new TreeMap<>(plan.settings());
    assertThat(settings.remove(key)).isNotNull();
    return new FitPlan(
        plan.format(),
        settings,
        plan.readings(),
        plan.graph(),
        plan.nodes(),
        plan.features(),
        plan.start(),
        plan.interval(),
        plan.days(),
        plan.missing(),
        plan.split(),
        plan.congestion(),
        plan.synthetic(),
        plan.source());
  }

  @Test
  void aKeyThatThePlanLacksDiffersOnlyAwayFromItsDefault() {
    FitPlan older = without(plan("model.type=stgcn"), "model.time_of_day");
    assertThat(older.differences(plan("model.type=stgcn"))).isEmpty();
    assertThat(older.differences(plan("model.type=stgcn", "model.time_of_day=true")))
        .containsExactly("model.time_of_day was unset and is now true");
  }
}
