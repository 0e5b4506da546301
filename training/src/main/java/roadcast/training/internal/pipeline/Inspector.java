package roadcast.training.internal.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.checkup.Checkup;
import roadcast.datasets.internal.checkup.Finding;
import roadcast.datasets.internal.covariates.CovariateGrid;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.read.DatasetLoader;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.communities.LearnedGraph;
import roadcast.training.Inspection;
import roadcast.training.internal.devices.MachineShare;
import roadcast.training.internal.settings.Settings;

/** Describes an experiment's data, whether or not a model could be trained on it. */
public final class Inspector {
  private Inspector() {}

  /**
   * An inspection, with what it is of.
   *
   * @param graph the given or learned one, or else one without edges
   */
  public record Examined(Inspection inspection, Dataset dataset, RoadGraph graph) {}

  public static Examined examine(Settings settings) {
    DatasetLoader.Loaded loaded = DatasetLoader.load(settings.data(), settings.graph());
    Readings readings = loaded.dataset().readings();
    Timeline timeline = readings.timeline();
    List<String> understood = new ArrayList<>(loaded.understood());
    List<String> warnings = new ArrayList<>(loaded.warnings());
    RoadGraph graph = loaded.dataset().graph();
    Checkup.rushHour(loaded.dataset()).ifPresent(understood::add);
    if (loaded.dataset().unit() == null) {
      understood.add("The readings have no unit; data.unit names one for reports, such as km/h.");
    }
    Split usable = null;
    try {
      Split split = settings.split().cut(timeline, readings.steps());
      Settings stepped = settings.on(timeline);
      split.requireRoom("split", stepped.window(), stepped.horizon());
      understood.add(
          "Validation starts at "
              + timeline.time(split.trainingEnd())
              + (split.hasTest()
                  ? ", and test at " + timeline.time(split.validationEnd()) + "."
                  : "; there is no test period."));
      usable = split;
      if (settings.graph().kind() == GraphSettings.Kind.CORRELATION) {
        graph =
            LearnedGraph.of(
                readings.slice(0, split.trainingEnd()),
                settings.graph(),
                MachineShare.defaultThreads(),
                understood::add);
        understood.add("The graph is learned from correlations in the training period.");
      }
    } catch (BadInputException e) {
      warnings.add("Training would be refused. " + e.getMessage());
    }
    if (usable != null) {
      CovariateGrid.load(
          settings.covariates(), loaded.dataset(), usable, new ReadNotes(understood, warnings));
    }
    if (graph == null) {
      graph = RoadGraph.builder(readings.nodes().size()).build();
      understood.add("There is no graph; a model that needs one will learn it from correlations.");
    }
    long observed = 0;
    double sum = 0;
    for (int node = 0; node < readings.nodes().size(); node++) {
      for (float value : readings.series(0, node)) {
        if (!Float.isNaN(value)) {
          observed++;
          sum += value;
        }
      }
    }
    Inspection inspection =
        new Inspection(
            readings.nodes().size(),
            readings.steps(),
            timeline.start(),
            timeline.time(readings.steps() - 1L),
            timeline.interval().toSeconds(),
            readings.features(),
            observed,
            sum / observed,
            graph.edges(),
            Arrays.stream(graph.components()).max().orElse(-1) + 1,
            loaded.dataset().synthetic(),
            List.copyOf(understood),
            List.copyOf(warnings),
            loaded.findings().stream().map(Inspector::published).toList(),
            loaded.dataset().unit());
    return new Examined(inspection, loaded.dataset(), graph);
  }

  private static Inspection.Finding published(Finding finding) {
    return new Inspection.Finding(
        Words.of(finding.kind()),
        finding.serious(),
        finding.nodes(),
        finding.problem(),
        finding.remedy());
  }
}
