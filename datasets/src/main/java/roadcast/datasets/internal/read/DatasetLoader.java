package roadcast.datasets.internal.read;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.checkup.Checkup;
import roadcast.datasets.internal.checkup.Finding;
import roadcast.datasets.internal.read.graph.GraphFile;
import roadcast.datasets.internal.read.series.FurtherTargets;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.source.NamedDatasets;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.table.InheritedSettings;
import roadcast.datasets.internal.read.table.NodeDoubts;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Reads the readings and the graph that the settings name. */
public final class DatasetLoader {
  private final ReadNotes notes = new ReadNotes();

  /**
   * A dataset, with sentences on how its files were understood and on what looks wrong. The
   * warnings include those of {@link Checkup}.
   *
   * @param named false if the nodes are only numbered by their columns
   * @param findings all that the check-up found
   */
  public record Loaded(
      Dataset dataset,
      List<String> understood,
      List<String> warnings,
      boolean named,
      List<Finding> findings) {
    public Loaded {
      findings = List.copyOf(findings);
      understood = List.copyOf(understood);
      warnings = List.copyOf(warnings);
    }
  }

  private DatasetLoader() {}

  /** Loads a dataset. Its graph is null if none is given, or if it is to be learned. */
  public static Loaded load(DataSettings data, GraphSettings graph) {
    return load(NamedDatasets.resolve(data, graph), InheritedSettings.NONE, List.of(), List.of());
  }

  /**
   * Loads readings with settings of which some, told by their dotted keys, were made for other
   * files. Those give way where they name a column or sheet that is not there.
   *
   * @param nodes the names of all those files' nodes
   * @param dropped those of them that were left out, as they are here
   */
  public static Loaded loadLike(
      DataSettings data,
      GraphSettings graph,
      Predicate<String> inherited,
      List<String> nodes,
      List<String> dropped) {
    return load(
        NamedDatasets.resolve(data, graph), new InheritedSettings(inherited), nodes, dropped);
  }

  private static Loaded load(
      NamedDatasets.Effective effective,
      InheritedSettings inherited,
      List<String> nodes,
      List<String> dropped) {
    DataSettings data =
        effective
            .data()
            .with(
                draft ->
                    draft.target =
                        effective.data().namedTargets().stream().findFirst().orElse(null));
    GraphSettings graph = effective.graph();
    Require.that(
        !data.readingsPaths().isEmpty() || data.url() != null,
        "data.values",
        "it is not set",
        "Give a file, folder or glob of readings, or a database in data.url");
    DatasetLoader loader = new DatasetLoader();
    if (data.url() == null && data.query() != null) {
      loader.notes.warn("data.query", "it has no effect without data.url", "Leave it out");
    }
    ReadingsFiles.Result readings =
        new GivenNames(inherited.keys().test(GivenNames.KEY), nodes)
            .apply(loader.read(data, graph.file(), inherited), data, loader.notes);
    Dataset all =
        readings
            .dataset()
            .withReadings(
                FurtherTargets.arrange(readings.dataset().readings(), data, loader.notes));
    loader.checkUnit(all);
    Set<String> leftOut = NodeSelection.leftOut(all, data, loader.notes);
    // Readings of none but such nodes are for the caller to refuse.
    if (!new HashSet<>(dropped)
        .containsAll(
            all.readings().nodes().stream().filter(node -> !leftOut.contains(node)).toList())) {
      leftOut.addAll(dropped);
    }
    Dataset dataset = loader.withGraph(all.without(leftOut), readings, graph);
    loader.notes.forget(leftOut);
    if (readings.naming() == NodeNaming.COLUMNS) {
      NodeDoubts.warnOfOtherQuantities(dataset.readings(), data.place(), loader.notes);
    }
    List<Finding> findings =
        Checkup.findings(
            dataset,
            data.interval() != null && data.start() == null,
            loader.notes.countColumns().stream().findFirst().orElse(null));
    loader.notes.warnings().addAll(Checkup.warnings(findings));
    return new Loaded(
        dataset,
        loader.notes.understood(),
        loader.notes.warnings(),
        readings.naming() != NodeNaming.NUMBERED,
        findings);
  }

  private ReadingsFiles.Result read(
      DataSettings data, @Nullable Path graph, InheritedSettings inherited) {
    Path file = data.values();
    Map<String, Path> files = data.featureFiles();
    if (files != null) {
      return ReadingsFiles.read(files, graph, data, inherited, notes);
    }
    return file == null
        ? ReadingsFiles.query(data, inherited, notes)
        : ReadingsFiles.read(file, graph, data, inherited, notes);
  }

  private void checkUnit(Dataset dataset) {
    String target = dataset.readings().features().get(0);
    String unit = dataset.unit();
    if (unit != null && Quantity.unitsDiffer(target, Words.of(dataset.quantity()) + unit)) {
      notes.warn(
          "data.unit",
          "it is " + Words.quote(unit) + ", but the target is named " + Words.quote(target),
          "Give the readings' own unit, as nothing is converted");
    }
  }

  private Dataset withGraph(Dataset dataset, ReadingsFiles.Result all, GraphSettings graph) {
    Path file = graph.file();
    if (graph.kind() == GraphSettings.Kind.CORRELATION) {
      if (file != null) {
        notes.warn(
            file.toString(),
            "it is not used, since graph.kind is correlation",
            "Leave one of the two out");
      }
      return dataset.withGraph(null);
    }
    if (file == null) {
      Require.that(
          graph.kind() == null && graph.sigma() == null,
          "graph.file",
          "it is not set, though graph.kind or graph.sigma describes one",
          "Give the graph's file, or leave those out");
      Require.that(
          dataset.graph() == null || (graph.threshold() == null && graph.neighbours() == null),
          "graph.threshold",
          "it and graph.neighbours do not change a graph that is stored with the readings",
          "Leave them out, or give graph.file or graph.kind=correlation");
      return dataset;
    }
    GraphFile.Result given =
        SelectedGraph.read(
            file, graph, dataset, all.dataset().readings().nodes(), all.naming(), notes);
    if (dataset.graph() != null) {
      notes.tell(file.toString(), "it replaces the graph that is stored with the readings");
    }
    List<Coordinates> coordinates =
        given.coordinates().isEmpty() ? dataset.coordinates() : given.coordinates();
    return dataset.withNetwork(given.graph(), coordinates);
  }
}
