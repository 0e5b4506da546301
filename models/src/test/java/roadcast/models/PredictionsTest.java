package roadcast.models;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PredictionsTest {
  @ParameterizedTest
  @CsvSource({"0, 0, 4", "1, 1, -1", "0, 3, 0", "1, -1, 0", "2, 0, 0", "-1, 2, 3"})
  void refusesAPlaceOutOfRange(int node, int window, int step) {
    Predictions predictions = new Predictions(2, 3, 4);
    assertThatThrownBy(() -> predictions.set(node, window, step, 1))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> predictions.get(node, window, step))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }
}
