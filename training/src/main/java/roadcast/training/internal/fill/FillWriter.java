package roadcast.training.internal.fill;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.covariates.CovariateFiles;
import roadcast.datasets.internal.covariates.CovariateFrame;
import roadcast.datasets.internal.covariates.CovariatePlan;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.format.TableSink;
import roadcast.datasets.internal.format.output.OutputFormat;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.settings.HolidaySource;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.Parallel;
import roadcast.models.internal.imputation.GapFiller;
import roadcast.training.FillSummary;
import roadcast.training.Listener;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.devices.MachineShare;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.pipeline.NewCovariates;
import roadcast.training.internal.pipeline.OutputGuard;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;
import roadcast.training.internal.update.NewerReadings;
import roadcast.training.internal.update.Splice;

/** Writes {@code time,node,value,filled}, by target, then by step, and then by node. */
public final class FillWriter {
  private static final List<TableSink.Column> COLUMNS =
      List.of(
          new TableSink.Column("time", TableSink.Type.TIME),
          new TableSink.Column("node", TableSink.Type.TEXT),
          new TableSink.Column("value", TableSink.Type.NUMBER),
          new TableSink.Column("filled", TableSink.Type.WHOLE),
          new TableSink.Column("target", TableSink.Type.TEXT));

  private final StoredRun run;
  private final FitLayout layout;
  private final Readings readings;
  private final Covariates calendar;
  private final int threads;
  private final Optional<Readings> own;
  private final Set<String> absent = new LinkedHashSet<>();
  private long filled;

  private FillWriter(StoredRun run, Readings readings, Covariates calendar, int threads) {
    this.run = run;
    this.layout = run.layout();
    this.readings = readings;
    this.calendar = calendar;
    this.threads = threads;
    this.own = NewerReadings.own(run).map(Dataset::readings);
  }

  /** The command's settings are overrides, which name the readings. */
  public static FillSummary write(ExperimentSpec command, Path folder, Path file) {
    StoredRun run = StoredRun.open(folder);
    SettingsTree overrides = command.untracked().written();
    Listener listener = command.listener();
    OutputGuard.requireOutside(file, folder);
    OutputGuard.requireApart(file, ResolvedSettings.files(Settings.of(run.settings())));
    NewerReadings given = NewerReadings.read(run, overrides, GraphSettings.DEFAULTS, listener);
    Settings settings = Settings.of(NewCovariates.under(run.settings(), overrides));
    OutputGuard.requireApart(file, ResolvedSettings.files(settings));
    OutputGuard.requireApart(file, given.source().files());
    OutputFormat format = OutputFormat.ofTable(file);
    format.misnamed(file).ifPresent(listener::warning);

    Readings readings = select(given.dataset(), run, settings, overrides, listener);
    int threads =
        Objects.requireNonNullElseGet(command.request().threads(), MachineShare::defaultThreads);
    FillWriter writer =
        new FillWriter(run, readings, calendar(run, settings, overrides, given, listener), threads);
    int targets = writer.layout.targetCount();
    format.write(
        file,
        COLUMNS.subList(0, COLUMNS.size() - (targets > 1 ? 0 : 1)),
        sink -> {
          for (int target = 0; target < targets; target++) {
            writer.write(target, sink);
          }
        });
    if (!writer.absent.isEmpty()) {
      listener.warning(
          "Without any reading, and so estimated throughout: "
              + Words.some(writer.absent)
              + (writer.own.isPresent()
                  ? "."
                  : ". The run's own readings are no longer there, so they follow its daily profile alone."));
    }
    int nodes = readings.nodes().size();
    return new FillSummary(
        nodes,
        readings.steps(),
        (long) targets * nodes * readings.steps(),
        writer.filled,
        List.copyOf(writer.absent),
        run.plan().synthetic() || given.dataset().synthetic());
  }

