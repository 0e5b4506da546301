package roadcast.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ScoreTableTest {
  @Test
  void smallErrorsKeepThreeDigits() {
    int decimals = ScoreTable.decimals(DoubleStream.of(Double.NaN, 0, 0.0312, 0.002754));
    assertThat(ScoreTable.cells(0.002754, 0.0312, 7.234, decimals))
        .containsExactly("0.00275", "0.03120", "7.23");
    assertThat(ScoreTable.decimals(DoubleStream.of(0.5, 20))).isEqualTo(3);
    assertThat(TextTable.quantity(0.01234, 2)).isEqualTo("0.012");
    assertThat(TextTable.quantity(0, 2)).isEqualTo("0.00");
  }
}
