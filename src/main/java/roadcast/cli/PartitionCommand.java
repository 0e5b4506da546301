package roadcast.cli;

import com.beust.jcommander.Parameter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.Report;
import roadcast.cli.internal.ScoreTable;
import roadcast.cli.internal.TextTable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Listener;
import roadcast.training.PartitionSummary;

final class PartitionCommand extends SettingsCommand {
  @Parameter(
      names = "--out",
      description = "The .csv, .parquet or .arrow file of node,part,membership to write")
  private @Nullable Path out;

  @Parameter(
      names = "--report",
      description = "Also write a page and tables on the subgraphs into this folder")
  private @Nullable Path report;

  @Override
  public Usage usage() {
    return new Usage(
        "partition SETTINGS --out FILE.csv [--report FOLDER]",
        "Splits the road network as training would, and writes each node's subgraph",
        "data.values=city.arrow partition.method=metis partition.parts=8 --out parts.csv");
  }

  @Override
  public Output run(Listener listener) {
    Path file = required(out, "--out");
    PartitionSummary summary =
        report == null
            ? settings(listener).partitionTo(file)
            : Report.partition(settings(listener), file, report);
    TextTable table =
        new TextTable()
            .add("Subgraph", "Nodes", "Halo", "Stationarity", "Undifferenced", "If independent");
    for (int number = 0; number < summary.parts().size(); number++) {
      PartitionSummary.Part part = summary.parts().get(number);
      table.add(
          String.valueOf(number),
          TextTable.number(part.nodes(), 0),
          TextTable.number(part.halo(), 0),
          TextTable.number(part.stationarity(), 3),
          TextTable.number(part.undifferencedStationarity(), 3),
          TextTable.number(part.independentStationarity(), 3));
    }
    table.add(
        "Weighted",
        "",
        "",
        TextTable.number(summary.stationarity(), 3),
        TextTable.number(summary.undifferencedStationarity(), 3),
        TextTable.number(summary.independentStationarity(), 3));
    return new Output(
        summary,
        table.ofNumbers()
            + summary.method()
            + " cuts "
            + TextTable.number(summary.cutEdges(), 0)
            + " of "
            + Words.count(summary.edges(), "undirected edge")
            + ", and leaves "
            + TextTable.number(100 * summary.aloneShare(), 1)
            + "% of the nodes alone. Wrote "
            + file
            + (report == null ? "" : " and " + report.resolve("report.html"))
            + ".\n"
            + (summary.synthetic() ? ScoreTable.SYNTHETIC : ""));
  }
}
