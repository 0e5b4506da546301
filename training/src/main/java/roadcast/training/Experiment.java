package roadcast.training;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.output.OutputFormat;
import roadcast.datasets.internal.read.DatasetLoader;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.models.Compute;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.devices.KernelChoice;
import roadcast.training.internal.fill.FillWriter;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.pipeline.Inspector;
import roadcast.training.internal.pipeline.NetworkDescriber;
import roadcast.training.internal.pipeline.OriginsWriter;
import roadcast.training.internal.pipeline.PartitionWriter;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.BenchmarkSettings;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;
import roadcast.training.internal.update.RunUpdater;

/**
 * Settings, and how to run them. It is immutable: each method that adjusts it returns another.
 *
 * <pre>{@code
 * Run run = Experiment.from(Path.of("city.yaml")).with("training.epochs=5").train(Path.of("runs/city"));
 * }</pre>
 */
public final class Experiment {
  private final SettingsTree written;
  private final ResourceRequest request;
  private final boolean overwrite;
  private final Listener listener;

  private Experiment(
      SettingsTree written, ResourceRequest request, boolean overwrite, Listener listener) {
    this.written = written;
    this.request = request;
    this.overwrite = overwrite;
    this.listener = listener;
  }

  /** From a YAML file. */
  public static Experiment from(Path settings) {
    return new Experiment(
        SettingsTree.read(settings), ResourceRequest.DEFAULTS, false, Listener.SILENT);
  }

  /** From {@code key=value} settings alone. */
  public static Experiment of(String... settings) {
    return new Experiment(SettingsTree.EMPTY, ResourceRequest.DEFAULTS, false, Listener.SILENT)
        .with(settings);
  }

  /** With {@code key=value} overrides, whose values are YAML. */
  public Experiment with(String... overrides) {
    return new Experiment(
        written.with(SettingsTree.overrides(List.of(overrides))), request, overwrite, listener);
  }

  /** On this file of readings, as {@code data.values} would name it. */
  public Experiment values(Path file) {
    return new Experiment(written.withValues(file), request, overwrite, listener);
  }

  /**
   * On {@code auto} (the default), {@code cpu}, {@code cuda}, or cards such as {@code cuda:0,1}.
   */
  public Experiment device(String device) {
    return using(request.withDevice(DeviceRequest.parse(device)));
  }

  /**
   * With jobs run by {@code local}, in this process, by worker {@code processes}, or by {@code
   * spark}.
   */
  public Experiment executor(String name) {
    return using(request.withExecutor(name));
  }

  /** With jobs run on the Spark cluster at this URL, such as {@code spark://host:7077}. */
  public Experiment master(String url) {
    return using(request.withMaster(url));
  }

  /** With {@code count} jobs at once. */
  public Experiment workers(int count) {
    return using(request.withWorkers(count));
  }

  /** With {@code count} threads for each job. The same seed and threads give the same result. */
  public Experiment threads(int count) {
    return using(request.withThreads(count));
  }

  /** With neural models on these kernels, in place of the device's usual ones. */
  public Experiment kernels(Compute.KernelKind kind) {
    return using(request.withKernels(KernelChoice.of(kind)));
  }

  /** The same, by name: {@code fused}, {@code portable} or {@code cuda}. */
  public Experiment kernels(String name) {
    return using(request.withKernels(KernelChoice.parse(name)));
  }

  private Experiment using(ResourceRequest other) {
    return new Experiment(written, other, overwrite, listener);
  }

  /** Replacing any run in the folder, which stays usable until the new one is complete. */
  public Experiment overwriting() {
    return new Experiment(written, request, true, listener);
  }

  /** Reporting progress and warnings. */
  public Experiment listener(Listener other) {
    return new Experiment(written, request, overwrite, other);
  }

  /** Says how the data and the graph are understood, and what looks wrong. */
  public Inspection inspect() {
    return Inspector.examine(Settings.of(BenchmarkSettings.base(written))).inspection();
  }

  /** Stores the readings and the graph in one Arrow file, usable as {@code data.values}. */
  public void importTo(Path file) {
    Settings settings = spec().settingsApartFrom(file);
    DatasetLoader.Loaded loaded = DatasetLoader.load(settings.data(), settings.graph());
    loaded.understood().forEach(listener::note);
    loaded.warnings().forEach(listener::warning);
    if (settings.graph().kind() == GraphSettings.Kind.CORRELATION) {
      listener.note(
          "No graph is stored: one of correlations is learned from each run's training period.");
    }
    OutputFormat.ARROW.misnamed(file).ifPresent(listener::warning);
    ArrowStore.write(loaded.dataset(), file);
  }

  /**
   * Splits the road network as training would, and writes {@code node,part,membership} to a file.
   */
  public PartitionSummary partitionTo(Path file) {
    Settings settings = spec().settingsApartFrom(file);
    return PartitionWriter.write(PreparedData.of(settings, request, listener), file, listener);
  }

  /**
   * Writes the origins that a benchmark scores, as {@code origin,part,fold}, so that another tool
   * can forecast from them.
   *
   * @return their number
   */
  public int originsTo(Path file) {
    return OriginsWriter.write(spec(), file);
  }

  /** The layers of the neural model that training would build on this data. */
  public NetworkSummary describe() {
    return NetworkDescriber.describe(Settings.of(written), request, listener);
  }

  /**
   * Fits the model, and scores it on validation and test. Called again on the same folder, it
   * resumes; under other settings or data, it refuses.
   *
   * @throws BadInputException if the settings, the data or the folder cannot be used
   * @throws FitFailedException if a subgraph keeps failing
   * @throws CancellationException if the thread is interrupted; the run can be resumed
   */
  public Run train(Path run) {
    return run(run, spec().train(run).stored());
  }

  /**
   * Trains on from the weights of a run, which it only reads, into a new one. These settings name
   * the newer readings, and override the run's. It resumes and throws as {@link #train} does.
   */
  public Run update(Path from, Path to) {
    return run(to, RunUpdater.update(spec(), from, to).stored());
  }

  /**
   * Writes the readings that these settings name as {@code time,node,value,filled}, with every gap
   * estimated. They are read as the run's were.
   */
  public FillSummary fillTo(Path run, Path file) {
    return FillWriter.write(spec(), run, file);
  }

  /** The fronts of {@code roadcast.benchmarks} call this too, by its name. */
  Run run(Path folder, StoredRun stored) {
    return new Run(folder, stored);
  }

  /** The fronts of {@code roadcast.benchmarks} call this too, by its name. */
  ExperimentSpec spec() {
    return new ExperimentSpec(written, request, overwrite, listener);
  }
}
