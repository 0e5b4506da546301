package roadcast.datasets.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Fixtures;
import roadcast.datasets.Readings;

class CheckupTest {
  private static float[] series(IntToDoubleFunction value) {
    float[] series = new float[100];
    for (int step = 0; step < series.length; step++) {
      series[step] = (float) value.applyAsDouble(step);
    }
    return series;
  }

  @Test
  void namesEachFaultWithItsNodes() {
    Readings readings =
        Fixtures.readings(
            Fixtures.FIVE_MINUTES,
            series(step -> Double.NaN),
            series(step -> step == 5 ? Double.NaN : 65),
            series(step -> step),
            series(step -> step == 9 ? -1 : 60 + step % 3),
            series(step -> step > 90 ? 0 : 60 + step % 3));
    assertThat(Checkup.warnings(readings))
        .satisfiesExactly(
            warning -> assertThat(warning).contains("no readings", "'n0'"),
            warning -> assertThat(warning).contains("never changes", "'n1'"),
            warning -> assertThat(warning).contains("row numbers", "'n2'"),
            warning -> assertThat(warning).contains("negative", "'n3'"),
            warning -> assertThat(warning).contains("data.missing=[0]", "'n4'"));
  }

  @Test
  void anErrorCodeIsToldFromASpikeAndFromASpeedLimit() {
    Readings readings =
        Fixtures.readings(
            Fixtures.FIVE_MINUTES,
            series(step -> step % 30 == 0 ? 255 : 120 + step % 7),
            series(step -> step == 50 ? 900 : 120 + step % 7),
            series(step -> Math.min(130, 100 + step)));
    assertThat(Checkup.warnings(readings))
        .singleElement()
        .asString()
        .contains("error code", "1 node ('n0')");
  }

  @Test
  void countsThatFallToZeroAreNoOutages() {
    assertThat(
            Checkup.warnings(
                Fixtures.readings(
                    Fixtures.FIVE_MINUTES, series(step -> step % 50), series(step -> step % 3))))
        .isEmpty();
  }
}
