package roadcast.models.internal.partition.fuzzy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DtwTest {
  @Test
  void agreesWithTslearn() throws IOException {
    List<String> lines;
    try (InputStream in = DtwTest.class.getResourceAsStream("tslearn.txt")) {
      lines = new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().skip(1).toList();
    }
    assertThat(lines).hasSize(18);
    for (String line : lines) {
      double[] row = Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray();
      int steps = (int) row[0];
      int features = (int) row[1];
      float[][][][] pair = new float[2][steps][features][1];
      for (int i = 0; i < row.length - 4; i++) {
        pair[i / features / steps][i / features % steps][i % features][0] = (float) row[4 + i];
      }
      assertThat((double) new Dtw(steps, 1, (int) row[2]).distances(pair[0], pair[1])[0])
          .as(line)
          .isCloseTo(row[3], within(1e-4));
    }
  }

  @Test
  void forgivesADelayUpToTheBand() {
    float[][][] early = new float[12][1][1];
    float[][][] late = new float[12][1][1];
    early[4][0][0] = 5;
    late[7][0][0] = 5;
    assertThat(new Dtw(12, 1, 3).distances(early, late)).containsExactly(0);
    assertThat(new Dtw(12, 1, 2).distances(early, late)).containsExactly(10);
  }

  @Property(tries = 40, seed = "1")
  void givesEachWindowItsOwnDistanceInBothDirections(
      @ForAll @IntRange(min = 1, max = 12) int steps,
      @ForAll @IntRange(min = 1, max = 40) int windows,
      @ForAll @IntRange(max = 13) int band,
      @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    float[][][] x = random(steps, windows, random);
    float[][][] y = random(steps, windows, random);
    Dtw together = new Dtw(steps, windows, band);
    float[] distances = together.distances(x, y).clone();

    assertThat(together.distances(x, x)).containsOnly(0);
    assertThat(together.distances(y, x)).containsExactly(distances);
    for (int window = 0; window < windows; window++) {
      assertThat(new Dtw(steps, 1, band).distances(only(x, window), only(y, window)))
          .containsExactly(distances[window]);
    }
  }

  private static float[][][] random(int steps, int windows, SplittableRandom random) {
    float[][][] series = new float[steps][2][windows];
    for (float[][] step : series) {
      for (float[] feature : step) {
        for (int window = 0; window < windows; window++) {
          feature[window] = random.nextFloat(-3, 3);
        }
      }
    }
    return series;
  }

  private static float[][][] only(float[][][] series, int window) {
    return Arrays.stream(series)
        .map(step -> new float[][] {{step[0][window]}, {step[1][window]}})
        .toArray(float[][][]::new);
  }
}
