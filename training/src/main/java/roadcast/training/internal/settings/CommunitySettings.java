package roadcast.training.internal.settings;

import java.util.ArrayList;
import java.util.List;
import roadcast.models.CommunityStudy;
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

  /** Sentences on the settings that others leave without effect. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (estimates.monitors() != null && !estimates.estimates()) {
      warnings.add("communities.monitors has no effect, as communities.estimates is false.");
    } else if (estimates.monitors() != null && !estimates.departures()) {
      warnings.add(
          "communities.departures=false has no effect on the estimates from all monitors, only on the sources that they are compared with.");
    }
    if (studies.shuffles() != null && !studies.studies().contains(CommunityStudy.WEEKDAY)) {
      warnings.add("communities.shuffles has no effect without weekday in communities.studies.");
    }
    return warnings;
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
