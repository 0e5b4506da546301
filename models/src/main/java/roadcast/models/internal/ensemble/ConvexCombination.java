package roadcast.models.internal.ensemble;

import java.util.Arrays;

/** Finds weights w >= 0 that sum to 1 and minimise the sum over i of |sum over m of w_m e_m[i]|. */
final class ConvexCombination {
  private static final int SWEEPS = 8;
  private static final int BISECTIONS = 14;

  private ConvexCombination() {}

  /**
   * From equal weights, it moves weight between each two members in turn, as far as the sum falls.
   *
   * @param errors [member][case]
   * @param cases those that count; without any, the weights stay equal
   */
  static float[] leastAbsolute(float[][] errors, int[] cases) {
    int members = errors.length;
    float[] weights = new float[members];
    Arrays.fill(weights, 1f / members);
    float[] combined = new float[cases.length];
    for (float[] member : errors) {
      for (int i = 0; i < cases.length; i++) {
        combined[i] += member[cases[i]] / members;
      }
    }
    float[] change = new float[cases.length];
    for (int sweep = 0; sweep < (members == 2 ? 1 : SWEEPS); sweep++) {
      for (int to = 1; to < members; to++) {
        for (int from = 0; from < to; from++) {
          for (int i = 0; i < cases.length; i++) {
            change[i] = errors[to][cases[i]] - errors[from][cases[i]];
          }
          float moved = bestMove(combined, change, -weights[to], weights[from]);
          weights[to] += moved;
          weights[from] -= moved;
          for (int i = 0; i < cases.length; i++) {
            combined[i] += moved * change[i];
          }
        }
      }
    }
    return weights;
  }

  /** The d within bounds with the least sum of |combined + d * change|, which is convex in d. */
  private static float bestMove(float[] combined, float[] change, float least, float most) {
    float low = least;
    float high = most;
    float move = 0;
    for (int turn = 0; turn < BISECTIONS; turn++) {
      double slope = 0;
      for (int i = 0; i < combined.length; i++) {
        slope += Math.signum(combined[i] + move * change[i]) * change[i];
      }
      if (slope == 0) {
        break;
      }
      low = slope < 0 ? move : low;
      high = slope > 0 ? move : high;
      move = (low + high) / 2;
    }
    return move;
  }
}
