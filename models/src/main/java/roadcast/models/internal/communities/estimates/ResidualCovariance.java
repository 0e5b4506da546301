package roadcast.models.internal.communities.estimates;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import roadcast.datasets.internal.support.HeapGuard;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.linalg.DenseAlgebra;
import roadcast.models.internal.linalg.Vectors;

/**
 * The covariance of the links' departures from their profiles. A gap counts as no departure, and
 * each link keeps the variance of its own readings, so a link that is often missing seems less
 * related to the others and is less likely to be chosen.
 */
final class ResidualCovariance {
  private final int links;

  /** As [link][link]; 0 for a link that is silent, nearly so, or constant. */
  private final double[] values;

  ResidualCovariance(LinkRows training) {
    links = training.links();
    values =
        HeapGuard.allocate(
            8L * links * (2L * links + training.count()),
            "communities.monitors",
            "the covariances of " + Words.count(links, "link"),
            "Analyse fewer links",
            () -> products(training));
  }

  private static double[] products(LinkRows training) {
    int rows = training.count();
    double[] vectors = new double[training.links() * rows];
    for (int link = 0; link < training.links(); link++) {
      int own = link;
      int[] read = IntStream.range(0, rows).filter(row -> training.has(own, row)).toArray();
      if (read.length >= Regression.FEWEST_ROWS && training.varies(link)) {
        for (int row : read) {
          vectors[link * rows + row] = training.departure(link, row) / Math.sqrt(read.length);
        }
      }
    }
    return DenseAlgebra.dots(vectors, vectors, rows);
  }

  /** The links that can tell something of others. */
  int[] candidates() {
    return IntStream.range(0, links).filter(link -> values[link * links + link] > 0).toArray();
  }

  /** Shrinking takes a share off every covariance, and leaves the variances. */
  private double shrunken(int one, int other, double shrinkage) {
    return values[one * links + other] * (one == other ? 1 : 1 - shrinkage);
  }

  Kriging given(int[] monitors, double shrinkage) {
    double[] shared = new double[links * monitors.length];
    Arrays.setAll(
        shared, at -> shrunken(at / monitors.length, monitors[at % monitors.length], shrinkage));
    return new Kriging(
        monitors,
        shared,
        IntStream.range(0, links).mapToDouble(link -> values[link * links + link]).toArray());
  }

  /**
   * Takes, each time, the candidate that most reduces the summed variance of the other links, given
   * those taken before.
   */
  int[] choose(int count, double shrinkage) {
    double[] left = new double[values.length];
    Arrays.setAll(left, at -> shrunken(at / links, at % links, shrinkage));
    BitSet open = new BitSet();
    Arrays.stream(candidates()).forEach(open::set);
    int[] chosen = new int[count];
    for (int rank = 0; rank < count; rank++) {
      int best = open.nextSetBit(0);
      double most = 0;
      for (int link = best; link >= 0; link = open.nextSetBit(link + 1)) {
        double own = left[link * links + link];
        double reduction = Vectors.dot(left, link * links, left, link * links, links) / own - own;
        if (reduction > most) {
          most = reduction;
          best = link;
        }
      }
      chosen[rank] = best;
      open.clear(best);
      condition(left, best);
    }
    return chosen;
  }

  /** Leaves the covariance that remains once a link is known. */
  private void condition(double[] left, int known) {
    double[] shared = Arrays.copyOfRange(left, known * links, (known + 1) * links);
    for (int one = 0; one < links; one++) {
      double weight = shared[one] / shared[known];
      for (int other = 0; other < links; other++) {
        left[one * links + other] -= weight * shared[other];
      }
    }
  }
}
