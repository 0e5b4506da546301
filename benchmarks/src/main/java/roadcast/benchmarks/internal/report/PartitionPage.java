package roadcast.benchmarks.internal.report;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.nio.file.Path;
import java.util.List;
import roadcast.benchmarks.internal.partitions.PartitionCharts;
import roadcast.benchmarks.internal.partitions.PartitionStudy;
import roadcast.benchmarks.internal.partitions.PartitionVerdict;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.support.Words;

/** The page that {@code partition --report} writes. */
public final class PartitionPage {
  private record View(
      String title,
      boolean synthetic,
      PartitionVerdict verdict,
      String scope,
      boolean ratios,
      String partsShown,
      boolean active,
      boolean histogram,
      boolean map,
      boolean examples,
      String placesShown,
      boolean matrix,
      String rowsShown) {}

  private record Drawn(@JsonUnwrapped PartitionCharts charts, List<List<Integer>> joins) {}

  private PartitionPage() {}

  public static void write(PartitionStudy study, Path file) {
    PartitionCharts charts = PartitionCharts.of(study);
    PartitionCharts.Matrix matrix = charts.matrix();
    Readings training = study.data().training();
    int nodes = study.own().size();
    int parts = PartitionCharts.measured(study.summary()).size();
    View view =
        new View(
            "Partition",
            study.summary().synthetic(),
            PartitionVerdict.of(study),
            "From the training period: "
                + Words.count(training.steps(), "step")
                + ", "
                + training.timeline().toString().replace('T', ' ')
                + ".",
            parts > 0,
            shown("the largest ", charts.parts().size(), parts, "subgraph"),
            study.components() != null,
            charts.histogram() != null,
            !charts.places().isEmpty(),
            !charts.examples().isEmpty(),
            shown("", charts.places().size(), nodes, "node"),
            matrix != null,
            matrix == null ? "" : shown("the first ", matrix.names().size(), nodes, "node"));
    int[] drawn = charts.places().stream().mapToInt(PartitionCharts.Place::node).toArray();
    Html.write(
        "partition",
        view,
        new Drawn(charts, RoadCharts.joins(study.data().dataset(), drawn)),
        null,
        file);
  }

  private static String shown(String which, int some, int all, String thing) {
    return some == all ? "" : "It shows " + which + some + " of " + Words.count(all, thing) + ".";
  }
}
