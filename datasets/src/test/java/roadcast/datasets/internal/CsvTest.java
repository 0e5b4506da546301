package roadcast.datasets.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CsvTest {
  @Test
  void quotesOnlyWhatAReaderCouldMistake() {
    assertThat(Stream.of("A 1", "a,b", "say \"x\"", " a", "").map(Csv::text))
        .containsExactly("A 1", "\"a,b\"", "\"say \"\"x\"\"\"", "\" a\"", "\"\"");
  }

  @Test
  void numbersAreShortAndMissingOnesEmpty() {
    assertThat(Stream.of(64.4f, Float.NaN).map(Csv::number)).containsExactly("64.4", "");
  }
}
