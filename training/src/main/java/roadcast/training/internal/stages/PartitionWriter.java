package roadcast.training.internal.stages;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.AtomicFiles;
import roadcast.models.Partition;
import roadcast.models.internal.partition.Cuts;
import roadcast.models.internal.partition.Halo;
import roadcast.models.internal.partition.PartitionFile;
import roadcast.training.Listener;
import roadcast.training.PartitionSummary;
import roadcast.training.internal.settings.Settings;

/** Writes a partition, and sums it up. */
public final class PartitionWriter {
  private PartitionWriter() {}

  public static PartitionSummary write(Prepared prepared, Path file, Listener listener) {
    Partition partition = prepared.partition(listener);
    List<String> nodes = prepared.dataset().readings().nodes();
    AtomicFiles.writeText(file, out -> PartitionFile.write(partition, nodes, out));
    Settings.Partitioning settings = prepared.settings().partition();
    RoadGraph undirected = prepared.graph().undirected();
    List<int[]> parts = IntStream.range(0, partition.size()).mapToObj(partition::nodesOf).toList();
    return new PartitionSummary(
        settings.method(),
        parts.stream().map(part -> part.length).toList(),
        parts.stream().map(part -> Halo.around(undirected, part, settings.halo()).length).toList(),
        Cuts.edges(prepared.graph(), partition),
        undirected.edges() / 2,
        prepared.dataset().synthetic());
  }
}
