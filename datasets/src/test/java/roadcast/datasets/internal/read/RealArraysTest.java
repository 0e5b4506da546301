package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static roadcast.datasets.internal.read.Loading.CALENDAR;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;

/** The published figures of public arrays and graphs, in the folder that ROADCAST_DATA names. */
@EnabledIfEnvironmentVariable(named = "ROADCAST_DATA", matches = ".+")
class RealArraysTest {
  private static Path data(String file) {
    return Path.of(System.getenv("ROADCAST_DATA"), file);
  }

  private static double mean(Readings readings, int feature) {
    int steps = readings.steps();
    return IntStream.range(0, readings.nodes().size() * steps)
        .mapToDouble(i -> readings.value(feature, i / steps, i % steps))
        .average()
        .orElseThrow();
  }

  @Test
  void pems08() {
    Dataset dataset =
        Loading.load(
                data("pems08/readings.npz"),
                data("pems08/distance.csv"),
                "start=2016-07-01 interval=5m features=flow,occupancy,speed target=speed")
            .dataset();
    Readings readings = dataset.readings();
    assertThat(readings.steps()).isEqualTo(1_282);
    assertThat(readings.nodes()).hasSize(170);
    assertThat(readings.features()).containsExactly("speed", "flow", "occupancy");
    assertThat(mean(readings, 0)).isCloseTo(65.087, within(0.0005));
    assertThat(mean(readings, 1)).isCloseTo(214.796, within(0.0005));
    assertThat(mean(readings, 2)).isCloseTo(0.0569, within(0.00005));
    assertThat(dataset.graph().edges()).isEqualTo(277);
  }

  @Test
  void incompleteFilesAreNamedAsSuch() {
    assertRefused(() -> Loading.load(data("formats/truncated.npz"), null, CALENDAR), "cut off");
    assertRefused(
        () -> Loading.load(data("formats/basicts_desc.json"), null, CALENDAR),
        "BasicTS",
        "data.dat");
  }
}
