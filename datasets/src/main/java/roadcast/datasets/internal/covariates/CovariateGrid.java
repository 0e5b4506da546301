package roadcast.datasets.internal.covariates;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.support.ContentHash;

/**
 * Covariates at the steps of some readings.
 *
 * @param values those of each table, with a feature for each input
 */
public record CovariateGrid(CovariatePlan plan, Covariates covariates, Map<Side, Readings> values) {
  public static final CovariateGrid NONE =
      new CovariateGrid(CovariatePlan.NONE, Covariates.NONE, Map.of());

  public CovariateGrid {
    values = Map.copyOf(values);
  }

  /** Reads those of a fit, and says how they were understood and where they fall short. */
  public static CovariateGrid load(
      CovariateSettings settings, Dataset dataset, Split split, ReadNotes notes) {
    Readings readings = dataset.readings();
    Readings training = readings.slice(0, split.trainingEnd());
    CovariateFiles files =
        CovariateFiles.forTraining(settings, CovariateFrame.of(dataset), training, notes);
    CovariateGrid grid = files.on(readings.timeline(), readings.steps());
    CovariateGaps gaps = new CovariateGaps(files, grid, readings.timeline(), notes);
    gaps.ofHolidaysInTraining(training.steps());
    gaps.inPeriod(0, split.testEnd());
    CopiedReadings.warn(grid.covariates().known(), training, notes);
    return grid;
  }

  /** What stands for each key's content in a run's identity, wherever its file is. */
  public SortedMap<String, String> identity() {
    SortedMap<String, String> identity = new TreeMap<>();
    if (plan.region() != null) {
      identity.put(CovariateSettings.HOLIDAYS, plan.region());
    } else if (plan.dates() != null) {
      identity.put(CovariateSettings.HOLIDAYS, digest(plan.dates().toString()));
    }
    values.forEach(
        (side, all) -> {
          String names =
              (side == Side.KNOWN ? covariates.known() : covariates.past())
                  .stream().map(Covariate::name).toList().toString();
          identity.put(side.key(), digest(names.toLowerCase(Locale.ROOT) + ContentHash.of(all)));
        });
    return identity;
  }

  private static String digest(String content) {
    return "a table with digest "
        + ContentHash.of(content.getBytes(StandardCharsets.UTF_8)).substring(0, 16);
  }
}