  /** The run's nodes that the overrides leave in, and then any others that have readings. */
  private static Readings select(
      Dataset given, StoredRun run, Settings settings, SettingsTree overrides, Listener listener) {
    Readings readings = given.readings();
    Set<String> nodes = new LinkedHashSet<>(run.plan().nodes());
    Map<String, Integer> places = Splice.places(readings.nodes());
    Set<String> offered = new HashSet<>(given.allNodes());
    boolean chosen =
        overrides.keys().contains("data.nodes")
            && Settings.data(run.settings().with(overrides)).nodes() != null;
    nodes.removeIf(node -> !places.containsKey(node) && (chosen || offered.contains(node)));
    Map<Boolean, List<String>> strangers =
        readings.nodes().stream()
            .filter(node -> !nodes.contains(node))
            .collect(
                Collectors.partitioningBy(
                    node ->
                        IntStream.range(0, settings.data().targetCount())
                            .allMatch(
                                target ->
                                    reports(readings, target, requireNonNull(places.get(node))))));
    List<String> usable = requireNonNull(strangers.get(true));
    List<String> empty = requireNonNull(strangers.get(false));
    if (!usable.isEmpty()) {
      listener.note(
          "Not in the run, and so filled from these readings alone: " + Words.some(usable) + ".");
    }
    if (!empty.isEmpty()) {
      listener.warning(
          "Left out, as neither the run nor the readings tell of them: " + Words.some(empty) + ".");
    }
    nodes.addAll(usable);
    List<String> names = List.copyOf(nodes);
    return names.equals(readings.nodes())
        ? readings
        : Splice.of(
            readings.timeline(), readings.steps(), names, readings.features(), List.of(readings));
  }

  private static boolean reports(Readings readings, int target, int node) {
    return IntStream.range(0, readings.steps())
        .anyMatch(step -> !Float.isNaN(readings.value(target, node, step)));
  }

  /** The holidays of the overrides, or else the run's. */
  private static Covariates calendar(
      StoredRun run,
      Settings settings,
      SettingsTree overrides,
      NewerReadings given,
      Listener listener) {
    for (Side side : Side.values()) {
      if (overrides.keys().stream().anyMatch(key -> key.startsWith(side.key()))) {
        listener.warning(side.key() + " has no effect, since fill reads only the holidays.");
      }
    }
    CovariateSettings stated = settings.covariates();
    // The run knows the dates of its own file, which may be gone.
    boolean read =
        overrides.keys().contains(CovariateSettings.HOLIDAYS)
            || stated.holidays() instanceof HolidaySource.Region;
    ReadNotes notes = new ReadNotes();
    List<String> dates = Objects.requireNonNullElse(run.covariates().dates(), List.of());
    CovariateFiles files =
        CovariateFiles.forRun(
            new CovariatePlan(null, read ? List.of() : dates, null, null),
            read ? stated : CovariateSettings.NONE,
            CovariateFrame.of(given.dataset()),
            notes);
    notes.warnings().forEach(listener::warning);
    return files.on(given.readings().timeline(), 1).covariates();
  }

  private void write(int target, TableSink sink) throws IOException {
    List<String> nodes = readings.nodes();
    List<float[]> estimates = estimates(target);
    int[] taken = new int[nodes.size()];
    for (int step = 0; step < readings.steps(); step++) {
      Interruption.check();
      LocalDateTime time = readings.timeline().time(step);
      for (int node = 0; node < taken.length; node++) {
        float value = readings.value(target, node, step);
        boolean gap = Float.isNaN(value);
        sink.time(time);
        sink.text(nodes.get(node));
        sink.number(gap ? estimates.get(node)[taken[node]++] : value);
        sink.whole(gap ? 1 : 0);
        if (layout.targetCount() > 1) {
          sink.text(layout.targets().get(target));
        }
        sink.endRow();
      }
    }
    filled += IntStream.of(taken).asLongStream().sum();
  }

  /** Those of each node's gaps, in their order. */
  private List<float[]> estimates(int target) {
    List<String> nodes = readings.nodes();
    Readings given = readings.withTarget(target);
    List<String> silent =
        IntStream.range(0, nodes.size())
            .filter(node -> !reports(given, 0, node))
            .mapToObj(nodes::get)
            .toList();
    absent.addAll(silent);
    Map<String, Integer> places = Splice.places(run.plan().nodes());
    GapFiller filler =
        new GapFiller(
            FillPeriods.of(given, own.map(all -> all.withTarget(target)), silent),
            calendar,
            node -> profile(target, places.get(nodes.get(node))),
            Math.min(Intervals.floor(given), run.allIntervals().get(target).floor()),
            threads);
    return Parallel.map(
        threads, nodes.size(), node -> filler.estimates(node, given.series(0, node)));
  }

  /** Empty for a node that the run lacks. */
  private float[] profile(int target, @Nullable Integer node) {
    if (node == null) {
      return new float[0];
    }
    float[] means = new float[readings.timeline().slotsPerDay()];
    for (int slot = 0; slot < means.length; slot++) {
      means[slot] = layout.profile().mean(target, node, slot);
    }
    return means;
  }
}
