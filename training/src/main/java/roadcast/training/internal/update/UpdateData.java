package roadcast.training.internal.update;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.settings.SplitSettings;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.datasets.internal.support.Require;
import roadcast.models.internal.neural.networks.DefinedNetwork;
import roadcast.training.Listener;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.pipeline.NewCovariates;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.run.FitFolder;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;
import roadcast.training.internal.settings.UnusedSettings;

/**
 * All that an update is fitted on.
 *
 * @param rewired whether its graph is another than the run's
 */
record UpdateData(PreparedData prepared, UpdatePeriod period, Roster roster, boolean rewired) {
  private static final String GRAPH = "graph";
  private static final String SPLIT = "split";

  private static final List<String> FITTING = List.of(GRAPH, SPLIT, "training", "seed", "peak");

  /** The sections that an update may override. The others have shaped the run's weights. */
  private static final List<String> OPEN =
      Stream.concat(Stream.of("data", CovariateSettings.SECTION), FITTING.stream()).toList();

  /** The run's settings under the overrides. */
  static Settings settings(StoredRun run, SettingsTree overrides, Listener listener) {
    for (String key : overrides.keys()) {
      Require.that(
          OPEN.contains(StringUtils.substringBefore(key, ".")),
          key,
          "a trained run fixes this setting",
          "Override only " + String.join(", ", OPEN) + "; or train a new run");
    }
    SettingsTree trained = run.settings();
    SettingsTree written = trained.with(overrides.without("data"));
    Settings before = Settings.of(trained);
    Settings settings = Settings.of(written);
    List<String> known = UnusedSettings.of(trained, before);
    UnusedSettings.of(written, settings).stream()
        .filter(warning -> !known.contains(warning))
        .forEach(listener::warning);
    if (overrides.keys().contains("training.scaler")
        && DefinedNetwork.of(settings.model().spec()).isPresent()) {
      listener.warning(
          "training.scaler has no effect, since the weights keep the scaling that they know.");
    }
    return settings;
  }

  /** Reads the new readings, and joins them to the run's own. */
  static UpdateData read(
      StoredRun run, Settings stated, ExperimentSpec command, Path out, Listener listener) {
    FitPlan plan = run.plan();
    SettingsTree overrides = command.written();
    SettingsTree reading = overrides.without(FITTING.toArray(String[]::new));
    boolean regraphed = overrides.keys().contains(GRAPH);
    NewerReadings newer =
        NewerReadings.read(
            run, reading, regraphed ? stated.graph() : GraphSettings.DEFAULTS, listener);
    if (command.overwrite()) {
      RunFolder.requireNotWithin(out, newer.source().files());
      RunFolder.requireNotWithin(out, stated.data().readingsPaths());
    }
    DataSettings data = data(run, reading, newer);
    Settings settings = with(stated, data, stated.graph(), stated.split());

    Optional<Dataset> own = NewerReadings.own(run);
    UpdatePeriod period =
        UpdatePeriod.of(plan, settings, newer, own.map(Dataset::readings), listener);
    Roster roster = Roster.of(run, overrides, newer, period, listener);
    Readings readings =
        Splice.of(
            period.timeline(),
            period.steps(),
            roster.nodes(),
            plan.features(),
            Stream.concat(own.stream(), Stream.of(newer.dataset()))
                .map(Dataset::readings)
                .toList());
    SplitSettings split =
        overrides.keys().contains(SPLIT)
            ? stated.split()
            : period.split(plan, readings, settings.horizon());
    Split cut = split.cut(period.timeline(), period.steps());
    period.requireUnseen(cut, plan);
    cut.requireRoom(newer.place(), settings.window(), settings.horizon());

    RoadNetwork network = network(run, settings, own, newer, roster, regraphed, listener);
    Dataset dataset =
        new Dataset(
            readings,
            network.graph(),
            network.coordinates(),
            own.orElse(newer.dataset()).quantity(),
            plan.synthetic() || newer.dataset().synthetic(),
            newer.dataset().missing(),
            newer.dataset().source(),
            roster.all().equals(roster.nodes()) ? List.of() : roster.all());

    // A given graph is stored with the readings, and only a learned one needs its settings.
    GraphSettings graph = stated.graph();
    boolean learned = graph.file() == null || graph.kind() == GraphSettings.Kind.CORRELATION;
    graph = learned && network.graph() == null ? graph : GraphSettings.DEFAULTS;
    NewCovariates covariates =
        new NewCovariates(
            plan.withNodes(roster.nodes(), roster.all()),
            run.covariates(),
            run.settings(),
            reading,
            listener);
    PreparedData prepared =
        PreparedData.of(
            with(stated, data, graph, split),
            dataset,
            newer.loaded().findings(),
            whole -> covariates.on(readings, false, 0, whole.testEnd()),
            false,
            command.request(),
            listener);
    boolean rewired = regraphed && !plan.graph().equals(ContentHash.of(prepared.graph()));
    return new UpdateData(prepared, period, roster, rewired || roster.changed());
  }

