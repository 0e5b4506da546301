package roadcast.benchmarks.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagramTitlesTest {
  @ParameterizedTest
  @CsvSource({
    "flow, , Flow (per 5 min)",
    "flow, vehicles, Flow (vehicles per 5 min)",
    "flow, veh/5min, Flow (veh/5min)",
    "flow, vph, Flow (vph)",
    "Flow (veh/h), , Flow (per hour)"
  })
  void aFlowSaysWhatItIsPer(String name, String unit, String title) {
    assertThat(RoadCharts.flowTitle(name, unit, Duration.ofMinutes(5))).isEqualTo(title);
  }

  @ParameterizedTest
  @CsvSource({
    "speed, mph, Speed (mph)",
    "speed_kph, , Speed (km/h)",
    "speed, , Speed (in the data's units)"
  })
  void aSpeedHasTheUnitThatIsKnown(String name, String unit, String title) {
    assertThat(RoadCharts.speedTitle(name, unit)).isEqualTo(title);
  }
}
