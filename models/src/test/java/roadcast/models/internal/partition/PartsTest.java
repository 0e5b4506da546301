package roadcast.models.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PartsTest {
  /** The exact shares are 4.4, 2.8, 0.64 and 0.16. */
  @Test
  void componentsShareThePartsByTheirSizes() {
    List<int[]> components = List.of(new int[55], new int[35], new int[8], new int[2]);
    assertThat(Parts.apportion(8, components)).containsExactly(4, 3, 1, 0);
  }
}
