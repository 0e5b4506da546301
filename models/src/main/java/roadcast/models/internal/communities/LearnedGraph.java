package roadcast.models.internal.communities;

import java.util.Comparator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.internal.correlation.CorrelationGraph;

/** The graph of {@code graph.kind: correlation}: with {@code graph.lag}, the strong pairs. */
public final class LearnedGraph {
  private static final String SECTION = "graph";

  private LearnedGraph() {}

  public static RoadGraph of(
      Readings training, GraphSettings settings, int threads, Consumer<String> notes) {
    TimeSpan lag = settings.lag();
    if (lag == null) {
      return CorrelationGraph.learn(training, settings, threads);
    }
    try {
      InfomapSpec usual = InfomapSpec.DEFAULTS;
      InfomapSpec spec = usual.withPairs(lag, usual.percentile(), settings.threshold());
      CorrelationAnalysis analysis =
          CorrelationAnalysis.of(training, spec, SECTION, threads, notes);
      analysis.requirePairs(SECTION);
      Integer most = settings.neighbours();
      return most == null ? analysis.pairs().graph() : strongest(analysis.pairs().graph(), most);
    } catch (BadInputException e) {
      // The graph section has none of the other keys that a refusal can name.
      throw e.place().endsWith("threshold")
          ? new BadInputException("graph.threshold", e.problem(), "Change it, or leave it out", e)
          : new BadInputException(
              "graph.lag",
              e.problem(),
              "Leave it out; or run roadcast communities with settings that suit the data, and give its pairs.csv as graph.file",
              e);
    }
  }

  private static RoadGraph strongest(RoadGraph all, int most) {
    RoadGraph.Builder kept = RoadGraph.builder(all.nodes());
    for (int node = 0; node < all.nodes(); node++) {
      int from = node;
      IntStream.range(all.firstEdge(from), all.firstEdge(from + 1))
          .boxed()
          .sorted(Comparator.comparingDouble(edge -> -all.weight(edge)))
          .limit(most)
          .forEach(edge -> kept.add(from, all.target(edge), all.weight(edge)));
    }
    return kept.build();
  }
}
