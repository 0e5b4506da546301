package roadcast.datasets.internal.checkup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Fixtures;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.checkup.Finding.Kind;
import roadcast.datasets.internal.settings.Quantity;

/** Flat loops, spikes and outages in four weeks of hourly counts, and the traffic that is none. */
class SensorFaultsTest {
  private static final int STEPS = 4 * 168;

  /** A day's course with this peak, and nothing from 23:00 to 05:00. */
  private static IntToDoubleFunction road(double peak) {
    return step ->
        Math.round(
            peak * Math.max(0, Math.sin(Math.PI * (step % 24 - 5) / 18)) * (1 - step % 7 / 30.0));
  }

  private static IntToDoubleFunction but(
      IntToDoubleFunction usual, int from, int to, double value) {
    return step -> step >= from && step < to ? value + step % 3 : usual.applyAsDouble(step);
  }

  private static List<Finding> findings(Quantity quantity, IntToDoubleFunction... rules) {
    float[][] values = new float[rules.length][STEPS];
    for (int at = 0; at < rules.length * STEPS; at++) {
      values[at / STEPS][at % STEPS] = (float) rules[at / STEPS].applyAsDouble(at % STEPS);
    }
    Readings readings =
        Fixtures.readings(Timeline.of(Fixtures.MONDAY, Duration.ofHours(1)), values);
    return Checkup.findings(new Dataset(readings, null, List.of(), quantity, false));
  }

  @Test
  void quietNightsABusyJunctionAndACrowdAreNoFaults() {
    IntToDoubleFunction closedAtNight = step -> step % 24 < 6 ? 0 : 80 + step % 40;
    assertThat(
            findings(
                Quantity.FLOW,
                road(4),
                road(60),
                road(3_600),
                closedAtNight,
                but(road(2_000), 90, 95, 7_000)))
        .isEmpty();
  }

  @Test
  void aFlatLoopAndASpikeComeWithTheirSettings() {
    assertThat(
            findings(
                Quantity.FLOW,
                road(3_640),
                but(road(0), 0, STEPS, 3_600),
                but(road(900), 300, 301, 5_880)))
        .extracting(Finding::kind, Finding::nodes, Finding::remedy)
        .containsExactly(
            tuple(Kind.FLAT, List.of("n1"), "Leave faulty sensors out with 'data.exclude=[n1]'"),
            tuple(Kind.SPIKE, List.of("n2"), "Hide false readings with 'data.range=[0, 4800]'"));
  }

  @Test
  void aLoopMayStickForAWeekAndASpikeStayBelowABusierRoad() {
    assertThat(
            findings(
                Quantity.FLOW,
                road(3_640),
                but(road(500), 168, 336, 120),
                but(road(90), 300, 301, 2_000)))
        .extracting(Finding::sentence)
        .satisfiesExactly(
            flat -> assertThat(flat).contains("'n1'", "25.0%", "2024-01-08 and 2024-01-14"),
            spike -> assertThat(spike).contains("'n2'", "'data.missing=[2000]'"));
  }

  @Test
  void anOutageByDayIsToldFromTheNights() {
    IntToDoubleFunction busy = step -> step > 200 && step < 220 ? 0 : 300 + 10 * (step % 24);
    assertThat(findings(Quantity.FLOW, road(60), busy))
        .extracting(Finding::kind, Finding::nodes)
        .containsExactly(tuple(Kind.ZEROS, List.of("n1")));
  }

  @Test
  void countsThatAreTakenForSpeedsAreToldWhateverTheirSize() {
    for (double peak : new double[] {60, 400, 5_000}) {
      assertThat(findings(Quantity.SPEED, step -> 2 + road(peak).applyAsDouble(step)))
          .filteredOn(Finding::serious)
          .singleElement()
          .satisfies(
              finding ->
                  assertThat(finding.remedy())
                      .contains("data.quantity=flow")
                      .doesNotContain("data.range"));
    }
    IntToDoubleFunction jammed = step -> step % 24 == 8 || step % 24 == 17 ? 10 : 60 + step % 7;
    assertThat(findings(Quantity.SPEED, jammed, step -> 65 + step % 3 / 10.0)).isEmpty();
  }

  @Test
  void aSettingKeepsWhatItsKeyAlreadyHidesAndQuotesNames() {
    Readings readings =
        Readings.of(Fixtures.FIVE_MINUTES, List.of("007", "King's Rd, east", "c"), new float[1][3]);
    Dataset dataset =
        new Dataset(readings, null, List.of(), Quantity.FLOW, false, List.of(-1.0))
            .without(Set.of("007"));
    assertThat(Masks.exclude(dataset, List.of("King's Rd, east")))
        .isEqualTo("'data.exclude=[007, \"King'\\''s Rd, east\"]'");
    assertThat(Masks.missing(dataset, List.of(255f))).isEqualTo("'data.missing=[-1, 255]'");
  }
}
