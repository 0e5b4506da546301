package roadcast.models.internal.statistical.median;

import java.util.DoubleSummaryStatistics;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.covariates.Covariate;
import roadcast.models.internal.statistical.linear.Centre;

/** A covariate's least, median and greatest value in the training part. */
record CovariateRange(float lowest, float median, float highest) {
  static CovariateRange of(Covariate covariate, Readings training) {
    float[] medians = new float[covariate.perNode() ? training.nodes().size() : 1];
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    int nodes = 0;
    for (int node = 0; node < medians.length; node++) {
      float[] values = covariate.series(node, training.timeline(), 0, training.steps());
      int count = 0;
      for (float value : values) {
        if (!Float.isNaN(value)) {
          all.accept(value);
          values[count++] = value;
        }
      }
      if (count > 0) {
        medians[nodes++] = Centre.MEDIAN.of(values, count);
      }
    }
    return nodes == 0
        ? new CovariateRange(0, 0, 0)
        : new CovariateRange(
            (float) all.getMin(), Centre.MEDIAN.of(medians, nodes), (float) all.getMax());
  }

  /**
   * A value's distance from the median, as a share of the range. One beyond the range counts as its
   * end, and a missing one as the median.
   */
  float scale(float value) {
    return Float.isNaN(value) || lowest == highest
        ? 0
        : (Math.max(lowest, Math.min(highest, value)) - median) / (highest - lowest);
  }
}
