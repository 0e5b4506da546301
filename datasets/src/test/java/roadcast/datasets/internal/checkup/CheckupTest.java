package roadcast.datasets.internal.checkup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Fixtures;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.checkup.Finding.Kind;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.simulation.Simulator;

class CheckupTest {
  private static float[] series(IntToDoubleFunction value) {
    float[] series = new float[100];
    for (int step = 0; step < series.length; step++) {
      series[step] = (float) value.applyAsDouble(step);
    }
    return series;
  }

  private static List<String> warnings(Readings readings) {
    return Checkup.warnings(new Dataset(readings, null, List.of(), Quantity.OTHER, false));
  }

  /** Of hourly steps of nodes that follow these rules. */
  private static List<Finding> hourly(int steps, Quantity quantity, IntToDoubleFunction... rules) {
    float[][] values = new float[rules.length][steps];
    for (int at = 0; at < rules.length * steps; at++) {
      values[at / steps][at % steps] = (float) rules[at / steps].applyAsDouble(at % steps);
    }
    Readings readings =
        Fixtures.readings(Timeline.of(Fixtures.MONDAY, Duration.ofHours(1)), values);
    return Checkup.findings(new Dataset(readings, null, List.of(), quantity, false));
  }

  private static double usual(int step) {
    return 60 + step % 3;
  }

  @Test
  void whatIsImpossibleDependsOnTheQuantity() {
    IntToDoubleFunction spike = step -> step == 7 ? 900 : usual(step);
    assertThat(hourly(48, Quantity.SPEED, CheckupTest::usual, spike))
        .singleElement()
        .extracting(Finding::sentence, STRING)
        .contains("over 250 in 1 reading, up to 900", "('n1')", "data.quantity");
    assertThat(hourly(48, Quantity.FLOW, spike)).isEmpty();
  }

  @Test
  void aStuckSensorIsSeriousOnceItWouldFlatterTheScores() {
    IntToDoubleFunction stuck = step -> step == 15 ? Double.NaN : step / 13 == 1 ? 70 : usual(step);
    assertThat(hourly(100, Quantity.SPEED, stuck, CheckupTest::usual))
        .filteredOn(Finding::serious)
        .singleElement()
        .extracting(Finding::sentence, STRING)
        .contains("stuck", "('n0')", "6.0%", "'data.missing_when={COLUMN: 0}'");
    assertThat(hourly(1_000, Quantity.SPEED, stuck, CheckupTest::usual))
        .extracting(Finding::kind, Finding::serious)
        .containsExactly(tuple(Kind.STUCK, false));
    assertThat(
            hourly(
                500,
                Quantity.FLOW,
                step -> step < 14 ? 0 : 1 + step % 3,
                step -> step < 24 ? 0 : 1 + step % 3))
        .extracting(Finding::kind, Finding::nodes)
        .containsExactly(tuple(Kind.STUCK, List.of("n1")));
  }

  @Test
  void tellsDeadLateAndSparseNodesApart() {
    assertThat(
            hourly(
                240,
                Quantity.SPEED,
                step -> step < 200 ? usual(step) : Double.NaN,
                step -> step < 40 ? Double.NaN : usual(step),
                step -> step % 4 == 0 ? usual(step) : Double.NaN,
                step -> step < 230 ? usual(step) : Double.NaN))
        .extracting(Finding::kind, Finding::nodes)
        .containsExactly(
            tuple(Kind.DEAD, List.of("n0")),
            tuple(Kind.LATE, List.of("n1")),
            tuple(Kind.SPARSE, List.of("n2")));
  }

  @Test
  void gapsOfTheWholeNetworkAreDatedAndWeekendsRecognised() {
    assertThat(
            hourly(240, Quantity.SPEED, step -> step == 3 || step > 236 ? Double.NaN : usual(step)))
        .singleElement()
        .extracting(Finding::sentence, STRING)
        .contains("in 4 steps", "3 steps, from 2024-01-10T21:00", "data.end");
    assertThat(hourly(240, Quantity.SPEED, step -> step / 24 % 7 > 4 ? Double.NaN : usual(step)))
        .singleElement()
        .matches(Finding::serious)
        .extracting(Finding::remedy, STRING)
        .contains("data.days=weekdays");
  }

  @Test
  void aGraphInAnotherOrderDoesNotFit() {
    Dataset town = Simulator.simulate(60, 7, Duration.ofMinutes(15), 0);
    List<Integer> order = new ArrayList<>(IntStream.range(0, 60).boxed().toList());
    Collections.shuffle(order, new Random(0));
    RoadGraph shuffled = town.graph().select(order.stream().mapToInt(node -> node).toArray());
    assertThat(Checkup.warnings(town)).isEmpty();
    assertThat(Checkup.warnings(town.withGraph(shuffled)))
        .singleElement()
        .asString()
        .contains("does not fit", "graph.kind");
    assertThat(Checkup.findings(town.withGraph(RoadGraph.builder(60).add(0, 1, 1).build())))
        .anyMatch(finding -> finding.problem().contains("59 components"));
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
    assertThat(warnings(readings))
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
    assertThat(warnings(readings))
        .singleElement()
        .asString()
        .contains("error code", "1 node ('n0'): '255'");
  }

  @Test
  void countsThatFallToZeroAreNoOutages() {
    assertThat(
            warnings(
                Fixtures.readings(
                    Fixtures.FIVE_MINUTES, series(step -> step % 50), series(step -> step % 3))))
        .isEmpty();
  }
}
