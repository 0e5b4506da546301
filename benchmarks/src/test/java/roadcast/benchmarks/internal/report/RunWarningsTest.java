package roadcast.benchmarks.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RunWarningsTest {
  @Test
  void aNetworkIsImprovingIfItsLastQuarterGainedHalfAPercent() {
    assertThat(RunWarnings.isImproving(9)).isTrue();
    assertThat(RunWarnings.isImproving(9, 8, 7, 6, 5, 4, 3.97, 4.1)).isTrue();
    assertThat(RunWarnings.isImproving(9, 8, 7, 6, 5, 4, 3.995, 3.99)).isFalse();
    assertThat(RunWarnings.isImproving(Double.NaN, Double.NaN)).isFalse();
  }
}
