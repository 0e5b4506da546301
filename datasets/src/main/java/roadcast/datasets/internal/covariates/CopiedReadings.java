package roadcast.datasets.internal.covariates;

import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.support.Words;

/**
 * Finds the readings themselves among the known covariates, as where one table holds both. A model
 * would then be shown what it is to forecast.
 */
final class CopiedReadings {
  private static final int NODES = 16;
  private static final int STEPS = 2_000;
  private static final int FEWEST_STEPS = 24;

  /** The share of the readings' variance that a copy may leave unexplained. */
  private static final double TOLERANCE = 1e-3;

  private CopiedReadings() {}

  static void warn(List<Covariate> known, Readings training, ReadNotes notes) {
    List<String> copies =
        known.stream().filter(one -> isCopy(one, training)).map(Covariate::name).toList();
    if (!copies.isEmpty()) {
      notes.warn(
          Side.KNOWN.key(),
          "the readings themselves are in "
              + Words.some(copies)
              + ", so the model is shown what it is to forecast, and no live forecast can match its scores",
          "List only the columns that are known ahead in " + Side.KNOWN.options() + ".features");
    }
  }

  private static boolean isCopy(Covariate covariate, Readings training) {
    int nodes = training.nodes().size();
    int sampled = Math.min(NODES, nodes);
    return IntStream.range(0, sampled)
        .map(index -> index * nodes / sampled)
        .anyMatch(
            node ->
                IntStream.range(0, training.features().size())
                    .anyMatch(feature -> isMultiple(covariate, training, feature, node)));
  }

  /** Resampling sums counts and averages covariates, so a copy may differ by a factor. */
  private static boolean isMultiple(Covariate covariate, Readings training, int feature, int node) {
    int from = Math.max(0, training.steps() - STEPS);
    float[] given = covariate.series(node, training.timeline(), from, training.steps());
    int count = 0;
    double sum = 0;
    double squares = 0;
    double products = 0;
    double givenSquares = 0;
    for (int step = 0; step < given.length; step++) {
      double reading = training.value(feature, node, from + step);
      double value = given[step];
      if (!Double.isNaN(reading + value)) {
        count++;
        sum += reading;
        squares += reading * reading;
        products += reading * value;
        givenSquares += value * value;
      }
    }
    double spread = squares - sum * sum / count;
    return count >= FEWEST_STEPS
        && spread > 1e-9 * squares
        && squares - products * products / givenSquares < TOLERANCE * spread;
  }
}
