package roadcast.models.internal.communities;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Congestion;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.models.PartitionContext;

class InfomapSpecTest {
  /** Five links of noise. */
  private static final class Noise implements PartitionContext {
    final List<String> notes = new ArrayList<>();
    boolean askedForThreads;

    @Override
    public Readings training() {
      SplittableRandom random = new SplittableRandom(0);
      float[][] speeds = new float[3 * Planted.DAY][5];
      for (float[] step : speeds) {
        for (int link = 0; link < step.length; link++) {
          step[link] = random.nextFloat(40, 60);
        }
      }
      return Planted.readings(speeds);
    }

    @Override
    public RoadGraph graph() {
      return RoadGraph.builder(5).build();
    }

    @Override
    public Optional<Congestion> congestion() {
      return Optional.empty();
    }

    @Override
    public long seed() {
      return 0;
    }

    @Override
    public int threads() {
      askedForThreads = true;
      return 1;
    }

    @Override
    public void note(String message) {
      notes.add(message);
    }
  }

  @Test
  void aPercentileThatLeavesNoPairNamesTheSettingToChange() {
    Noise context = new Noise();
    assertThat(InfomapSpec.DEFAULTS.split(context).size()).isEqualTo(5);
    assertThat(context.notes).last().asString().contains("No pair", "partition.significance=1");
  }

  @Test
  void theContextGivesTheThreads() {
    Noise context = new Noise();
    InfomapSpec.DEFAULTS.split(context);
    assertThat(context.askedForThreads).isTrue();
  }
}
