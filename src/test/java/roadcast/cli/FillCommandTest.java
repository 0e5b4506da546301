package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import roadcast.training.Experiment;

class FillCommandTest extends CommandTestBase {
  private static final int DAY = 24;
  private static final List<String> NODES = List.of("a", "b", "=c");

  @BeforeEach
  void trainOnTwoWeeks() throws IOException {
    write("old.csv", table(0, 14 * DAY, (node, step) -> false));
    Experiment.of("model.type=last-value", "window=2", "horizon=1", "data.quantity=flow")
        .values(folder.resolve("old.csv"))
        .train(folder.resolve("run"));
  }

  /** Hourly counts: a daily wave that ebbs to 0, times a demand that all nodes share. */
  private static float count(int node, int step) {
    double demand = 1 + 0.4 * new SplittableRandom(step).nextDouble();
    return Math.round((node + 1) * 100 * demand * Math.max(0, Math.sin(step * Math.PI / 12) + 0.8));
  }

  private static String table(int from, int to, BiPredicate<Integer, Integer> hidden) {
    StringBuilder table = new StringBuilder("time," + String.join(",", NODES) + "\n");
    for (int step = from; step < to; step++) {
      table.append(MONDAY.plusHours(step));
      for (int node = 0; node < NODES.size(); node++) {
        table.append(',').append(hidden.test(node, step) ? "" : count(node, step));
      }
      table.append('\n');
    }
    return table.toString();
  }

  /** Fills the 15th day, checks all that must hold of any table, and returns the estimates' MAE. */
  private double error(BiPredicate<Integer, Integer> hidden) throws IOException {
    write("gaps.csv", table(14 * DAY, 15 * DAY, hidden));
    JsonNode result = run("fill @run --values @gaps.csv --out @full.csv --json").json();
    List<String> lines = read("full.csv").lines().toList();
    assertThat(lines).hasSize(1 + 3 * DAY).startsWith("time,node,value,filled");
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (int row = 0; row < 3 * DAY; row++) {
      int node = row % 3;
      int step = 14 * DAY + row / 3;
      String[] cells = lines.get(row + 1).split(",", -1);
      float value = Float.parseFloat(cells[2]);
      assertThat(cells[0] + cells[1])
          .isEqualTo(MONDAY.plusHours(step) + List.of("a", "b", "'=c").get(node));
      assertThat(cells[3]).isEqualTo(hidden.test(node, step) ? "1" : "0");
      assertThat(value).isNotNegative();
      if (hidden.test(node, step)) {
        errors.accept(Math.abs(value - count(node, step)));
      } else {
        assertThat(value).isEqualTo(count(node, step));
      }
    }
    assertThat(result.get("filled").asLong()).isEqualTo(errors.getCount());
    return errors.getAverage();
  }

  @Test
  void otherNodesTellWhatTheProfileCannot() throws IOException {
    double outage = error((node, step) -> step % DAY >= 3 && step % DAY < 10);
    double alone = error((node, step) -> node == 1 && step % DAY >= 3 && step % DAY < 10);

    // The demand strays by 10% on average, from a mean count of about 320.
    assertThat(outage).isBetween(15.0, 50.0);
    assertThat(alone).isLessThan(outage / 5);
  }

  @Test
  void theEndsAndAnAbsentNodeAreFilled() throws IOException {
    assertThat(error((node, step) -> node == 0 && Math.abs(step % DAY - 12) > 4)).isLessThan(3);
    double learned = error((node, step) -> node == 1);
    Files.delete(folder.resolve("old.csv"));

    assertThat(learned).isLessThan(error((node, step) -> node == 1) / 5);
    assertThat(run("fill @run --values @gaps.csv --out @full.csv").done().err())
        .contains("estimated throughout: 'b'", "profile alone");
  }

  @Test
  void noInputIsWrittenOver() throws IOException {
    write("gaps.csv", table(14 * DAY, 15 * DAY, (node, step) -> step % 5 == node));
    Map<Path, String> before = snapshot();

    run("fill @run --values @gaps.csv --out @gaps.csv").refused("also an input");
    run("fill @run --values @gaps.csv --out @old.csv").refused("also an input");
    run("fill @run --values @gaps.csv --out @run/full.csv").refused("inside the run");
    run("fill @run --values @gaps.csv seed=1 --out @full.csv").refused("seed", "fixes");

    assertThat(snapshot()).isEqualTo(before);
  }
}
