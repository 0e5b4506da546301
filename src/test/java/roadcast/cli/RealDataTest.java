package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** PeMSD7(M)'s first 34 weekdays, in the folder that ROADCAST_DATA names. */
class RealDataTest extends CommandTestBase {
  @BeforeEach
  void writeSettings() throws IOException {
    String data = System.getenv("ROADCAST_DATA");
    assumeTrue(data != null, "ROADCAST_DATA is not set");
    write(
        "pemsd7.yaml",
        """
        data: {values: "%1$s/speed.csv", start: 2012-05-01T00:00, interval: 5m, days: weekdays}
        graph: {file: "%1$s/weights.csv"}
        """
            .formatted(Path.of(data, "pemsd7m").toAbsolutePath()));
  }

  @Test
  void inspectFindsItsKnownShape() {
    JsonNode found = run("inspect @pemsd7.yaml --json").json();
    assertThat(found.properties())
        .containsAll(
            parse(
                    """
        {"nodes": 228, "steps": 9792, "start": "2012-05-01T00:00", "end": "2012-06-15T23:55",
         "interval_seconds": 300, "observed": 2232576, "edges": 1664, "components": 11}""")
                .properties());
    assertThat(found.get("mean").asDouble()).isCloseTo(59.065, within(0.001));
  }

  @ParameterizedTest
  @CsvSource({
    "last-value, 3.466 2.584 3.704 4.599 5.382 3.707",
    "historical-average, 4.073 4.659 4.661 4.663 4.664 4.661"
  })
  void theBaselinesMatchTheirReference(String model, String reference) {
    JsonNode metrics = run("train @pemsd7.yaml model.type=" + model + " --out @run --json").json();
    double[] maes =
        Stream.of(
                "validation/all",
                "test/steps/2",
                "test/steps/5",
                "test/steps/8",
                "test/steps/11",
                "test/all")
            .mapToDouble(place -> metrics.at("/" + place + "/mae").asDouble())
            .toArray();
    assertThat(maes)
        .containsExactly(
            Stream.of(reference.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
            within(0.001));
    assertThat(metrics.at("/test/steps/0/count").asInt()).isEqualTo(1948 * 228);
  }
}
