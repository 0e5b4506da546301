package roadcast.training.internal.settings;

import java.util.ArrayList;
import java.util.List;
import roadcast.models.internal.communities.InfomapSpec;
import roadcast.models.internal.communities.StudySettings;
import roadcast.models.internal.communities.estimates.EstimateSettings;
import roadcast.training.internal.Mappers;

/** The {@code communities} section, which only the command of that name reads. */
public record CommunitySettings(
    InfomapSpec method, StudySettings studies, EstimateSettings estimates) {
  public static final String SECTION = "communities";

  public static final CommunitySettings DEFAULTS =
      new CommunitySettings(
          InfomapSpec.DEFAULTS, StudySettings.DEFAULTS, EstimateSettings.DEFAULTS);

  public static CommunitySettings of(SettingsTree written) {
    Binder binder = new Binder(written);
    return new CommunitySettings(
        binder.bind(
            SECTION,
            InfomapSpec.class,
            DEFAULTS.method,
            keys(DEFAULTS.studies, DEFAULTS.estimates)),
        binder.bind(
            SECTION,
            StudySettings.class,
            DEFAULTS.studies,
            keys(DEFAULTS.method, DEFAULTS.estimates)),
        binder.bind(
            SECTION,
            EstimateSettings.class,
            DEFAULTS.estimates,
            keys(DEFAULTS.method, DEFAULTS.studies)));
  }

  /** The data, its split and the seed, under a model that needs nothing more. */
  public static Settings common(SettingsTree written) {
    return Settings.of(
        BenchmarkSettings.base(written)
            .without("model", "partition", "training")
            .with(
                SettingsTree.overrides(List.of("model.type=last-value", "window=1", "horizon=1"))));
  }

  static List<String> keys(Object... records) {
    List<String> keys = new ArrayList<>();
    for (Object each : records) {
      Mappers.JSON.valueToTree(each).fieldNames().forEachRemaining(keys::add);
    }
    return keys;
  }
}
