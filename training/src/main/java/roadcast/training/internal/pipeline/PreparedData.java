package roadcast.training.internal.pipeline;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import roadcast.datasets.Congestion;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.checkup.Finding;
import roadcast.datasets.internal.covariates.CovariateGrid;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.read.DatasetLoader;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Partition;
import roadcast.models.PartitionContext;
import roadcast.models.internal.communities.LearnedGraph;
import roadcast.models.internal.lookback.JointSpec;
import roadcast.training.Listener;
import roadcast.training.internal.devices.MachineShare;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.TrainingSource;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.Settings;

/**
 * An experiment's data, loaded and split.
 *
 * @param given the covariates that the settings name, whether or not the model reads them
 * @param graph the given one; or learned from the training part; or without edges, if none is
 *     needed
 * @param threads for learning the graph and for partitioning
 * @param findings the check-up's
 */
public record PreparedData(
    Settings settings,
    Dataset dataset,
    CovariateGrid given,
    Split split,
    RoadGraph graph,
    int threads,
    List<Finding> findings) {
  public PreparedData {
    settings = settings.on(dataset.readings().timeline());
  }

  /** Loads the data, and refuses it if the model could not be trained and scored on it. */
  public static PreparedData of(Settings settings, ResourceRequest request, Listener listener) {
    return of(settings, false, request, listener);
  }

  /** The same. An earlier {@link Fold} must end before the readings do, so that is no warning. */
  static PreparedData of(
      Settings settings, boolean earlierFold, ResourceRequest request, Listener listener) {
    DatasetLoader.Loaded loaded = DatasetLoader.load(settings.data(), settings.graph());
    loaded.warnings().forEach(listener::warning);
    Dataset dataset = loaded.dataset();
    return of(
        settings,
        dataset,
        loaded.findings(),
        split -> covariates(settings, dataset, split, listener),
        earlierFold,
        request,
        listener);
  }

  /** The same, for data that has been read, and whose covariates a function gives. */
  public static PreparedData of(
      Settings settings,
      Dataset dataset,
      List<Finding> findings,
      Function<Split, CovariateGrid> covariates,
      boolean earlierFold,
      ResourceRequest request,
      Listener listener) {
    int threads = Objects.requireNonNullElseGet(request.threads(), MachineShare::defaultThreads);
    Readings readings = dataset.readings();
    String place = settings.data().place();
    Split split = settings.split().cut(readings.timeline(), readings.steps());
    Settings stepped = settings.on(readings.timeline());
    split.requireRoom(place, stepped.window(), stepped.horizon());
    Readings training = readings.slice(0, split.trainingEnd());
    Require.that(
        hasTarget(training),
        place,
        "its training period, up to "
            + readings.timeline().time(split.trainingEnd() - 1L)
            + ", has no reading",
        "Check data.missing and split");
    for (int target = 1; target < settings.data().targetCount(); target++) {
      Require.that(
          hasTarget(training.withTarget(target)),
          "data.targets",
          Words.quote(readings.features().get(target)) + " has no reading in the training period",
          "Leave it out, or check data.missing and split");
    }
    listener.note(
        "Read "
            + Words.count(readings.nodes().size(), "node")
            + " and "
            + Words.count(readings.steps(), "step")
            + (dataset.synthetic() ? " of synthetic data, " : ", ")
            + readings.timeline()
            + ".");
    if (!earlierFold && split.testEnd() < readings.steps()) {
      listener.warning(
          "The split leaves the last "
              + Words.count(readings.steps() - split.testEnd(), "step")
              + " unused.");
    }
    warnIfUnobserved(
        "validation", readings.slice(split.trainingEnd(), split.validationEnd()), listener);
    if (split.hasTest()) {
      warnIfUnobserved("test", readings.slice(split.validationEnd(), split.testEnd()), listener);
    }
    CovariateGrid given = covariates.apply(split);
    RoadGraph graph = dataset.graph();
    if (graph == null && settings.needsGraph()) {
      graph = LearnedGraph.of(training, settings.graph(), threads, listener::note);
      String why =
          settings.graph().kind() == GraphSettings.Kind.CORRELATION
              ? "The graph is"
              : "No graph was given, so it is";
      listener.note(
          why
              + " learned from correlations in the training period: "
              + Words.count(graph.edges(), "edge")
              + ".");
    }
    return new PreparedData(
        settings,
        dataset,
        given,
        split,
        graph == null ? RoadGraph.builder(readings.nodes().size()).build() : graph,
        threads,
        findings);
  }

  private static CovariateGrid covariates(
      Settings settings, Dataset dataset, Split split, Listener listener) {
    ReadNotes notes = new ReadNotes();
    CovariateGrid grid = CovariateGrid.load(settings.covariates(), dataset, split, notes);
    notes.understood().forEach(listener::note);
    notes.warnings().forEach(listener::warning);
    return grid;
  }

  private static void warnIfUnobserved(String name, Readings part, Listener listener) {
    if (!hasTarget(part)) {
      listener.warning(
          "The "
              + name
              + " period, from "
              + part.timeline().start()
              + ", has no reading, so it gets no scores. Check data.missing, data.end and split.");
    }
  }

  public static boolean hasTarget(Readings readings) {
    return IntStream.range(0, readings.nodes().size())
        .anyMatch(
            node ->
                IntStream.range(0, readings.steps())
                    .anyMatch(step -> !Float.isNaN(readings.value(0, node, step))));
  }

  /** The same data, under settings that read it in the same way. */
  public PreparedData withSettings(Settings other) {
    return withSettings(other, Listener.SILENT);
  }

  /** The same; the listener hears of the covariates, if they are other ones. */
  public PreparedData withSettings(Settings other, Listener listener) {
    CovariateGrid own =
        other.covariates().equals(settings.covariates())
            ? given
            : covariates(other, dataset, split, listener);
    return new PreparedData(other, dataset, own, split, graph, threads, findings);
  }

  /** The same data under a fold's split, for scoring: a learned graph is not learned again. */
  public PreparedData in(Fold fold) {
    if (fold.back() == 0) {
      return this;
    }
    Settings own = fold.applyTo(settings);
    CovariateGrid grid = covariates(own, dataset, fold.split(), Listener.SILENT);
    return new PreparedData(own, dataset, grid, fold.split(), graph, threads, findings);
  }

  /** Those that the model reads. */
  public CovariateGrid covariates() {
    return settings.readsCovariates() ? given : CovariateGrid.NONE;
  }

  /** Each dotted key's value, or the content of what it names. */
  public SortedMap<String, String> identity() {
    SortedMap<String, String> identity = ResolvedSettings.identity(settings);
    identity.putAll(covariates().identity());
    return identity;
  }

  public Readings training() {
    return dataset.readings().slice(0, split.trainingEnd());
  }

  public Optional<Congestion> congestion() {
    return Optional.ofNullable(settings.data().congestion()).or(dataset.quantity()::congestion);
  }

  public FitPlan plan() {
    Readings readings = dataset.readings();
    Timeline timeline = readings.timeline();
    RoadGraph given = dataset.graph();
    return new FitPlan(
        FitPlan.FORMAT,
        identity(),
        ContentHash.of(readings),
        given == null ? FitPlan.NO_GRAPH : ContentHash.of(given),
        readings.nodes(),
        readings.features(),
        timeline.start(),
        TimeSpan.parse(Words.duration(timeline.interval())).orElseThrow(),
        timeline.days(),
        dataset.missing(),
        split,
        congestion().orElse(null),
        dataset.synthetic(),
        TrainingSource.of(dataset, findings));
  }

  /** Each part with its halo, for each target. */
  public FitLayout layout(Partition partition) {
    return FitLayout.of(partition, graph, settings.partition().halo(), DailyProfile.of(training()))
        .withTargets(
            dataset.readings().features().subList(0, settings.data().targetCount()),
            settings.model().spec() instanceof JointSpec);
  }

  /** Splits the network, from the training part alone. */
  public Partition partition(Listener listener) {
    record Context(
        Readings training,
        RoadGraph graph,
        Optional<Congestion> congestion,
        long seed,
        int threads,
        Listener listener)
        implements PartitionContext {
      @Override
      public void note(String message) {
        listener.note(message);
      }
    }
    Partition partition =
        settings
            .partition()
            .spec()
            .split(
                new Context(training(), graph, congestion(), settings.seed(), threads, listener));
    if (partition.nodes() != graph.nodes()) {
      throw new IllegalStateException(
          settings.partition().method()
              + " split "
              + partition.nodes()
              + " nodes of "
              + graph.nodes());
    }
    return partition;
  }
}
