package roadcast.models.internal.neural.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.FixedContext;
import roadcast.models.internal.neural.Roads;
import roadcast.models.internal.neural.networks.GraphOperators;

class NodePairsTest {
  @Test
  void examplesCutFromTheReadingsAreThoseOfTheKeptSeries() {
    float[][] series = Roads.speeds(4, 72);
    Arrays.fill(series[0], 0, 3, Float.NaN);
    Arrays.fill(series[1], 20, 41, Float.NaN);
    series[3][30] = Float.NaN;
    FixedContext context = Roads.context(series, 3, 0, null, network -> {});
    Dimensions size = new Dimensions(4, 1, 12, 12);
    Scaler scaler = Scaler.perNode(context.training(), context.profile());
    NodeEncoding encoding =
        new NodeEncoding(size, scaler, List.of(GraphOperators.mean(context.graph().undirected())));
    NodePairs kept = new NodePairs(encoding, size, context, scaler, Long.MAX_VALUE);
    int[] all = IntStream.range(0, kept.count()).toArray();
    Examples.Batch expected = kept.draw(all, 0, new SplittableRandom(0));

    Examples.Batch cut =
        new NodePairs(encoding, size, context, scaler, 0).draw(all, 0, new SplittableRandom(0));

    assertThat(cut.inputs().main().values()).isEqualTo(expected.inputs().main().values());
    assertThat(cut.labels().values()).isEqualTo(expected.labels().values());
  }
}
