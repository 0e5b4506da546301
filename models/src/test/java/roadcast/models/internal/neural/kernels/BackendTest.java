package roadcast.models.internal.neural.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.bytedeco.openblas.presets.openblas_nolapack.blas_get_num_threads;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import org.junit.jupiter.api.Test;
import roadcast.models.internal.communities.Algebra;

class BackendTest {
  @Test
  void networksAndCommunitiesEachGetTheirBlasThreadsBack() {
    assumeFalse(Backend.isCuda());
    for (int round = 0; round < 2; round++) {
      Backend.useThreads(2);
      assertThat(blas_get_num_threads()).isEqualTo(2);
      assertThat(Algebra.dots(new double[] {2}, new double[] {3}, 1)).containsExactly(6);
      assertThat(blas_get_num_threads()).isEqualTo(1);
    }
    Backend.useThreads(1);
  }
}
