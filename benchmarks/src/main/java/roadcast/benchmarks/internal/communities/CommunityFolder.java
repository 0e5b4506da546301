package roadcast.benchmarks.internal.communities;

import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.function.IOConsumer;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.models.internal.communities.estimates.Monitoring;
import roadcast.training.internal.pipeline.OutputGuard;
import roadcast.training.internal.run.Folders;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.run.RunLock;
import roadcast.training.internal.run.StoredCommunities;
import roadcast.training.internal.settings.CommunitySettings;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.SettingsTree;

/** The folder that the command writes. */
public final class CommunityFolder {
  private static final String MEMBERS = "members.csv";
  private static final String PAIRS = "pairs.csv";
  private static final String ESTIMATES = "estimates.csv";
  private static final String STUDIES = "studies.csv";
  private static final String BUDGETS = "budgets.csv";
  private static final String MAP = "communities.geojson";

  private static final List<String> FILES =
      List.of(
          StoredCommunities.FILE,
          StoredCommunities.ESTIMATOR,
          MEMBERS,
          PAIRS,
          ESTIMATES,
          STUDIES,
          BUDGETS,
          MAP,
          RunFolder.REPORT);

  private final Path folder;

  /** Refuses a folder in which an input, or a file of another making, would be replaced. */
  public CommunityFolder(Path folder, SettingsTree written) {
    this.folder = folder;
    Folders.requireFolder(folder, "communities");
    List<Path> inputs = ResolvedSettings.files(CommunitySettings.common(written));
    for (String name : FILES) {
      OutputGuard.requireApart(folder.resolve(name), inputs);
      OutputGuard.requireApart(folder.resolve(name), written.files());
    }
    if (Files.exists(folder.resolve(StoredCommunities.FILE))) {
      StoredCommunities.requireReplaceable(folder);
    } else {
      Folders.requireWithout(
          folder, FILES, "it holds no link communities, and they would replace its ");
    }
  }

  public Path report() {
    return folder.resolve(RunFolder.REPORT);
  }

  /** Writes every file, and removes an earlier result's that this one lacks. */
  public void write(CommunityResults results, Runnable report) {
    RunLock lock = RunLock.take(folder, "another command is working in this folder");
    try (lock) {
      StoredCommunities.write(
          folder,
          results.data().plan(),
          ResolvedSettings.yaml(results.data().settings()),
          results.settings(),
          results.monitoring().map(Monitoring::save).orElse(null));
      CommunityExports exports = new CommunityExports(results);
      write(MEMBERS, true, exports::members);
      write(PAIRS, true, exports::pairs);
      write(ESTIMATES, !results.test().links().isEmpty(), exports::estimates);
      write(STUDIES, !results.studies().isEmpty(), exports::studies);
      write(BUDGETS, results.curve().isPresent(), exports::budgets);
      write(MAP, !results.data().dataset().coordinates().isEmpty(), exports::geoJson);
      report.run();
    }
  }

  private void write(String name, boolean wanted, IOConsumer<Writer> text) {
    if (wanted) {
      AtomicFiles.writeText(folder.resolve(name), text);
    } else {
      Folders.delete(folder.resolve(name));
    }
  }
}
