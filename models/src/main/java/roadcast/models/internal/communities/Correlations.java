package roadcast.models.internal.communities;

import java.util.Arrays;
import java.util.List;
import roadcast.datasets.internal.support.HeapGuard;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.Parallel;
import roadcast.models.internal.linalg.DenseAlgebra;

/**
 * For each ordered pair of links, the strongest correlation of the leader's residuals with the
 * follower's at any lag: equation 6. Each lag is one matrix product, taken in tiles.
 */
public final class Correlations {
  private static final int TILE = 512;

  /** A longer lag must gain more than rounding can. */
  private static final float MARGIN = 1e-5f;

  /** Both [leader][follower]. */
  private final float[][] values;

  private final byte[][] lags;

  private Correlations(int links) {
    values = new float[links][links];
    lags = new byte[links][links];
  }

  static Correlations of(Residuals residuals, int threads) {
    int links = residuals.links();
    Correlations all =
        HeapGuard.allocate(
            5L * links * links,
            "data.values",
            "the correlations of " + Words.count(links, "link"),
            "Analyse fewer links",
            () -> new Correlations(links));
    for (int lag = 0; lag <= residuals.lags(); lag++) {
      all.tryLag(residuals, lag, threads);
    }
    return all;
  }

  private void tryLag(Residuals residuals, int lag, int threads) {
    int tiles = (links() + TILE - 1) / TILE;
    int overlap = residuals.steps() - lag;
    int length = overlap * residuals.weekdays().size();
    List<float[]> followers = Parallel.map(threads, tiles, i -> tile(residuals, i, lag, overlap));
    Parallel.map(
        threads,
        tiles,
        i -> {
          float[] leaders = tile(residuals, i, 0, overlap);
          for (int j = 0; j < tiles; j++) {
            keepStronger(
                DenseAlgebra.dots(leaders, followers.get(j), length), i * TILE, j * TILE, lag);
          }
          return i;
        });
  }

  /** The same steps of every weekday, end to end, for each link of a tile; of length 1 or 0. */
  private static float[] tile(Residuals residuals, int tile, int from, int steps) {
    int links = Math.min(TILE, residuals.links() - tile * TILE);
    float[] vectors = new float[links * steps * residuals.weekdays().size()];
    int at = 0;
    for (int link = 0; link < links; link++) {
      double[][] centred = residuals.centred(tile * TILE + link);
      double squares = 0;
      for (double[] weekday : centred) {
        for (int step = from; step < from + steps; step++) {
          squares += weekday[step] * weekday[step];
        }
      }
      double scale = squares > 0 ? 1 / Math.sqrt(squares) : 0;
      for (double[] weekday : centred) {
        for (int step = from; step < from + steps; step++) {
          vectors[at++] = (float) (weekday[step] * scale);
        }
      }
    }
    return vectors;
  }

  private void keepStronger(float[] products, int firstLeader, int firstFollower, int lag) {
    int width = Math.min(TILE, links() - firstFollower);
    for (int row = 0; row < products.length / width; row++) {
      int leader = firstLeader + row;
      for (int column = 0; column < width; column++) {
        int follower = firstFollower + column;
        float value = products[row * width + column];
        if (Math.abs(value) > strength(leader, follower) + MARGIN && leader != follower) {
          values[leader][follower] = Math.max(-1, Math.min(1, value));
          lags[leader][follower] = (byte) lag;
        }
      }
    }
  }

  public int links() {
    return values.length;
  }

  /** With its sign; 0 for a link with itself, and for one whose residuals do not vary. */
  public float value(int leader, int follower) {
    return values[leader][follower];
  }

  public float strength(int leader, int follower) {
    return Math.abs(values[leader][follower]);
  }

  /** The strength of a pair, whichever leads. */
  public float mutual(int one, int other) {
    return Math.max(strength(one, other), strength(other, one));
  }

  /** The steps by which the follower is later. */
  public int lag(int leader, int follower) {
    return lags[leader][follower];
  }

  /** The least strength among the pairs above a percentile of those that have any; or else 1. */
  float percentile(double percentile) {
    // Positive floats are ordered as their bits are, so two histograms find a rank exactly.
    long[] high = histogram(-1);
    long pairs = Arrays.stream(high).sum();
    if (pairs == 0) {
      return 1;
    }
    long rank = Math.max(1, (long) Math.ceil(pairs * (100 - percentile) / 100));
    int upper = high.length - 1;
    while (rank > high[upper]) {
      rank -= high[upper--];
    }
    long[] low = histogram(upper);
    int lower = low.length - 1;
    while (rank > low[lower]) {
      rank -= low[lower--];
    }
    return Float.intBitsToFloat((upper << 16) | lower);
  }

  /** Counts strengths by their low 16 bits, given the high ones; or by the high ones, given -1. */
  private long[] histogram(int upper) {
    long[] counts = new long[1 << 16];
    for (float[] row : values) {
      for (float value : row) {
        int bits = Float.floatToRawIntBits(Math.abs(value));
        if (bits != 0 && (upper < 0 || bits >> 16 == upper)) {
          counts[upper < 0 ? bits >> 16 : bits & 0xffff]++;
        }
      }
    }
    return counts;
  }
}
