package roadcast.training.internal.pipeline;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.format.output.OutputFormat;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.models.Partition;
import roadcast.models.internal.partition.Cuts;
import roadcast.models.internal.partition.Halo;
import roadcast.models.internal.partition.PartitionFile;
import roadcast.models.internal.partition.scsc.Stationarity;
import roadcast.training.Listener;
import roadcast.training.PartitionSummary;
import roadcast.training.internal.settings.Settings;

/** Writes a partition, and sums it up. */
public final class PartitionWriter {
  private static final Stationarity.Ratios UNKNOWN =
      new Stationarity.Ratios(Double.NaN, Double.NaN, Double.NaN);

  private PartitionWriter() {}

  public static PartitionSummary write(PreparedData prepared, Path file, Listener listener) {
    return write(prepared, prepared.partition(listener), file, listener);
  }

  public static PartitionSummary write(
      PreparedData prepared, Partition partition, Path file, Listener listener) {
    List<String> nodes = prepared.dataset().readings().nodes();
    OutputFormat format = OutputFormat.ofTable(file);
    format.misnamed(file).ifPresent(listener::warning);
    if (format == OutputFormat.CSV) {
      AtomicFiles.writeText(file, out -> PartitionFile.write(partition, nodes, out));
    } else {
      format.write(file, PartitionFile.COLUMNS, out -> PartitionFile.write(partition, nodes, out));
    }
    Settings.Partitioning settings = prepared.settings().partition();
    RoadGraph undirected = prepared.graph().undirected();
    Stationarity stationarity = Stationarity.of(partition, prepared.training(), prepared.graph());
    // Without edges every ratio is 1, which would say nothing about the partition.
    Function<Optional<Stationarity.Ratios>, Stationarity.Ratios> telling =
        ratios -> undirected.edges() == 0 ? UNKNOWN : ratios.orElse(UNKNOWN);
    List<PartitionSummary.Part> parts = new ArrayList<>();
    for (int part = 0; part < partition.size(); part++) {
      int[] members = partition.nodesOf(part);
      int halo = Halo.around(undirected, members, settings.halo()).length;
      Stationarity.Ratios ratios = telling.apply(stationarity.parts().get(part).ratios());
      parts.add(
          new PartitionSummary.Part(
              members.length,
              halo,
              ratios.differenced(),
              ratios.undifferenced(),
              ratios.independent()));
    }
    Stationarity.Ratios weighted = telling.apply(stationarity.weighted());
    return new PartitionSummary(
        settings.method(),
        List.copyOf(parts),
        Cuts.edges(prepared.graph(), partition),
        undirected.edges() / 2,
        weighted.differenced(),
        weighted.undifferenced(),
        stationarity.aloneShare(),
        prepared.dataset().synthetic(),
        weighted.independent());
  }
}