  /**
   * The {@code data} section of readings that have been read and stored: what the store does not
   * record, and what bounds the next update's period.
   */
  private static DataSettings data(StoredRun run, SettingsTree overrides, NewerReadings newer) {
    DataSettings trained = Settings.data(run.settings());
    DataSettings given = Settings.data(run.settings().without("data.values").with(overrides));
    return DataSettings.DEFAULTS.with(
        draft -> {
          draft.values = Path.of(newer.place());
          draft.ignore = given.ignore();
          draft.names = given.names();
          draft.from = trained.from();
          draft.last = trained.last();
          draft.target = trained.targets() == null ? null : trained.target();
          draft.targets = trained.targets();
          draft.congestion =
              given.congestion() == null ? run.plan().congestion() : given.congestion();
          draft.carryForward = trained.carryForward();
        });
  }

  private static RoadNetwork network(
      StoredRun run,
      Settings settings,
      Optional<Dataset> own,
      NewerReadings newer,
      Roster roster,
      boolean regraphed,
      Listener listener) {
    RoadNetwork given = RoadNetwork.of(newer.dataset());
    if (regraphed) {
      return given.on(roster.nodes(), own.map(RoadNetwork::of).orElse(given).withoutGraph());
    }
    boolean had = !run.plan().graph().equals(FitPlan.NO_GRAPH);
    RoadNetwork earlier = RoadNetwork.of(run, own);
    RoadNetwork network = earlier.on(roster.nodes(), had ? given : given.withoutGraph());
    String remedy = " Give a graph of all nodes with graph.file=FILE.";
    if (had && settings.needsGraph() && network.graph() == null) {
      listener.warning(
          "The run's graph is no longer there, so whatever must be made anew follows correlations."
              + remedy);
    } else if (had && settings.needsGraph() && given.graph() == null && !roster.added().isEmpty()) {
      listener.warning("The run's graph has no edge at the new nodes." + remedy);
    }
    if (network.coordinates().isEmpty() && !earlier.coordinates().isEmpty()) {
      listener.warning(
          "The new nodes have no coordinates, so there are no maps. Give those of all nodes with graph.file=FILE.");
    }
    return network;
  }

  private static Settings with(
      Settings settings, DataSettings data, GraphSettings graph, SplitSettings split) {
    return new Settings(
        data,
        graph,
        settings.covariates(),
        settings.windowLength(),
        settings.horizonLength(),
        split,
        settings.peak(),
        settings.seed(),
        settings.partition(),
        settings.model(),
        settings.training());
  }

  /** Stores the readings in a fit's folder, and returns the data with that for its source. */
  PreparedData storeIn(FitFolder fit) {
    ArrowStore.write(prepared.dataset(), fit.readings());
    Settings settings = prepared.settings();
    DataSettings data = settings.data().with(draft -> draft.values = fit.readings());
    return prepared.withSettings(with(settings, data, settings.graph(), settings.split()));
  }
}
