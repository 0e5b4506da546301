package roadcast.benchmarks.internal.partitions;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Require;
import roadcast.models.Partition;
import roadcast.models.PartitionerSpec;
import roadcast.models.internal.partition.fuzzy.DtwMatrix;
import roadcast.models.internal.partition.fuzzy.FuzzyDtwSpec;
import roadcast.models.internal.partition.scsc.ActiveComponent;
import roadcast.models.internal.partition.scsc.Scsc;
import roadcast.training.PartitionSummary;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.pipeline.PartitionWriter;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.settings.Settings;

/**
 * A partition, with what its method's paper shows of one. All of it is from the training part.
 *
 * @param own each node's part, or the one in which its membership is largest
 * @param components null unless the method is {@code scsc}
 * @param dtw null unless it is {@code fuzzy-dtw}
 */
public record PartitionStudy(
    PreparedData data,
    PartitionSummary summary,
    List<Integer> own,
    @Nullable List<ActiveComponent> components,
    @Nullable DtwMatrix dtw) {
  /** Splits the network, and writes the partition's file and the folder's tables. */
  public static PartitionStudy run(ExperimentSpec spec, Path file, Path folder) {
    Settings settings = spec.settingsApartFrom(file);
    Require.that(
        Files.isDirectory(folder) || (!Files.exists(folder) && !same(folder, file)),
        folder.toString(),
        "it is a file",
        "Give the report a folder");
    for (String name : PartitionTables.FILES) {
      spec.settingsApartFrom(folder.resolve(name));
      Require.that(
          !same(folder.resolve(name), file),
          file.toString(),
          "the report has a file of that name",
          "Write the partition to another, such as parts.csv");
    }
    PreparedData data = PreparedData.of(settings, spec.request(), spec.listener());
    Partition partition = data.partition(spec.listener());
    PartitionSummary summary = PartitionWriter.write(data, partition, file, spec.listener());
    List<Integer> own = ownParts(partition);
    PartitionerSpec method = settings.partition().spec();
    PartitionStudy study =
        new PartitionStudy(
            data,
            summary,
            own,
            method instanceof Scsc scsc
                ? ActiveComponent.all(
                    scsc, data.training(), data.graph(), data.congestion().orElseThrow())
                : null,
            method instanceof FuzzyDtwSpec fuzzy
                ? new DtwMatrix(fuzzy, data.training(), own)
                : null);
    PartitionTables.write(study, folder, spec.listener());
    return study;
  }

  private static boolean same(Path one, Path other) {
    return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
  }

  private static List<Integer> ownParts(Partition partition) {
    int[] own = new int[partition.nodes()];
    double[] largest = new double[own.length];
    for (int part = 0; part < partition.size(); part++) {
      for (Partition.Member member : partition.members(part)) {
        if (member.membership() > largest[member.node()]) {
          largest[member.node()] = member.membership();
          own[member.node()] = part;
        }
      }
    }
    return Arrays.stream(own).boxed().toList();
  }

  public String name(int node) {
    return data.dataset().readings().nodes().get(node);
  }
}
