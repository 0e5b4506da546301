package roadcast.benchmarks.internal.outside;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import roadcast.benchmarks.internal.breakdown.PointSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.support.HeapGuard;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Predictions;
import roadcast.training.internal.pipeline.Fold;
import roadcast.training.internal.pipeline.PreparedData;

/** Another tool's forecasts in one fold: from all test origins, and all or none of validation's. */
public final class OutsideForecasts implements PointSource {
  private static final String LIST = "roadcast origins lists the origins";

  private final PreparedData data;
  private final Fold fold;

  /** By origin, as [step][node]; NaN where none is given. */
  private final Map<Integer, float[]> byOrigin = new HashMap<>();

  private OutsideForecasts(PreparedData data, Fold fold) {
    this.data = data;
    this.fold = fold;
  }

  /** Reads a table or an array, and gives each fold's forecasts. A lone dataset has no name. */
  public static List<OutsideForecasts> read(
      Path file, String dataset, PreparedData data, List<Fold> folds, ReadNotes notes) {
    List<OutsideForecasts> all =
        folds.stream().map(fold -> new OutsideForecasts(data, fold)).toList();
    HeapGuard.requireRoom(
        (long) Float.BYTES
            * all.get(0).width()
            * all.stream().mapToInt(each -> each.test().count()).sum(),
        file.toString(),
        "its forecasts",
        "Shorten the test period, or lower folds");
    InputFile.read(
        file,
        input -> {
          if (!ForecastArray.read(input, all)) {
            new ForecastTable(input.records(), data, all, notes).read(dataset);
          }
          return all;
        });
    boolean validated = all.stream().anyMatch(OutsideForecasts::hasValidation);
    for (OutsideForecasts each : all) {
      each.requireWhole(file, each.test(), "test");
      if (validated) {
        each.requireWhole(file, each.validation(), "validation");
      }
    }
    all.get(all.size() - 1).checkScale(file, notes);
    return all;
  }

  /** Networks forecast scaled values, which are easily saved as they are. */
  private void checkScale(Path file, ReadNotes notes) {
    Readings readings = data.dataset().readings();
    DoubleSummaryStatistics given = new DoubleSummaryStatistics();
    DoubleSummaryStatistics read = new DoubleSummaryStatistics();
    double size = 0;
    int nodes = nodes().size();
    for (int origin = test().first(); origin < test().end(); origin++) {
      float[] forecasts = requireNonNull(byOrigin.get(origin));
      for (int node = 0; node < nodes; node++) {
        float reading = readings.value(0, node, origin);
        if (!Float.isNaN(reading)) {
          given.accept(forecasts[node]);
          read.accept(reading);
          size += Math.abs(reading);
        }
      }
    }
    if (Math.abs(given.getSum() - read.getSum()) > size / 3) {
      notes.warn(
          file.toString(),
          "its forecasts of step 1 have a mean of "
              + Words.fixed(given.getAverage(), 1)
              + ", and their targets of "
              + Words.fixed(read.getAverage(), 1),
          "Check that they are in the readings' unit, and no longer scaled");
    }
  }

  Split.Origins validation() {
    return fold.split().validation(horizon());
  }

  Split.Origins test() {
    return fold.split().test(horizon());
  }

  int horizon() {
    return data.settings().horizon();
  }

  List<String> nodes() {
    return data.dataset().readings().nodes();
  }

  /** The number of forecasts from one origin. */
  int width() {
    return horizon() * nodes().size();
  }

  public boolean hasValidation() {
    return byOrigin.size() > test().count()
        || byOrigin.keySet().stream().anyMatch(origin -> origin < test().first());
  }

  /** Takes the forecasts from a time, which a place in the file first names. */
  void put(LocalDateTime time, float[] forecasts, String place) {
    long step = fold.timeline().step(time).orElse(-1);
    Require.that(
        holds(validation(), step) || holds(test(), step),
        place,
        time
            + " is no origin"
            + fold.mention()
            + ": those of the test period run from "
            + time(test().first())
            + " to "
            + time(test().end() - 1)
            + ", and validation's from "
            + time(validation().first())
            + " to "
            + time(validation().end() - 1),
        "An origin is the time of step 1, not of the last reading before it; " + LIST);
    Require.that(
        byOrigin.put((int) step, forecasts) == null,
        place,
        "the origin " + time + " is repeated" + fold.mention() + ", in another spelling",
        "Give each origin once");
  }

  /** Takes the forecasts from a test origin, counted from the first. */
  void putTest(int index, float[] forecasts) {
    byOrigin.put(test().first() + index, forecasts);
  }

  private static boolean holds(Split.Origins range, long step) {
    return step >= range.first() && step < range.end();
  }

  private LocalDateTime time(int step) {
    return fold.timeline().time(step);
  }

  /** Only a forecast whose target has no reading may be left out. */
  private void requireWhole(Path file, Split.Origins range, String part) {
    Readings readings = data.dataset().readings();
    int nodes = nodes().size();
    for (int origin = range.first(); origin < range.end(); origin++) {
      float[] forecasts = byOrigin.get(origin);
      if (forecasts == null) {
        throw new BadInputException(
            file.toString(),
            "the " + part + " origin " + time(origin) + fold.mention() + " is missing",
            "Forecast from all test origins, and from all or none of validation's. An origin is the time of step 1; "
                + LIST);
      }
      for (int i = 0; i < forecasts.length; i++) {
        if (!Float.isFinite(forecasts[i])
            && !Float.isNaN(readings.value(0, i % nodes, origin + i / nodes))) {
          throw new BadInputException(
              file.toString(),
              "it has no finite forecast for node "
                  + Words.quote(nodes().get(i % nodes))
                  + " at step "
                  + (i / nodes + 1)
                  + " from the origin "
                  + time(origin)
                  + fold.mention(),
              "Give one for every target that has a reading, as all models are scored on the same");
        }
      }
    }
  }

  @Override
  public Predictions predict(int[] origins) {
    List<float[]> given =
        Arrays.stream(origins).mapToObj(at -> requireNonNull(byOrigin.get(at))).toList();
    int nodes = nodes().size();
    return PointSource.filled(
        data, origins, (node, window, step) -> given.get(window)[step * nodes + node]);
  }
}
