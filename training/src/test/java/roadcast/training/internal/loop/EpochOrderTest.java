package roadcast.training.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EpochOrderTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 255, 256, 257, 5_000})
  void aComputedOrderTakesEachExampleOnce(int examples) {
    IntUnaryOperator order = EpochOrder.computed(examples, new SplittableRandom(0));

    assertThat(IntStream.range(0, examples).map(order).sorted().toArray())
        .isEqualTo(IntStream.range(0, examples).toArray());
  }

  @Test
  void aBatchOfTheLargestOrderComesFromAllOverAndFollowsTheSeed() {
    int[] batch = batch(0);

    assertThat(batch).isEqualTo(batch(0)).isNotEqualTo(batch(1));
    // Of 16 stretches of time, and of 16 nodes, each has about its share.
    for (IntUnaryOperator group : List.<IntUnaryOperator>of(n -> n >> 27, n -> n % 16)) {
      int[] counts = new int[16];
      Arrays.stream(batch).map(group).forEach(each -> counts[each]++);
      assertThat(Arrays.stream(counts)).allMatch(count -> count > 200 && count < 312);
    }
  }

  private static int[] batch(long seed) {
    return IntStream.range(0, 4_096)
        .map(EpochOrder.of(Integer.MAX_VALUE - 9, new SplittableRandom(seed)))
        .toArray();
  }
}
