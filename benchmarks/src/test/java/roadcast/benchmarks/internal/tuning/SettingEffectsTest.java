package roadcast.benchmarks.internal.tuning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import roadcast.training.internal.search.Dimension;

class SettingEffectsTest {
  private static final List<Dimension> AXES =
      List.of(
          new Dimension.Choice(
              "kind", Stream.of("a", "b", "c").<JsonNode>map(TextNode::new).toList()),
          new Dimension.Range("rate", 1, 100, true, false));

  private static List<SettingEffects.Share> rank(int trials, IntToDoubleFunction score) {
    return SettingEffects.rank(
        AXES,
        IntStream.range(0, trials).mapToObj(i -> List.of(i % 3.0, 1.0 + i * i)).toList(),
        IntStream.range(0, trials).mapToDouble(score).toArray());
  }

  /** The figures are from statsmodels' anova_lm, of type II. */
  @Test
  void sharesAndTestsAgreeWithAnotherTool() {
    double[] scores = {3.31, 3.22, 3.12, 3.02, 3.05, 3.09, 3.07, 3.16, 3.21, 3.18};

    List<SettingEffects.Share> ranked = rank(10, i -> scores[i]);

    assertThat(ranked).map(SettingEffects.Share::key).containsExactly("rate", "kind");
    assertThat(ranked.get(0).percent()).isCloseTo(98.9988, within(1e-4));
    assertThat(ranked.get(0).p()).isCloseTo(2 * 0.0000037, within(1e-6));
    assertThat(ranked.get(1).percent()).isCloseTo(8.9898, within(1e-4));
    assertThat(ranked.get(1).p()).isCloseTo(0.0011928, within(1e-6));
  }

  @Test
  void aFixedKeyChangesNoShareAndNoTest() {
    double[] scores = {3.31, 3.22, 3.12, 3.02, 3.05, 3.09, 3.07, 3.16, 3.21, 3.18};
    Dimension fixed = new Dimension.Choice("halo", List.of(new TextNode("1")));
    List<Dimension> axes = List.of(fixed, AXES.get(0), AXES.get(1));
    List<List<Double>> points =
        IntStream.range(0, 10).mapToObj(i -> List.of(0.0, i % 3.0, 1.0 + i * i)).toList();

    assertThat(SettingEffects.rank(axes, points, scores)).isEqualTo(rank(10, i -> scores[i]));
  }

  @Test
  void tooFewTrialsTellNothingAndEqualScoresBlameNoSetting() {
    assertThat(rank(5, i -> i * i % 7)).isEmpty();
    assertThat(rank(10, i -> 0.1))
        .hasSize(2)
        .allMatch(each -> each.percent() == 0 && !each.clear());
  }
}
