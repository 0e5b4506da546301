package roadcast.training.internal.sweep;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.datasets.internal.support.Require;
import roadcast.models.internal.lookback.JointSpec;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.FitInput;
import roadcast.training.internal.pipeline.Fold;
import roadcast.training.internal.pipeline.Pipeline;
import roadcast.training.internal.run.FitFolder;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.Folders;
import roadcast.training.internal.settings.Settings;

/**
 * What trials have in common in one fold. The data is read again only for another graph, and each
 * partition is made once, in a folder whose files the trials link to.
 */
final class SharedStages {
  private final Path folder;
  private final Fold fold;
  private final FitInput first;
  private FitInput latest;
  private final Set<Path> inUse = new HashSet<>();
  private final Set<Path> withData = new HashSet<>();

  /** The input is that of the last fold. An earlier one reads its own. */
  SharedStages(Path folder, Fold fold, FitInput last) {
    this.folder = folder;
    this.fold = fold;
    this.first =
        fold.back() == 0
            ? last
            : FitInput.load(
                fold.applyTo(last.settings()), true, ResourceRequest.DEFAULTS, Listener.SILENT);
    this.latest = first;
  }

  /** Where a trial's fit in this fold lies, given its run. */
  Path beside(Path run) {
    return run.resolveSibling(run.getFileName() + fold.suffix());
  }

  /** A trial's settings over the readings and the split, which are the same for every trial. */
  FitInput common(Settings settings) {
    return first.withSettings(fold.applyTo(settings));
  }

  /** The same, with the graph that those settings give. */
  FitInput load(Settings given) {
    Settings settings = fold.applyTo(given);
    Settings stepped = first.data().withSettings(settings).settings();
    first.data().split().requireRoom("window", stepped.window(), stepped.horizon());
    return (suits(first, settings) ? first : underAnotherGraph(settings)).withSettings(settings);
  }

  private static boolean suits(FitInput input, Settings other) {
    Settings own = input.settings();
    return own.graph().equals(other.graph()) && own.needsGraph() == other.needsGraph();
  }

  private FitInput underAnotherGraph(Settings settings) {
    if (!suits(latest, settings)) {
      FitInput other =
          FitInput.load(settings, fold.isEarlier(), ResourceRequest.DEFAULTS, Listener.SILENT);
      Require.that(
          other.plan().readings().equals(first.plan().readings()),
          folder.toString(),
          "the content of the readings (data.values) has changed during the sweep",
          "Restore them, or start again with --overwrite");
      latest = other;
    }
    return latest;
  }

  /** A folder with the layout and the jobs' data that a trial needs. */
  FitFolder template(FitInput data) {
    FitFolder template = new FitFolder(folder.resolve(name(data) + fold.suffix()));
    if (!withData.contains(template.path())) {
      Pipeline pipeline = new Pipeline(data, template);
      if (!isIntact(template, data.plan())) {
        pipeline.partition(Listener.SILENT);
      }
      pipeline.writeJobData();
      withData.add(template.path());
    }
    inUse.add(template.path());
    return template;
  }

  private static boolean isIntact(FitFolder template, FitPlan plan) {
    try {
      template.layout(plan);
      template.partitionRemarks();
      return template.hasLayout();
    } catch (BadInputException e) {
      Interruption.check();
      return false;
    }
  }

  /** A digest of all that a partition and the jobs' data depend on, besides the readings. */
  private static String name(FitInput data) {
    Map<String, String> keys = new TreeMap<>(data.plan().settings());
    keys.keySet().removeIf(key -> !key.matches("seed|(graph|partition|covariates)\\..*"));
    String text = List.of(keys, data.plan().graph(), data.settings().needsGraph()).toString();
    if (data.settings().data().targetCount() > 1
        && data.settings().model().spec() instanceof JointSpec) {
      text += " together";
    }
    return ContentHash.of(text.getBytes(StandardCharsets.UTF_8)).substring(0, 16);
  }

  /** Deletes the copies of the readings that no trial has asked for since the last call. */
  void trim() {
    withData.removeIf(
        template -> {
          boolean idle = !inUse.contains(template);
          if (idle) {
            new FitFolder(template).discardWork();
          }
          return idle;
        });
    inUse.clear();
  }

  /** Deletes every copy of the readings, and keeps the partitions. */
  void clear() {
    Folders.list(folder).forEach(template -> new FitFolder(template).discardWork());
  }
}
