package roadcast.training.internal.update;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.read.DatasetLoader;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.training.Listener;
import roadcast.training.internal.pipeline.NewCovariates;
import roadcast.training.internal.pipeline.NewData;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.Lineage;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.scoring.Alignment;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/**
 * The readings that a command is given for a stored run, with whatever nodes they have.
 *
 * @param source tells where they came from
 */
public record NewerReadings(DatasetLoader.Loaded loaded, NewData source) {
  static final String NODES = "data.nodes";

  /**
   * Reads them as the run's were read. Nodes that the run left out stay out, unless that was for
   * their silence, or the overrides choose afresh.
   *
   * @param overrides of which it takes the {@code data} and the {@code covariates}
   */
  public static NewerReadings read(
      StoredRun run, SettingsTree overrides, GraphSettings graph, Listener listener) {
    FitPlan plan = run.plan();
    List<String> keys = overrides.keys();
    Require.that(
        overrides.namesReadings()
            || (keys.contains("data.query") && Settings.data(run.settings()).url() != null),
        "--values",
        "it is missing",
        "Give a file of readings, one for each feature as in data.values.flow=FILE, or data.query with data.url");
    List<String> wanted =
        keys.contains(NODES)
            ? plan.allNodes()
            : Stream.concat(plan.nodes().stream(), silent(run).stream()).toList();
    NewData source =
        new NewData(
            plan.withNodes(wanted, plan.allNodes()),
            NewCovariates.under(run.settings(), overrides),
            overrides.without(CovariateSettings.SECTION));
    NewerReadings read =
        new NewerReadings(source.latest(graph, run.provenance().warnings(), listener), source);
    // It refuses another interval, other features, and another network.
    Alignment unused = Alignment.of(read.readings(), plan, source.place());
    return read;
  }

  static List<String> silent(StoredRun run) {
    return run.lineage().map(Lineage::silent).orElse(List.of());
  }

  /** The run's own data, if it is still there. */
  public static Optional<Dataset> own(StoredRun run) {
    return new NewData(run.plan(), run.settings(), SettingsTree.EMPTY).own();
  }

  public Dataset dataset() {
    return loaded.dataset();
  }

  public Readings readings() {
    return loaded.dataset().readings();
  }

  public String place() {
    return source.place();
  }
}
