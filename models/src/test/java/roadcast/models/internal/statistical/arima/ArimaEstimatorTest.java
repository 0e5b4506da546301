package roadcast.models.internal.statistical.arima;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.models.internal.AutoSwitch;
import roadcast.models.internal.statistical.linear.LagPolynomials;
import roadcast.models.internal.statistical.linear.LinearFixtures;
import roadcast.models.internal.statistical.linear.NodeBaseline;

class ArimaEstimatorTest {
  private static ArimaProcess fit(float[] series, int p, int d, int q) {
    ArimaEstimator estimator = new ArimaEstimator(p, d, q);
    return estimator.fit(series, LinearFixtures.stepsFrom(estimator.firstTarget(), series));
  }

  private static double[] coefficients(ArimaProcess model) {
    return DoubleStream.concat(Arrays.stream(model.ar()), Arrays.stream(model.ma())).toArray();
  }

  @Test
  void recoversKnownCoefficients() {
    double[] ma = {0.4, -0.3, 0.2, 0.1, -0.2};
    float[] series =
        LinearFixtures.arma(LagPolynomials.integrate(new double[] {-0.6}), ma, 40_000, 1);
    ArimaProcess model = fit(series, 1, 1, 5);
    assertThat(model.ar()).containsExactly(new double[] {-0.6}, within(0.03));
    assertThat(model.ma()).containsExactly(ma, within(0.03));
    assertThat(model.remarks()).isEmpty();
  }

  /** Its exact likelihood differs from conditional least squares by terms of order 1 / steps. */
  @ParameterizedTest
  @CsvSource({"arma, 2, 0, 1", "walk, 1, 1, 2"})
  void agreesWithStatsmodels(String name, int p, int d, int q) {
    float[] series = LinearFixtures.series(name);
    ArimaProcess model = fit(series, p, d, q);
    assertThat(coefficients(model))
        .containsExactly(
            LinearFixtures.expected("statsmodels", name + ".coefficients"), within(0.02));
    assertThat(model.forecast(LinearFixtures.doubles(series), 6))
        .containsExactly(LinearFixtures.expected("statsmodels", name + ".forecast"), within(0.02));
  }

  @Test
  void aRandomWalkRepeatsItsLastValue() {
    assertThat(fit(LinearFixtures.series("walk"), 0, 1, 0).forecast(new double[] {3, 5}, 2))
        .containsExactly(5, 5);
  }

  @Property(tries = 30, seed = "2")
  void isStationaryAndInvertibleWhateverTheSeries(
      @ForAll @IntRange(max = 3) int p,
      @ForAll @IntRange(max = 2) int d,
      @ForAll @IntRange(max = 3) int q,
      @ForAll boolean explosive,
      @ForAll long seed) {
    double[] ar = {explosive ? 1.02 : 0};
    ArimaProcess model = fit(LinearFixtures.arma(ar, new double[] {-1}, 300, seed), p, d, q);
    assertThat(LagPolynomials.isStable(model.ar())).isTrue();
    assertThat(LagPolynomials.isStable(Arrays.stream(model.ma()).map(x -> -x).toArray())).isTrue();
  }

  @Test
  void refusesImpossibleSettings() {
    assertThatThrownBy(() -> new Arima(List.of(1, 1), 48, NodeBaseline.SMOOTHING, AutoSwitch.FALSE))
        .hasMessageContainingAll("order", "[p, d, q]");
    assertThatThrownBy(
            () -> new Arima(List.of(6, 1, 0), 6, NodeBaseline.SMOOTHING, AutoSwitch.FALSE))
        .hasMessageContainingAll("history", "from 7");
  }
}
